<template>
  <DialogCard title="Name and tags" confirm="Save" @close="emit('close')" @submit="save">
    <label>
      Name
      <NInput v-model:value="name" placeholder="" :maxlength="200" />
    </label>
    <label>
      Tags, separated by commas
      <NInput v-model:value="tags" placeholder="" />
    </label>
  </DialogCard>
</template>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import type { RunSummary } from '../lab/types';
import DialogCard from '../components/DialogCard.vue';
import { useAction } from '../composables/use-action';
import { call } from '../lab/client';

const { run } = defineProps<{ run: RunSummary }>();
const emit = defineEmits<{ close: [] }>();
const { act } = useAction();
const name = ref(run.name);
const tags = ref(run.tags.join(', '));

const save = () =>
  act(async () => {
    const tagList = tags.value.split(',').filter((tag) => tag.trim() !== '');
    await call('runs.label', { id: run.id, name: name.value.trim() || run.name, tags: tagList });
    emit('close');
  });
</script>
