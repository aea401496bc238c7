<template>
  <section
    class="card panel"
    :data-panel="panel.id"
    :data-follows-stream="followsStream || undefined"
    :data-layout="layout"
  >
    <header>
      <div class="grow">
        <h3 :aria-level="standsAlone ? 2 : undefined">{{ panel.title }}</h3>
        <p v-if="panel.help" class="hint">{{ panel.help }}</p>
      </div>
      <NButton v-if="hasPick" size="tiny" type="primary" @click="tools?.inspect()">Why this point?</NButton>
      <NButton v-if="followsStream && cursor.range" size="tiny" secondary @click="cursor.range = undefined">
        Reset zoom
      </NButton>
      <MenuButton :items="exports">
        <IconButton :icon="Download" :label="`Save ${panel.title}`" />
      </MenuButton>
    </header>
    <div ref="body" class="body">
      <slot>
        <ChartView v-if="panel.type === 'chart'" ref="chart" :panel="panel" />
        <component
          :is="layout ? LAYOUTS[layout] : TableView"
          v-else-if="panel.type === 'table'"
          :panel="panel"
          @control="emit('control', $event)"
        />
        <GridsView v-else :panel="panel" />
      </slot>
      <ChartView v-if="strip" :panel="strip" data-strip />
    </div>
  </section>
</template>

<script setup lang="ts">
import { Download } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, useTemplateRef } from 'vue';
import type { ControlValues, Panel } from '../lab/types';
import IconButton from '../components/IconButton.vue';
import MenuButton, { type MenuItem } from '../components/MenuButton.vue';
import { saveFile } from '../lab/files';
import { useApp } from '../stores/app';
import AlertList from './AlertList.vue';
import ChartView from './ChartView.vue';
import GridsView from './GridsView.vue';
import { panelRows, pictureOf, saveCsv, savePng } from './panel-exports';
import { useRunTools } from './run-tools';
import { useStreamCursor } from './stream-cursor';
import StreamOverview from './StreamOverview.vue';
import TableView from './TableView.vue';

const LAYOUTS = { alerts: AlertList, streams: StreamOverview };

/** A panel with its title and its exports. The slot draws it in another way, such as with pickable cells. */
const { panel } = defineProps<{
  panel: Panel;
  /** No heading of a section is above it. */
  standsAlone?: boolean;
}>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const app = useApp();
const cursor = useStreamCursor();
const tools = useRunTools();
const chart = useTemplateRef('chart');
const body = useTemplateRef('body');

const followsStream = computed(() => panel.type === 'chart' && panel.followsStream);
const hasPick = computed(
  () => tools?.canInspect() && cursor.pickedOn === panel.id && (cursor.row ?? cursor.ahead) !== undefined,
);
const layout = computed(() => (panel.type === 'table' ? panel.layout : undefined));
const strip = computed(() =>
  panel.type === 'chart' && panel.strip
    ? { type: panel.type, id: 'strip', title: 'The whole series', option: panel.strip, height: 68 }
    : undefined,
);
const picture = () =>
  chart.value?.toCanvas() ?? (body.value ? pictureOf(body.value, app.colours) : undefined);

const exports = computed((): MenuItem[] => {
  const png = { label: 'Save as PNG', action: () => savePng(panel.id, picture()) };
  const svg = { label: 'Save as SVG', action: () => saveFile(`${panel.id}.svg`, chart.value?.toSvg() ?? '') };
  const csv = { label: 'Save the numbers as CSV', action: () => saveCsv(panel.id, panelRows(panel)) };
  return { chart: [png, svg, csv], grids: [png, csv], table: [csv] }[panel.type];
});
</script>

<style scoped>
.panel {
  padding: 12px 14px;
}

[data-layout] {
  position: relative;
  display: flex;
  flex-direction: column;
}

[data-layout='alerts'] .body {
  position: relative;
  flex: 1;
}

header {
  display: flex;
  align-items: flex-start;
  gap: 6px;
  margin-bottom: 8px;
}

/* Pictures side by side start level, though some of their help wraps. */
@media (width < 1200px) {
  .third header .hint {
    min-height: 2lh;
  }
}

header > :last-child {
  margin: -3px -6px 0 0;
}
</style>
