import { isDeepStrictEqual } from 'node:util';
import { quote, quoteAll } from '../../common/format';
import { type RawConfig, isRecord, valueAt } from '../../common/key-paths';
import { kindNamed } from '../registry';

/** Fewer are the adjustments that a preset is there for. */
const FEWEST_WARNED_OF = 3;

function overriddenKeys(preset: unknown, own: unknown, key: string): string[] {
  if (own === undefined) return [];
  if (!isRecord(preset) || !isRecord(own)) return isDeepStrictEqual(preset, own) ? [] : [key];
  return Object.keys(preset).flatMap((inner) =>
    overriddenKeys(preset[inner], valueAt(own, [inner]), key ? `${key}.${inner}` : inner),
  );
}

/** A config with every key filled in, such as a run's, leaves a preset nothing to set. */
export function presetWarnings(raw: RawConfig): string[] {
  const preset = valueAt(kindNamed(raw.kind).presets, [String(raw.preset), 'config']);
  const keys = preset ? overriddenKeys(preset, raw, '') : [];
  if (keys.length < FEWEST_WARNED_OF) return [];
  return [
    `The config's own keys win over the preset ${quote(String(raw.preset))}: ${quoteAll(keys)}. To use the preset, start from a config without them.`,
  ];
}
