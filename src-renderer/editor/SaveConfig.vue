<template>
  <NButton :disabled="draft.text === draft.savedText" @click="save()">
    {{ draft.text === draft.savedText ? 'Saved' : 'Save' }}
  </NButton>
  <NButton v-if="draft.path" @click="saveAs()">Save as…</NButton>
  <DialogCard
    v-if="name !== undefined"
    title="Save the config"
    :confirm="taken === name ? 'Replace' : 'Save'"
    @close="name = undefined"
    @submit="act(() => write(name ?? '', taken === name))"
  >
    <label>
      File name
      <NInput v-model:value="name" placeholder="" />
    </label>
    <p class="hint" role="status">
      {{
        taken === name ? 'A config of that name exists.' : 'It goes into the workspace’s “configs” folder.'
      }}
    </p>
  </DialogCard>
  <DialogCard
    v-if="changedOutside && draft.path"
    title="The file has changed"
    confirm="Replace it"
    @close="changedOutside = false"
    @submit="act(() => write(draft.path ?? '', true))"
  >
    <p>
      {{ baseName(draft.path) }} was changed elsewhere since you opened it. Replacing it loses those changes.
    </p>
    <template #aside><NButton @click="saveAs()">Save as…</NButton></template>
  </DialogCard>
</template>

<script setup lang="ts">
import { NButton, NInput, useMessage } from 'naive-ui';
import { ref } from 'vue';
import type { Draft } from '../lab/types';
import DialogCard from '../components/DialogCard.vue';
import { useAction } from '../composables/use-action';
import { call, desktop } from '../lab/client';
import { baseName } from '../lab/files';

const { draft } = defineProps<{ draft: Draft }>();
const emit = defineEmits<{ saved: [path: string, text: string] }>();
const message = useMessage();
const { act } = useAction();
/** Set while browser mode asks for a name. */
const name = ref<string>();
const taken = ref<string>();
const changedOutside = ref(false);

async function write(to: string, replace: boolean): Promise<void> {
  const saved = await call('config.save', {
    text: draft.text,
    path: draft.path,
    savedText: draft.savedText,
    to,
    replace,
  });
  changedOutside.value = saved.exists && to === draft.path;
  if (saved.exists) return void (taken.value = to);
  name.value = taken.value = undefined;
  emit('saved', saved.path, saved.text);
  message.success(`Saved ${baseName(saved.path)}`);
}

async function askWhere(): Promise<void> {
  changedOutside.value = false;
  const suggestion = draft.path ? baseName(draft.path) : 'experiment.yaml';
  if (!desktop) return void (name.value = suggestion);
  const path = await call('desktop.pickSavePath', { name: suggestion });
  if (path) await write(path, true);
}

const saveAs = () => act(askWhere);
const save = () => act(() => (draft.path ? write(draft.path, false) : askWhere()));
defineExpose({ save, saveAs });
</script>
