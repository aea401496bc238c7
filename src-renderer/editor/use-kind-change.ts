import { useMessage } from 'naive-ui';
import type { Ref } from 'vue';
import { useRouter } from 'vue-router';
import { stringify } from 'yaml';
import { valueAt } from '../../src-main/common/key-paths';
import type { ConfigCheck, TablePreview } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useApp } from '../stores/app';
import { useDrafts } from '../stores/drafts';
import { draftKind } from './draft-title';
import type { FormState } from './form-state';
import { asBaseOfSweep, readYaml, withoutValue, withValue } from './yaml-edits';

/** What means the same in every kind that has it. */
const PORTABLE_KEYS = ['kind', 'name', 'seed', 'data', 'read', 'field', 'splitBy', 'ids', 'aggregate'];

const PROPOSED = 'allFields';

/** For a draft, those that the tabs of the kinds have led to or from, itself included. */
const families = new Map<string, Set<string>>();

/** Returns what a kind's tab does. Where settings would be lost, the other kind gets a draft of its own. */
export function useKindChange(
  id: string,
  text: Ref<string>,
  form: FormState,
  check: Ref<ConfigCheck | undefined>,
  columns: () => TablePreview['columns'],
) {
  const app = useApp();
  const drafts = useDrafts();
  const router = useRouter();
  const message = useMessage();
  const { act } = useAction();

  const kindNamed = (kind: string) => app.kinds.find(({ name }) => name === kind);
  const offeredBy = (kind: string) => kindNamed(kind)?.schema.properties ?? {};
  const carries = (kind: string, key: string) => PORTABLE_KEYS.includes(key) && key in offeredBy(kind);

  /** With the column that the user chose here. A kind that takes just one gets the first. */
  function withColumn(config: string, kind: string): string {
    const field = form.own(['field']);
    if (field === undefined || !carries(kind, 'field')) return config;
    const takesOne = offeredBy(kind).field.type === 'string';
    const isAmongThem = [valueAt(readYaml(config), ['field'])].flat().includes(field);
    return isAmongThem ? config : withValue(config, ['field'], takesOne ? [field].flat()[0] : field);
  }

  /** A kind that can watch all columns is proposed to, for a new table with several of measurements. */
  function withProposal(config: string, kind: string): string {
    const measured = columns().filter(({ type, role, binary }) => type === 'number' && !role && !binary);
    const isNew = valueAt(readYaml(config), ['field']) === undefined;
    const proposesAll = PROPOSED in offeredBy(kind) && isNew && measured.length > 1;
    return Object.entries({ ...kindNamed(kind)?.draft, ...(proposesAll && { [PROPOSED]: true }) }).reduce(
      (edited, [key, value]) =>
        valueAt(readYaml(edited), [key]) === undefined ? withValue(edited, [key], value) : edited,
      withColumn(config, kind),
    );
  }

  /** The same text as the other kind, if that loses nothing. */
  function convertedInPlace(from: string, to: string): string | undefined {
    if (to === app.sweepKind && from !== '') return asBaseOfSweep(text.value, to);
    const base = form.own(['base']);
    const isBareSweep = from === app.sweepKind && typeof base === 'object' && base !== null;
    if (
      isBareSweep &&
      Object.keys(form.written.value ?? {}).some((key) => !['kind', 'name', 'base'].includes(key))
    )
      return undefined;
    const start = isBareSweep
      ? stringify({ name: form.own(['name']), ...base }, { lineWidth: 0 })
      : text.value;
    const config = readYaml(start) ?? {};
    if (valueAt(config, ['kind']) === to) return start;
    const starting: object = { ...kindNamed(from)?.draft, [PROPOSED]: true };
    const proposed = Object.keys(starting).filter(
      (key) => valueAt(config, [key]) === valueAt(starting, [key]),
    );
    const fits = (key: string) =>
      carries(to, key) && !(key === 'field' && Array.isArray(valueAt(config, [key])));
    if (!Object.keys(config).every((key) => proposed.includes(key) || fits(key))) return undefined;
    const bare = proposed.reduce((edited, key) => withoutValue(edited, [key]), start);
    return withProposal(withValue(bare, ['kind'], to), to);
  }

  /** The checked config has absolute paths, which a draft without a file needs. */
  function freshText(from: string, to: string): string {
    const whole = check.value?.raw?.kind === from ? check.value.raw : form.written.value;
    const base = valueAt(whole, ['base']);
    const config = typeof base === 'object' && base !== null ? base : (whole ?? {});
    const kept = Object.entries(config).filter(
      ([key]) => valueAt(config, ['kind']) === to || carries(to, key),
    );
    return stringify({ ...Object.fromEntries(kept), kind: to }, { lineWidth: 0 });
  }

  async function change(to: string): Promise<void> {
    const from = String(form.own(['kind']) ?? check.value?.raw?.kind ?? '');
    if (to === from) return;
    const family = families.get(id) ?? new Set([id]);
    const relative = drafts.newestFirst.find(
      ([other, draft]) => family.has(other) && draftKind(draft) === to,
    )?.[0];
    const converted = relative ? undefined : convertedInPlace(from, to);
    if (converted !== undefined) return void (text.value = converted);
    const next = relative ?? (await drafts.add({ text: withProposal(freshText(from, to), to) }, family));
    const before = drafts.byId.get(next)?.text ?? '';
    if (relative && readYaml(before)) drafts.change(next, { text: withColumn(before, to) });
    for (const member of family.add(next)) families.set(member, family);
    if (!relative) message.info(`Your settings are kept. The ${app.kindTitle(from)} tab brings them back.`);
    await router.push(`/experiments/${next}`);
  }

  return (to: string) => act(() => change(to));
}
