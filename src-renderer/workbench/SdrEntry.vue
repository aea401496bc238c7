<template>
  <div class="entry" :data-sdr="letter">
    <div class="row">
      <b class="letter">{{ letter }}</b>
      <input
        v-model="name"
        class="name grow ellipsis"
        maxlength="200"
        placeholder="Name"
        :aria-label="`Name of ${letter}`"
      />
      <span v-if="count !== undefined" class="hint">{{ formatNumber(count) }} on</span>
      <MenuButton :items="actions"
        ><IconButton :icon="Ellipsis" :label="`Actions for ${letter}`"
      /></MenuButton>
    </div>
    <NInput
      v-model:value="text"
      type="textarea"
      size="small"
      placeholder="3, 17, 40-45"
      :rows="3"
      :status="problem ? 'error' : undefined"
      :input-props="{
        spellcheck: false,
        'aria-label': `Bits of ${letter}`,
        'aria-invalid': Boolean(problem),
      }"
    />
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
  </div>
</template>

<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { NInput } from 'naive-ui';
import IconButton from '../components/IconButton.vue';
import MenuButton, { type MenuItem } from '../components/MenuButton.vue';
import { formatNumber } from '../../src-main/common/format';

defineProps<{ letter: string; count?: number; problem?: string; actions: MenuItem[] }>();
const name = defineModel<string>('name', { required: true });
const text = defineModel<string>('text', { required: true });
</script>

<style scoped>
.entry {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}

.row {
  gap: 4px;
}

.letter {
  width: 22px;
  border-radius: 6px;
  background: var(--wash);
  font-size: 12.5px;
  line-height: 22px;
  text-align: center;
}

.name {
  padding: 2px 4px;
  border: 0;
  border-radius: 6px;
  background: none;
  color: inherit;
  font: inherit;
  font-weight: 500;
}

.name:hover {
  background: var(--wash);
}

.entry :deep(textarea) {
  font: 11.5px/20px var(--mono);
}

.problem {
  overflow-wrap: anywhere;
  color: var(--bad);
  font-size: 12.5px;
}
</style>
