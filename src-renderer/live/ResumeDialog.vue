<template>
  <DialogCard title="Resume the live run" confirm="Resume" @close="emit('close')" @submit="resume">
    <p>
      {{ source.isForeign ? 'This run was not started here. ' : '' }}Resuming it
      {{ isMqtt(source.data) ? 'connects to' : 'reads' }} <code>{{ source.data }}</code>
    </p>
    <label v-if="source.needsPassword">
      Password
      <NInput v-model:value="password" type="password" placeholder="It is never saved" />
    </label>
  </DialogCard>
</template>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import { isMqtt } from '../../src-main/common/live-address';
import DialogCard from '../components/DialogCard.vue';
import { useAction } from '../composables/use-action';
import { call } from '../lab/client';
import type { OutputOf } from '../lab/types';

const { id } = defineProps<{ id: string; source: NonNullable<OutputOf<'live.beforeResuming'>> }>();
const emit = defineEmits<{ close: [] }>();
const { act } = useAction();
const password = ref('');

function resume(): void {
  void act(() => call('runs.resume', { id, isConfirmed: true, password: password.value || undefined }));
  emit('close');
}
</script>

<style scoped>
code {
  overflow-wrap: anywhere;
}

label {
  display: grid;
  gap: 4px;
}
</style>
