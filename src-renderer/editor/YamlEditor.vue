<template>
  <div ref="host" class="yaml" />
</template>

<script setup lang="ts">
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { ConfigProblem } from '../lab/types';

const { problems = [], readonly } = defineProps<{ problems?: ConfigProblem[]; readonly?: boolean }>();
const text = defineModel<string>({ required: true });
const host = useTemplateRef('host');
let view: EditorView | undefined;

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--blue)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.punctuation, color: 'var(--muted)' },
]);

const look = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
  '.cm-gutters': { background: 'none', border: 'none', color: 'var(--muted)', paddingInline: '6px' },
  '.cm-cursor': { borderLeftColor: 'var(--ink)' },
  '.cm-selectionBackground': { background: 'color-mix(in srgb, var(--blue) 25%, transparent) !important' },
  '.cm-tooltip': { background: 'var(--paper)', border: '1px solid var(--line)' },
});

/** Replaces only the stretch that differs, so that the cursor and the scroll position stay. */
function showText(next: string): void {
  const shown = view?.state.doc.toString() ?? next;
  if (shown === next) return;
  let from = 0;
  let tail = 0;
  while (shown[from] === next[from]) from++;
  while (tail < Math.min(shown.length, next.length) - from && shown.at(-1 - tail) === next.at(-1 - tail))
    tail++;
  view?.dispatch({
    changes: { from, to: shown.length - tail, insert: next.slice(from, next.length - tail) },
  });
}

function showProblems(): void {
  if (!view) return;
  const { doc } = view.state;
  const marks = problems.flatMap(({ line, message }) => {
    if (!line || line > doc.lines) return [];
    const { from, to } = doc.line(line);
    return { from, to, message, severity: 'error' as const };
  });
  view.dispatch(setDiagnostics(view.state, marks));
}

onMounted(() => {
  view = new EditorView({
    parent: host.value ?? undefined,
    doc: text.value,
    extensions: [
      [minimalSetup, lineNumbers(), yaml(), syntaxHighlighting(colours), look, EditorView.lineWrapping],
      EditorState.readOnly.of(readonly),
      EditorView.contentAttributes.of({ 'aria-label': 'Config as YAML', tabindex: '0' }),
      EditorView.updateListener.of(
        (update) => update.docChanged && (text.value = update.state.doc.toString()),
      ),
    ],
  });
  showProblems();
});
watch(text, showText);
watch(() => problems, showProblems);
onBeforeUnmount(() => view?.destroy());
</script>

<style scoped>
.yaml {
  min-height: 0;
  overflow: hidden;
}
</style>
