import { shortened } from '../../common/format';
import { leavesOf, type RawConfig } from '../../common/key-paths';
import { valueText } from '../../views/samples';

/** The list of runs has other places for these. */
const SHOWN_APART = /^(name|seed|(base\.)?(kind|data))$/;
const MOST_CHANGES = 100;

/** What sets one config apart from another, each as `key value`. A key that is no longer set is automatic. */
export function changedSettings(before: RawConfig, after: RawConfig): string[] {
  const [old, own] = [before, after].map(
    (config) => new Map(leavesOf(config).map(([key, value]) => [key, valueText(value)])),
  );
  return [...new Set([...own.keys(), ...old.keys()])]
    .filter((key) => !SHOWN_APART.test(key) && own.get(key) !== old.get(key))
    .map((key) => `${key} ${shortened(own.get(key) ?? 'auto', 60)}`)
    .filter((change) => old.size > 0 || !change.endsWith(' auto'))
    .slice(0, MOST_CHANGES);
}
