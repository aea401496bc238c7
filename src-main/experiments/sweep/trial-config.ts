import type { RawConfig } from '../../common/key-paths';
import { withOverrides } from '../../runner/config/load-config';
import { parseConfig, type ParsedConfig } from '../../runner/config/parse-config';
import { kindNamed } from '../../runner/registry';
import type { SweepConfig } from './schema';

/** The base with the sweep's data and these values of the varied keys. Throws if that is not a valid config. */
export function trialConfig(
  { base, data, vary, defaults }: Pick<SweepConfig, 'data' | 'vary' | 'defaults'> & { base: RawConfig },
  values: readonly unknown[],
  more: RawConfig = {},
): ParsedConfig {
  const varied = Object.fromEntries(Object.keys(vary).map((key, at) => [key, values[at]]));
  const raw = withOverrides(base, { ...(data !== undefined && { data }), ...varied, ...more });
  return parseConfig((defaults !== 'current' && kindNamed(raw.kind).withFirstDefaults?.(raw)) || raw);
}
