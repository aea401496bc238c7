import { dataDecisions } from '../../common/decisions';
import { InputError } from '../../common/errors';
import { formatCount, formatNumber, formatPercent } from '../../common/format';
import { valueAt, withKey, type RawConfig } from '../../common/key-paths';
import { nearestName } from '../../common/nearest-name';
import { mapPaths } from '../../runner/config/config-paths';
import { formsAt, jsonSchemaOf } from '../../runner/config/json-schema';
import { configText, loadConfig, loadConfigText, type LoadedConfig } from '../../runner/config/load-config';
import { withPreset } from '../../runner/config/parse-config';
import { presetWarnings } from '../../runner/config/preset-warnings';
import { ConfigError } from '../../runner/config/problems';
import { describeFailure } from '../../runner/failure';
import type { ExperimentKind, Plan, PlanContext } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import { isPathKey } from './paths';
import { isPlanned, MAX_TRIALS, type PlannedSweep, type SweepConfig, type Vary } from './schema';
import { Search } from './search/search';
import { countSettings, dimensionsOf } from './search/space';
import { trialConfig } from './trial-config';

const DEFAULT_SETTINGS = 30;
const DEFAULT_HOLD_OUT = 0.3;
/** A sweep is refused when none of this many settings can run. Of a larger space, they are drawn at random. */
const SETTINGS_CHECKED = 40;
const FIXED_KEYS = new Map([
  ['kind', 'All trials are of one kind. Run a sweep of each, and compare them.'],
  ['seed', 'List the seeds under "seeds".'],
  ['name', 'Trials are named after their values.'],
]);

type Draft = SweepConfig & { base: RawConfig };

function refuse(key: string, message: string): never {
  throw new ConfigError([{ key, message }]);
}

export async function planSweep(
  given: SweepConfig,
  context: PlanContext,
): Promise<Plan<PlannedSweep, PlannedSweep>> {
  const loaded = await loadBase(given.base, context);
  const kind = kindNamed(loaded.raw.kind);
  // The data moves to the top, where `--data` can replace it.
  const { data: baseData, seed: baseSeed, ...base } = loaded.raw;
  if (baseData !== undefined && typeof baseData !== 'string') refuse('base.data', 'Must be a path.');
  const vary = checkedVary(given, kind);
  checkPublished(given, kind);
  const defaults = given.defaults ?? (isPlanned(given) ? '1.0.0' : 'current');
  const draft = {
    ...given,
    base,
    vary,
    defaults,
    data: 'data' in vary ? undefined : (given.data ?? baseData),
  };
  draft.base = await withVariedLists(draft, context);

  const seeds = given.seeds ?? [typeof baseSeed === 'number' ? baseSeed : given.seed];
  const trials = countTrials(draft, seeds.length);
  const sample = await planSomeTrial(draft, { seed: seeds[0] }, context);
  const config = { ...draft, seeds, trials, ...chooseObjective(given, kind, sample) };
  const reasons = {
    ...dataDecisions(sample.reasons),
    seeds: 'The seed of the base, or else of the sweep.',
    trials: `${formatCount(trials / seeds.length, 'setting')}, each with ${formatCount(seeds.length, 'seed')}.`,
    metric: `${kind.describeMetric(config.metric).label}.`,
    better: 'As is usual for this metric.',
    holdOut: config.holdOut
      ? `The winner is picked on the first ${formatPercent(1 - config.holdOut)} of the rows, and reported on the rest.`
      : 'This kind has no rows in time.',
  };
  const unlabelled = !given.metric && config.metric === 'meanRawScore';
  return {
    config,
    data: 'data' in vary ? undefined : sample.data,
    reasons: Object.fromEntries(
      Object.entries(reasons).filter(([key]) => valueAt(given, [key]) === undefined),
    ),
    warnings: [
      ...loaded.warnings,
      ...(Array.isArray(vary.preset) ? vary.preset : [base.preset]).flatMap((preset) =>
        presetWarnings({ ...base, preset }),
      ),
      ...(unlabelled
        ? ['Without labels, the winner is the model that is least surprised, not the best detector.']
        : []),
    ],
    estimatedBytes: sample.estimatedBytes,
    details: config,
  };
}

async function loadBase(base: SweepConfig['base'], { checkPath }: PlanContext): Promise<LoadedConfig> {
  const loaded =
    typeof base === 'string' ? await loadConfig(base) : loadConfigText(configText(base), 'The base', '.');
  if (loaded.raw.kind === 'sweep') refuse('base', 'The base of a sweep cannot be a sweep.');
  mapPaths(loaded.raw, (file) => (checkPath(file), file));
  return loaded;
}

function checkPublished({ published = [] }: SweepConfig, kind: ExperimentKind): void {
  published.forEach(({ metric, above = metric }, at) => {
    const unknown = [metric, above].find((key) => kind.describeMetric(key).label === key);
    if (unknown) refuse(`published.${at}`, `The kind ${kind.name} has no metric "${unknown}".`);
  });
}

/** Also decides which ranges are of whole numbers. */
function checkedVary({ vary, search }: SweepConfig, kind: ExperimentKind): Vary {
  const entries = Object.entries(vary).map(([key, given]) => {
    const advice = FIXED_KEYS.get(key.trim().toLowerCase());
    if (advice) refuse(`vary.${key}`, `This key cannot be varied. ${advice}`);
    if (Array.isArray(given)) return [key, given];
    if (search === 'grid')
      refuse(`vary.${key}`, 'A grid needs a list of values. A range needs search: random or tpe.');
    const types = formsAt(jsonSchemaOf(kind), key.split('.')).map(({ type }) => type);
    const integer = given.integer ?? (types.includes('integer') && !types.includes('number'));
    if (integer && Math.ceil(given.min) > given.max)
      refuse(`vary.${key}`, 'The range holds no whole number.');
    return [key, { ...given, integer }];
  });
  return Object.fromEntries(entries);
}

/** A key such as `encoders.1.w` needs its list. If the base leaves that to its kind, the kind's choice is put in. */
async function withVariedLists(draft: Draft, context: PlanContext): Promise<RawConfig> {
  let { base } = draft;
  for (const key of Object.keys(draft.vary)) {
    const list = /^(.+?)\.\d+(\.|$)/.exec(key)?.[1];
    if (!list || list in draft.vary || valueAt(withPreset(base), list.split('.')) !== undefined) continue;
    const { config } = await planSomeTrial({ ...draft, base, vary: {} }, {}, context);
    base = withKey(base, list, valueAt(config, list.split('.')));
  }
  return base;
}

function countTrials({ vary, search, trials }: Draft, seeds: number): number {
  const settings = countSettings(dimensionsOf(vary));
  if (search === 'grid') {
    if (settings * seeds <= MAX_TRIALS) return settings * seeds;
    const excess = `${formatNumber(settings * seeds)} trials, and the limit is ${formatNumber(MAX_TRIALS)}`;
    refuse('vary', `The grid has ${excess}. Vary less, or use search: random or tpe.`);
  }
  const budget = trials ?? Math.min(MAX_TRIALS, DEFAULT_SETTINGS * seeds);
  if (budget < seeds) refuse('trials', `Must be at least ${seeds}, to try one setting with every seed.`);
  return Math.min(settings, Math.floor(budget / seeds)) * seeds;
}

/** The plan of a trial that can run. Every varied path is planned too, since it may lead to further ones. */
async function planSomeTrial(draft: Draft, more: RawConfig, context: PlanContext): Promise<Plan> {
  const problems: unknown[] = [];
  let forbidden: unknown;
  const checkPath = (file: string) => {
    try {
      context.checkPath(file);
    } catch (error) {
      throw (forbidden = error);
    }
  };
  const attempt = async (values: unknown[], paths: RawConfig = {}) => {
    try {
      const { kind, config } = trialConfig(draft, values, { ...more, ...paths });
      return await kind.plan(config, { checkPath });
    } catch (error) {
      if (forbidden || describeFailure(error).cause !== 'input') throw forbidden ?? error;
      problems.push(error);
      return undefined;
    }
  };
  const search = new Search({
    ...draft,
    search:
      draft.search === 'grid' && countSettings(dimensionsOf(draft.vary)) <= SETTINGS_CHECKED
        ? 'grid'
        : 'random',
  });
  for (let values; problems.length < SETTINGS_CHECKED && (values = search.propose());) {
    const plan = await attempt(values);
    if (!plan) continue;
    for (const [key, paths] of Object.entries(draft.vary)) {
      if (isPathKey(key) && Array.isArray(paths))
        for (const path of paths) await attempt(values, { [key]: path });
    }
    return plan;
  }
  throw asSweepError(problems[0], draft.vary);
}

/** A trial's problem, under the sweep's own keys. */
function asSweepError(error: unknown, vary: Vary): Error {
  if (!(error instanceof ConfigError))
    return new InputError(`No trial can run. ${describeFailure(error).message}`);
  return new ConfigError(
    error.problems.map(({ key, message }) => {
      const varied = Object.keys(vary).find(
        (name) => `${name}.`.startsWith(`${key}.`) || key.startsWith(`${name}.`),
      );
      return { key: varied ? `vary.${varied}` : key === 'data' ? key : `base.${key}`, message };
    }),
  );
}

function chooseObjective(given: SweepConfig, kind: ExperimentKind, sample: Plan) {
  const splittable = kind.heldOut?.metrics(sample.config);
  const holdOut = given.holdOut ?? (splittable ? DEFAULT_HOLD_OUT : 0);
  const metric =
    given.metric ?? splittable?.[0] ?? kind.headlineMetric({}) ?? refuse('metric', 'Name the metric.');
  const { label, better: usual } = kind.describeMetric(metric);
  if (label === metric) {
    const example = nearestName(metric, splittable ?? []) ?? splittable?.[0] ?? kind.headlineMetric({});
    refuse(
      'metric',
      `There is no metric "${metric}". Name a key of "metrics" in a run.json, such as ${example}.`,
    );
  }
  if (holdOut > 0 && !splittable) refuse('holdOut', `The kind ${kind.name} has no rows in time to hold out.`);
  if (holdOut > 0 && !splittable?.includes(metric)) {
    refuse(
      'metric',
      `On held-out rows it must be one of ${splittable?.join(', ')}. For any other, set holdOut: 0.`,
    );
  }
  const better =
    given.better ?? usual ?? refuse('better', `Say whether a lower or a higher ${metric} is better.`);
  return { metric, better, holdOut };
}
