import { computed, inject, provide, type InjectionKey, type Ref } from 'vue';
import { valueAt } from '../../src-main/common/key-paths';
import type { ConfigCheck } from '../lab/types';
import { readYaml, withoutValue, withValue, type KeyPath } from './yaml-edits';

function formState(text: Ref<string>, check: Ref<ConfigCheck | undefined>, columns: Ref<string[]>) {
  const written = computed(() => readYaml(text.value));
  /** While the config has a problem, the last automatic choices stay on show. */
  const planned = computed<ConfigCheck['plan']>((last) => {
    return check.value?.plan ?? (last?.config.kind === check.value?.raw?.kind ? last : undefined);
  });

  /** The path in the user's own letter case. */
  const spelt = (path: KeyPath): KeyPath =>
    path.reduce<KeyPath>((outer, key) => {
      const keys = typeof key === 'string' ? Object.keys(valueAt(written.value, outer) ?? {}) : [];
      return [...outer, keys.find((other) => other.toLowerCase() === String(key).toLowerCase()) ?? key];
    }, []);
  /** What the user wrote. */
  const own = (path: KeyPath) => valueAt(written.value, spelt(path));
  /** What a run would use: the user's value, or else the preset's, the automatic one or the default. */
  const effective = (path: KeyPath) =>
    own(path) ?? valueAt(check.value?.raw, path) ?? valueAt(planned.value?.config, path);

  /** A list is replaced as a whole, and a group needs its `type`, so those are written out before an edit inside. */
  function withSurroundings(path: KeyPath): string {
    let result = text.value;
    for (let end = 1; end < path.length; end++) {
      const outer = path.slice(0, end);
      const needed = typeof path[end] === 'number' ? outer : [...outer, 'type'];
      if (own(needed) === undefined && effective(needed) !== undefined) {
        result = withValue(result, spelt(needed), effective(needed));
        if (needed === outer) break;
      }
    }
    return result;
  }

  const within = (key: string, path: KeyPath) => `${key}.`.startsWith(`${path.join('.')}.`);
  return {
    written,
    planned,
    columns,
    own,
    effective,
    reason: (path: KeyPath) => planned.value?.reasons[path.join('.')],
    problem: (path: KeyPath) => check.value?.problems.find(({ key }) => within(key, path))?.message,
    /** Without a value, the key goes back to its default. */
    set(path: KeyPath, value: unknown): void {
      if (value !== undefined) text.value = withValue(withSurroundings(path), spelt(path), value);
      else
        text.value = withoutValue(
          typeof path.at(-1) === 'number' ? withSurroundings(path) : text.value,
          spelt(path),
        );
    },
  };
}

/** The config as the form sees it. The YAML text is the only truth, and every edit goes through it. */
export type FormState = ReturnType<typeof formState>;

const KEY: InjectionKey<FormState> = Symbol('form');

export function provideForm(...sources: Parameters<typeof formState>): FormState {
  const form = formState(...sources);
  provide(KEY, form);
  return form;
}

export function useForm(): FormState {
  const form = inject(KEY);
  if (!form) throw new Error('A setting is shown outside a form.');
  return form;
}
