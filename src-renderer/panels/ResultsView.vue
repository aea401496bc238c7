<template>
  <NoticeBox v-if="view.verdict" :tone="VERDICT_TONES[view.verdict.tone]" class="verdict">
    <b v-if="view.verdict.answer">{{ view.verdict.answer }}</b>
    <span>{{ view.verdict.text }}</span>
    <template v-if="view.verdict.action" #action>
      <NButton size="small" type="primary" @click="follow(view.verdict.action)">{{
        view.verdict.action.label
      }}</NButton>
    </template>
  </NoticeBox>
  <slot v-if="leading > 0" />
  <SectionView
    v-for="section in view.sections.slice(0, leading)"
    :key="section.id"
    :section="section"
    :values="controls"
    @control="setControls"
  />
  <dl v-if="view.figures.length > 0" class="figures">
    <div v-for="(figure, at) in view.figures" :key="at" class="card" :title="figure.help">
      <dt class="hint">{{ figure.label }}</dt>
      <dd class="value">{{ figure.value }}</dd>
      <dd class="hint">{{ figure.note ?? figure.help }}</dd>
    </div>
  </dl>
  <slot v-if="leading === 0" />
  <SectionView
    v-for="section in view.sections.slice(leading)"
    :key="section.id"
    :section="section"
    :values="controls"
    @control="setControls"
  />
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { ControlValues, RunView } from '../lab/types';
import NoticeBox from '../components/NoticeBox.vue';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import SectionView from './SectionView.vue';

const VERDICT_TONES = { good: 'good', neutral: 'neutral', bad: 'caution' } as const;

/** A whole view: the verdict, the figures, the slot, then the sections. */
const { view } = defineProps<{ view: RunView }>();
const controls = defineModel<ControlValues>('controls', { required: true });
const opener = useOpener();
const { act } = useAction();

/** An overview of streams, a list of alerts and a future are the answer itself, so their sections come before the figures. */
const leading = computed(
  () =>
    1 +
    view.sections.findLastIndex(({ panels }) =>
      panels.some((panel) =>
        panel.type === 'table' ? panel.layout : panel.type === 'chart' && panel.futureAfter !== undefined,
      ),
    ),
);

const setControls = (values: ControlValues) => (controls.value = { ...controls.value, ...values });
const follow = ({ copyOfRun }: { copyOfRun: string }) => act(() => opener.editCopy(copyOfRun));
</script>

<style scoped>
.verdict {
  font-size: 14px;
  font-weight: 500;
}

.verdict b {
  display: block;
  font-size: 14.5px;
  font-weight: 600;
}

.verdict b + span {
  font-size: 13px;
  font-weight: 400;
}

.figures {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(160px, 1fr));
  gap: 14px;
  margin: 0;
}

.figures .card {
  display: grid;
  grid-row: span 3;
  grid-template-rows: subgrid;
  gap: 0;
  padding: 9px 14px;
}

dd {
  margin: 0;
}

.value {
  overflow-wrap: anywhere;
  font-size: 21px;
  font-variant-numeric: tabular-nums;
  font-weight: 600;
  letter-spacing: -0.01em;
  line-height: 1.35;
}

/* Six figures, or four beside a form, stay on one line of a small window. */
@media (width < 1200px) {
  .figures {
    grid-template-columns: repeat(auto-fit, minmax(130px, 1fr));
    gap: 10px;
  }

  .figures .card {
    padding-inline: 10px;
  }

  .value {
    font-size: 18px;
  }
}
</style>
