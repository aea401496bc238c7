<template>
  <DialogCard
    :title="`Open a ${what}`"
    :confirm="what === 'folder' ? 'Use this folder' : undefined"
    @close="emit('choose')"
    @submit="emit('choose', trail.at(-1) ?? '.')"
  >
    <div class="row">
      <IconButton
        :icon="ArrowLeft"
        label="Up one folder"
        :disabled="trail.length === 0"
        @click="trail.pop()"
      />
      <span class="hint ellipsis">{{ ['Workspace', ...trail.map(baseName)].join(' / ') }}</span>
    </div>
    <div class="entries">
      <ScreenState v-if="error || !entries" :error="error" />
      <ScreenState v-else-if="entries.length === 0" empty="Nothing here yet. Upload from your computer." />
      <button
        v-for="entry in error ? [] : entries"
        :key="entry.path"
        type="button"
        class="plain-button row"
        :disabled="what === 'folder' && !entry.isFolder"
        @click="entry.isFolder ? trail.push(entry.path) : emit('choose', entry.path)"
      >
        <component :is="entry.isFolder ? Folder : FileText" :size="16" />
        <span class="grow ellipsis">{{ entry.name }}</span>
        <span v-if="!entry.isFolder" class="hint">{{ formatBytes(entry.bytes) }}</span>
      </button>
    </div>
    <template #aside>
      <NButton
        type="primary"
        :secondary="what === 'folder'"
        :loading="busy !== undefined"
        @click="input?.click()"
      >
        Upload a {{ what }}…
      </NButton>
      <input ref="input" type="file" hidden :webkitdirectory="what === 'folder'" @change="uploadChosen" />
    </template>
  </DialogCard>
</template>

<script setup lang="ts">
import { ArrowLeft, FileText, Folder } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { ref, useTemplateRef } from 'vue';
import { formatBytes } from '../../src-main/common/format';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { baseName } from '../lab/files';
import { upload } from '../lab/upload';
import DialogCard from './DialogCard.vue';
import IconButton from './IconButton.vue';
import ScreenState from './ScreenState.vue';

/** Browser mode's open dialog: the workspace, or an upload into it. */
defineProps<{ what: 'file' | 'folder' }>();
const emit = defineEmits<{ choose: [path?: string] }>();

const input = useTemplateRef('input');
const { act, busy } = useAction();
const trail = ref<string[]>([]);
const { value: entries, error } = useLoader(
  () => trail.value.at(-1) ?? '.',
  (folder) => call('files.list', { folder }),
);

function uploadChosen(): Promise<void> {
  const files = [...(input.value?.files ?? [])].map((file) => ({
    name: file.webkitRelativePath || file.name,
    file,
  }));
  return act(async () => emit('choose', await upload(files)));
}
</script>

<style scoped>
.entries {
  height: 280px;
  padding: 4px;
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: 8px;
}

.entries button {
  width: 100%;
  padding: 5px 8px;
  border-radius: 6px;
}

.entries button:enabled:hover {
  background: var(--page);
}

.entries button:disabled {
  color: var(--muted);
  cursor: default;
}
</style>
