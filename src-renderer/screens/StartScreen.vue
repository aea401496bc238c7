<template>
  <PageFrame title="HTM Lab">
    <template #subtitle>
      Hierarchical Temporal Memory learns from each row as it arrives, the way a model of the cortex would.
    </template>
    <div class="start">
      <div class="stack">
        <section class="drop" aria-label="Open">
          <FileUp :size="30" :stroke-width="1.5" />
          <div class="grow">
            <h2>Drop a file anywhere in this window</h2>
            <p class="hint">
              A table (CSV, Excel, JSON Lines), sequences, a config, a folder of images, or a run.
            </p>
          </div>
          <NButton type="primary" @click="act(() => opener.pickAndOpen('file'))">Open file…</NButton>
          <NButton @click="act(() => opener.pickAndOpen('folder'))">Open folder…</NButton>
        </section>

        <LiveCard />

        <div class="row shelves">
          <h2>Or start from</h2>
          <TabStrip v-model="shelf" label="What to start from" :choices="SHELVES" />
          <p v-if="shelf === 'papers'" class="hint grow">See their published values beside your own.</p>
        </div>
        <PaperShelf v-if="shelf === 'papers'" />
        <div v-else class="examples">
          <article v-for="kind in app.kinds" :key="kind.name" class="card example" :data-example="kind.name">
            <p class="row kind">
              <component :is="ICONS[kind.name] ?? FlaskConical" :size="15" />{{ kind.title }}
            </p>
            <h3>{{ kind.example.title }}</h3>
            <p class="hint grow">{{ kind.example.description }}</p>
            <div class="row">
              <NButton
                size="small"
                :aria-label="`Run the ${kind.title} example`"
                :loading="busy === kind.name"
                @click="act(async () => opener.run(await exampleText(kind)), kind.name)"
              >
                <template #icon><Play :size="12" /></template>
                Run
              </NButton>
              <NButton
                size="small"
                quaternary
                :aria-label="`Edit the ${kind.title} example`"
                @click="act(async () => opener.edit({ text: await exampleText(kind) }))"
              >
                Edit
              </NButton>
            </div>
          </article>
        </div>
      </div>
      <RecentWork />
    </div>
  </PageFrame>
</template>

<script setup lang="ts">
import {
  BellRing,
  FileUp,
  FlaskConical,
  Grid3x3,
  Hand,
  ListOrdered,
  Play,
  RefreshCw,
  ScanEye,
  SlidersHorizontal,
  Tags,
  TrendingUp,
  Trophy,
} from '@lucide/vue';
import { NButton } from 'naive-ui';
import { type Component, ref } from 'vue';
import PageFrame from '../components/PageFrame.vue';
import PaperShelf from '../components/PaperShelf.vue';
import RecentWork from '../components/RecentWork.vue';
import TabStrip from '../components/TabStrip.vue';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { call } from '../lab/client';
import LiveCard from '../live/LiveCard.vue';
import { useApp, type KindInfo } from '../stores/app';

const ICONS: Record<string, Component> = {
  forecast: TrendingUp,
  anomaly: BellRing,
  classify: Tags,
  sequences: ListOrdered,
  evidence: Grid3x3,
  pooler: ScanEye,
  continual: RefreshCw,
  objects: Hand,
  benchmark: Trophy,
  sweep: SlidersHorizontal,
};

const SHELVES = [
  { value: 'examples', label: 'Examples' },
  { value: 'papers', label: 'Papers' },
] as const;

const shelf = ref<(typeof SHELVES)[number]['value']>('examples');
const app = useApp();
const opener = useOpener();
const { act, busy } = useAction();
const exampleText = (kind: KindInfo) => call('config.example', { kind: kind.name });
</script>

<style scoped>
.start {
  display: grid;
  grid-template-columns: minmax(0, 1fr) clamp(250px, 24%, 380px);
  align-items: start;
  gap: 20px;
}

.drop {
  display: flex;
  align-items: center;
  gap: 10px;
  padding: 24px 20px;
  border: 1.5px dashed color-mix(in srgb, var(--blue) 50%, transparent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--blue) 4%, var(--paper));
}

.drop > svg {
  flex: none;
  margin-right: 6px;
  color: var(--blue);
}

.shelves {
  gap: 12px;
}

.examples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(200px, 23%), 1fr));
  gap: 12px;
}

.example {
  display: flex;
  flex-direction: column;
  gap: 4px;
  padding: 12px 14px;
}

.example .hint {
  margin-bottom: 6px;
}

.kind {
  gap: 6px;
  color: var(--blue);
  font-size: 12.5px;
  font-weight: 600;
}
</style>
