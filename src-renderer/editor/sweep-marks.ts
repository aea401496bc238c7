import { inject, provide, ref, type InjectionKey, type Ref } from 'vue';
import { clamp } from '../../src-main/common/statistics';
import type { SettingSchema } from '../lab/types';
import { useApp } from '../stores/app';
import type { FormState } from './form-state';
import { choicesOf } from './schema-shapes';
import { asBaseOfSweep, withoutValue, withValue } from './yaml-edits';

export interface Range {
  min?: unknown;
  max?: unknown;
  log?: boolean;
}

/** A first guess, which runs as it is: every choice, or half and twice the present number. */
export function valuesToTry(schema: SettingSchema, present: unknown): unknown[] {
  const choices = choicesOf(schema);
  // An empty value leaves the key unset.
  if (choices) return present === undefined ? [null, ...choices] : choices;
  if (typeof present !== 'number') return present === undefined ? [] : [present];
  const { minimum = -Infinity, maximum = Infinity, exclusiveMaximum = Infinity } = schema;
  const around = (present === 0 ? [0, 0.5, 1] : [present / 2, present, present * 2])
    .map((value) => (schema.type === 'integer' ? Math.round(value) : value))
    .map((value) => clamp(value, minimum, maximum));
  return [...new Set(around.filter((value) => value < exclusiveMaximum))];
}

/** `form` is that of the editor's whole text, which becomes a sweep with the first mark. */
function sweepMarks(text: Ref<string>, form: FormState) {
  const app = useApp();
  const isSweep = () => form.own(['kind']) === app.sweepKind;
  return {
    /** The key that was just marked, until its field has taken the focus. The first mark makes the form anew. */
    justMarked: ref<string>(),
    keys: () => (isSweep() ? Object.keys(form.own(['vary']) ?? {}) : []),
    valuesOf: (key: string) => (isSweep() ? form.own(['vary', key]) : undefined),
    problem: (key: string) => form.problem(['vary', key]),
    /** Without values, the key is no longer varied. */
    set(key: string, values?: unknown[] | Range): void {
      const sweep = isSweep() ? text.value : asBaseOfSweep(text.value, app.sweepKind);
      const marked = values ? withValue(sweep, ['vary', key], values) : withoutValue(sweep, ['vary', key]);
      const rangeInGrid = values && !Array.isArray(values) && (form.own(['search']) ?? 'grid') === 'grid';
      text.value = rangeInGrid ? withValue(marked, ['search'], 'tpe') : marked;
    },
  };
}

/** The keys that the user marked to vary. */
type SweepMarks = ReturnType<typeof sweepMarks>;

const KEY: InjectionKey<SweepMarks> = Symbol('marks');

export function provideMarks(...sources: Parameters<typeof sweepMarks>): void {
  provide(KEY, sweepMarks(...sources));
}

/** Nothing where a form is used outside the editor, and so has no sweep to make. */
export const useMarksIfAny = () => inject(KEY, undefined);

export function useMarks(): SweepMarks {
  const marks = useMarksIfAny();
  if (!marks) throw new Error('A setting is shown outside the editor.');
  return marks;
}
