<template>
  <dialog ref="dialog" class="card" :aria-label="title" @close="emit('close')">
    <form class="stack" @submit.prevent="emit('submit')">
      <h2>{{ title }}</h2>
      <slot />
      <div class="row">
        <div class="grow"><slot name="aside" /></div>
        <NButton @click="dialog?.close()">{{ dismiss ?? 'Cancel' }}</NButton>
        <NButton v-if="confirm" type="primary" attr-type="submit">{{ confirm }}</NButton>
      </div>
    </form>
  </dialog>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { onMounted, useTemplateRef } from 'vue';

/** The browser's own modal dialog, which holds the focus and closes on Escape. It is open while it is mounted. */
defineProps<{ title: string; confirm?: string; dismiss?: string }>();
const emit = defineEmits<{ close: []; submit: [] }>();
const dialog = useTemplateRef('dialog');

onMounted(() => {
  dialog.value?.showModal();
  // Without this, the focus goes to the first button, ahead of the field to type in.
  dialog.value?.querySelector<HTMLElement>('input[type=text]')?.focus();
});
</script>

<style scoped>
dialog {
  width: min(560px, 92vw);
  padding: 20px;
  box-shadow: 0 12px 40px #0004;
  color: inherit;
}

dialog::backdrop {
  background: #0003;
}
</style>
