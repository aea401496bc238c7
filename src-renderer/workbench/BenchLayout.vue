<template>
  <div class="bench">
    <section class="card stack inputs" :aria-label="label"><slot name="inputs" /></section>
    <section class="stack results" aria-label="Results" tabindex="0">
      <template v-if="ready && !error">
        <slot name="top" />
        <div class="stack" :class="{ stale }"><slot /></div>
      </template>
      <ScreenState
        v-else
        :error="error"
        :empty="stale ? 'Mend the marked field to see the results.' : undefined"
      >
        <slot v-if="stale" name="mend" />
      </ScreenState>
    </section>
  </div>
</template>

<script setup lang="ts">
import ScreenState from '../components/ScreenState.vue';

/** Inputs beside results, each with its own scrolling. Results that are `stale` do not follow the inputs, and fade. */
defineProps<{ label: string; ready: boolean; stale: boolean; error?: string }>();
</script>

<style scoped>
.bench {
  display: grid;
  flex: 1;
  grid-template-columns: clamp(280px, 27%, 400px) minmax(0, 1fr);
  grid-template-rows: minmax(0, 1fr);
  gap: 14px;
  min-height: 0;
}

.inputs {
  align-self: start;
  max-height: 100%;
}

.inputs,
.results {
  position: relative;
  overflow-y: auto;
}

.inputs > :deep(*),
.results > :deep(*) {
  flex-shrink: 0;
}

/* The scroll bar lies in the page's margin. */
.results {
  margin: 0 -24px -16px 0;
  padding: 0 24px 16px 0;
  outline-offset: -2px;
}

.stale :deep(canvas) {
  opacity: 0.3;
}

.stale :deep(.value) {
  color: var(--muted);
  text-decoration: line-through;
}

.results :deep(td:not(.numeric, :first-child)) {
  overflow-wrap: anywhere;
  font: 12px/1.6 var(--mono);
}

.results :deep(td:first-child:not(.numeric)) {
  min-width: 190px;
  overflow-wrap: anywhere;
}
</style>
