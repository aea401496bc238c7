<template>
  <NModal show @update:show="emit('close')">
    <form
      class="card stack dialog"
      role="dialog"
      aria-modal="true"
      :aria-label="title"
      @submit.prevent="emit('submit')"
    >
      <h2>{{ title }}</h2>
      <slot />
      <div class="row">
        <div class="grow"><slot name="aside" /></div>
        <NButton @click="emit('close')">Cancel</NButton>
        <NButton v-if="confirm" type="primary" attr-type="submit">{{ confirm }}</NButton>
      </div>
    </form>
  </NModal>
</template>

<script setup lang="ts">
import { NButton, NModal } from 'naive-ui';

defineProps<{ title: string; confirm?: string }>();
const emit = defineEmits<{ close: []; submit: [] }>();
</script>

<style scoped>
.dialog {
  width: min(560px, 92vw);
  padding: 20px;
  box-shadow: 0 12px 40px #0004;
}
</style>
