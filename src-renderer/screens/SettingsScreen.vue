<template>
  <PageFrame title="Settings">
    <div v-if="app.settings && app.info" class="stack settings">
      <section class="card options">
        <div>
          <h2>Theme</h2>
          <p class="hint">“System” follows your computer’s light or dark setting.</p>
        </div>
        <TabStrip
          label="Theme"
          :choices="THEMES"
          :model-value="app.settings.theme"
          @update:model-value="set({ theme: $event })"
        />

        <div>
          <h2>Workspace</h2>
          <p class="hint">The folder that holds your runs, examples and uploads.</p>
        </div>
        <div class="row">
          <span class="grow path">{{ app.settings.workspace }}</span>
          <NButton v-if="app.settings.canMoveWorkspace" size="small" @click="act(moveWorkspace)"
            >Change…</NButton
          >
        </div>

        <div>
          <h2>Workers</h2>
          <p class="hint">How many runs or trials go at once. It takes effect when nothing is running.</p>
        </div>
        <ChoiceInput
          aria-label="Workers"
          :placeholder="`One for each core (${app.info.cores})`"
          :choices="workerChoices"
          :model-value="String(app.settings.workers ?? '')"
          @update:model-value="set({ workers: Number($event) || null })"
        />

        <div>
          <h2>Redis</h2>
          <p class="hint">
            With a URL here, a sweep’s trials go to the machines that run “htm-lab worker”. Empty keeps all on
            this one.
          </p>
        </div>
        <NInput
          size="small"
          placeholder="redis://host:6379"
          :input-props="{ 'aria-label': 'Redis URL', spellcheck: false }"
          :default-value="app.settings.redisUrl"
          @change="set({ redisUrl: $event.trim() || null })"
        />
      </section>
      <p class="hint">
        HTM Lab {{ app.info.version }}, under the MIT licence. It sends no telemetry, and uses no network
        beyond a Redis or an MQTT broker that you name.
      </p>
    </div>
  </PageFrame>
</template>

<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed } from 'vue';
import type { InputOf } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import PageFrame from '../components/PageFrame.vue';
import TabStrip from '../components/TabStrip.vue';
import { useAction } from '../composables/use-action';
import { call } from '../lab/client';
import { pickPath } from '../lab/files';
import { useApp } from '../stores/app';

const THEMES = [
  { value: 'system', label: 'System' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

const app = useApp();
const { act } = useAction();
const set = (changes: InputOf<'settings.set'>) => act(() => call('settings.set', changes));

const workerChoices = computed(() => {
  const length = Math.max(app.info?.cores ?? 1, app.settings?.workers ?? 1);
  return Array.from({ length }, (_, at) => ({ value: String(at + 1), label: String(at + 1) }));
});

async function moveWorkspace(): Promise<void> {
  const workspace = await pickPath('folder');
  if (workspace) await set({ workspace });
}
</script>

<style scoped>
.settings {
  max-width: 860px;
}

.options {
  display: grid;
  grid-template-columns: 1fr minmax(0, 1fr);
  align-items: center;
  gap: 22px 32px;
  padding: 20px;
}

h2 {
  font-size: 13.5px;
}

.path {
  overflow-wrap: anywhere;
}
</style>
