<template>
  <DialogCard title="Name, tags and notes" confirm="Save" @close="emit('close')" @submit="save">
    <label>
      Name
      <NInput v-model:value="name" placeholder="" :maxlength="200" />
    </label>
    <label>
      Tags, separated by commas
      <NInput v-model:value="tags" placeholder="" />
    </label>
    <label>
      Notes
      <NInput
        v-model:value="notes"
        type="textarea"
        placeholder="What you tried, and why"
        :maxlength="10000"
        :input-props="{ 'aria-label': 'Notes' }"
      />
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
const notes = ref(run.notes ?? '');

const save = () =>
  act(async () => {
    const tagList = tags.value.split(',').filter((tag) => tag.trim() !== '');
    await call('runs.label', {
      id: run.id,
      name: name.value.trim() || run.name,
      tags: tagList,
      notes: notes.value,
    });
    emit('close');
  });
</script>
