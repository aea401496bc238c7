<template>
  <PageFrame title="Workbench" fill>
    <template #subtitle>{{ TABS.find(({ value }) => value === workbench.tab)?.summary }}</template>
    <template #actions><TabStrip v-model="workbench.tab" label="Tools" :choices="TABS" /></template>
    <ScreenState v-if="!workbench.start" :error="workbench.error" />
    <SdrTab v-else-if="workbench.tab === 'sdrs'" :max-sdrs="workbench.start.maxSdrs" />
    <CapacityTab v-else-if="workbench.tab === 'capacity'" />
    <EncoderTab v-else :choices="workbench.start.encoders" />
  </PageFrame>
</template>

<script setup lang="ts">
import { useRoute, useRouter } from 'vue-router';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import TabStrip from '../components/TabStrip.vue';
import CapacityTab from '../workbench/CapacityTab.vue';
import EncoderTab from '../workbench/EncoderTab.vue';
import SdrTab from '../workbench/SdrTab.vue';
import { useWorkbench } from '../workbench/workbench-store';

const TABS = [
  {
    value: 'sdrs',
    label: 'SDRs',
    summary: 'Compare and combine the sparse bit patterns that HTM thinks in.',
  },
  {
    value: 'capacity',
    label: 'Capacity',
    summary: 'How many SDRs there are, and how seldom two match by luck.',
  },
  { value: 'encoders', label: 'Encoders', summary: 'See how numbers, dates, texts and places become bits.' },
] as const;

const workbench = useWorkbench();

// Other screens link to `/workbench?run=ID&row=N`, which offers that row's SDRs.
const { run, row } = useRoute().query;
if (typeof run === 'string') {
  workbench.$patch({ tab: 'sdrs', choosingRun: true, runPlace: { id: run, row: String(row ?? 0) } });
  void useRouter().replace('/workbench');
}
</script>
