<template>
  <header>
    <div class="grow">
      <div class="row">
        <h1 class="ellipsis">{{ title }}</h1>
        <slot name="badge" />
      </div>
      <p v-if="$slots.subtitle" class="hint ellipsis"><slot name="subtitle" /></p>
    </div>
    <div class="row actions"><slot name="actions" /><HelpLink :page="manual" /></div>
  </header>
  <div class="content stack" :class="{ fill }" :tabindex="fill ? undefined : 0">
    <slot />
  </div>
</template>

<script setup lang="ts">
import { watchEffect } from 'vue';
import HelpLink from '../help/HelpLink.vue';

/** With `fill`, the content takes the window's height and does its own scrolling. `manual` names its page there. */
const { title } = defineProps<{ title: string; fill?: boolean; manual?: string }>();

watchEffect(() => (document.title = title === 'HTM Lab' ? title : `${title} – HTM Lab`));
</script>

<style scoped>
header {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  justify-content: flex-end;
  align-items: center;
  gap: 8px;
  min-height: 64px;
  padding: 10px 24px;
}

header > :first-child {
  flex-basis: 220px;
}

.actions {
  flex-wrap: wrap;
  justify-content: flex-end;
}

h1 {
  font-size: 19px;
  font-weight: 650;
  letter-spacing: -0.01em;
  line-height: 1.3;
}

.content {
  position: relative;
  flex: 1;
  min-height: 0;
  padding: 2px 24px 24px;
  overflow-y: auto;
  outline-offset: -2px;
}

.content:not(.fill) > :deep(*) {
  flex-shrink: 0;
}

.fill {
  padding-bottom: 16px;
}
</style>
