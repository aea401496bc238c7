import { decimalsFor, formatCount, formatNumber, formatPercent, shortened } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import { kindNamed } from '../../../runner/registry';
import { RESULTS_FILE } from '../../../runs/run-folder';
import { seedSection } from '../../../tools/comparison/seed-section';
import { boxOf } from '../../../views/charts/box-plot';
import type {
  ControlValues,
  Figure,
  RunView,
  Section,
  TablePanel,
  Verdict,
  ViewRequest,
} from '../../../views/panels';
import {
  choiceControl,
  closeCallText,
  differClearly,
  numericColumn,
  settingText,
  valueText,
} from '../../../views/samples';
import { isPlanned, type PlannedSweep, type SweepConfig } from '../schema';
import {
  ranked,
  readTrials,
  scoredSettings,
  trialFolderName,
  type ScoredSetting,
  type Trial,
} from '../trials';
import { publishedView } from './published';
import { bestSoFarChart, oneKeyChart, parallelChart } from './search-charts';

const MAX_ROWS = 500;
const MAX_SETTING_ROWS = 8;
/** The choice that is not a key of a metric. */
const OBJECTIVE = ' objective';

type Sweep = SavedRun<PlannedSweep>;

const metricLabel = ({ base, metric }: PlannedSweep) => kindNamed(base.kind).describeMetric(metric).label;
const runIdOf = (sweep: Sweep, trial: Trial) => `${sweep.id}/${trialFolderName(trial.number)}`;
const cellOf = (figure?: number | null) => (Number.isFinite(figure) ? Number(figure) : null);

export async function sweepView(run: SavedRun<SweepConfig>, { controls }: ViewRequest): Promise<RunView> {
  if (!isPlanned(run.config)) return { figures: [], sections: [] };
  const sweep = { ...run, config: run.config };
  const { config } = sweep;
  const trials = await readTrials(sweep);
  const settings = scoredSettings(trials, config);
  const ranking = ranked(settings);
  const label = metricLabel(config);
  const keyCount = Object.keys(config.vary).length;
  const overview = keyCount === 1 && settings.length > 1 ? [oneKeyChart(settings, config, label)] : [];
  const charts = [
    ...(config.search === 'grid' ? [] : [bestSoFarChart(settings, config, label)]),
    ...(keyCount > 1 ? [parallelChart(settings, config, label)] : []),
  ];
  const best = config.published?.length || levelWithBest(ranking).length > 1 ? undefined : ranking[0];
  const trialSection = { id: 'trials', panels: [trialsTable(sweep, trials, best)] };
  const isLive = run.record.status === 'running';
  if (config.published?.length) {
    const view = await publishedView(sweep, trials);
    return {
      ...view,
      sections: [...view.sections, ...(await boxSection(sweep, trials, controls)), trialSection],
    };
  }
  return {
    verdict: verdictOf(sweep, trials, ranking),
    figures: figuresOf(config, trials, ranking),
    sections: [
      ...(isLive ? [trialSection] : []),
      ...(ranking.length > 0 ? [{ id: 'best', panels: [...overview, settingsTable(sweep, ranking)] }] : []),
      ...(await boxSection(sweep, trials, controls)),
      ...(settings.length > 1 && charts.length > 0
        ? [{ id: 'search', title: 'The search', panels: charts }]
        : []),
      ...(isLive ? [] : [trialSection]),
    ],
  };
}

/** The best setting, and those that cannot be told from it. */
function levelWithBest(ranking: ScoredSetting[]): ScoredSetting[] {
  const scoresOf = ({ trials }: ScoredSetting) => trials.map(({ score }) => score ?? NaN);
  return ranking.filter((setting) => !differClearly(scoresOf(ranking[0]), scoresOf(setting)));
}

function verdictOf(sweep: Sweep, trials: Trial[], ranking: ScoredSetting[]): Verdict {
  const { config, record } = sweep;
  const label = metricLabel(config);
  if (ranking.length === 0) {
    if (record.status !== 'finished')
      return { text: 'No setting has finished with every seed yet.', tone: 'neutral' };
    const unscored = trials.some(({ status, score }) => status === 'finished' && score === undefined);
    const rows = config.holdOut > 0 ? ` on the first ${formatPercent(1 - config.holdOut)} of the rows` : '';
    const cause = unscored
      ? `the trials have no value of ${config.metric}${rows}`
      : 'none finished with every seed';
    return { text: `No setting won, because ${cause}.`, tone: 'bad' };
  }
  const [best] = ranking;
  const setting = shortened(settingText(Object.keys(config.vary), best.values), 160) || 'the base';
  const among = `${formatCount(ranking.length, 'setting')}${record.status === 'finished' ? '' : ' so far'}`;
  const ties = levelWithBest(ranking).length - 1;
  const later = Number.isNaN(best.later)
    ? ''
    : ` on the rows that picked it, and ${formatNumber(best.later)} on the held-out last ${formatPercent(config.holdOut)}`;
  const isDraw = ties > 0 && ties === ranking.length - 1;
  const start = isDraw
    ? `No real difference among ${among}. The first is`
    : ties > 0
      ? `${ties + 1} of ${among} are about as good. The first is`
      : `The best of ${among} is`;
  const doubt = ties > 0 && ranking[ties].loss !== best.loss ? ` ${closeCallText(config.seeds.length)}` : '';
  const beaten = config.better === 'lower' ? best.baseline < best.later : best.baseline > best.later;
  const rival = beaten ? ` Simple baselines do better there, with ${formatNumber(best.baseline)}.` : '';
  return {
    answer: `${start} ${setting}.`,
    text: `${label}: ${formatNumber(best.score)}${later}.${doubt}${rival}`,
    action: { label: 'Open the best as a new experiment', copyOfRun: runIdOf(sweep, best.trials[0]) },
    tone: beaten ? 'bad' : ties > 0 || ranking.length === 1 ? 'neutral' : 'good',
  };
}

function figuresOf(config: PlannedSweep, trials: Trial[], ranking: ScoredSetting[]): Figure[] {
  const best: ScoredSetting | undefined = ranking[0];
  const count = (wanted: string) => trials.filter(({ status }) => status === wanted).length;
  const median = (key: 'score' | 'later') =>
    formatNumber(boxOf(ranking.map((setting) => setting[key]))?.median);
  const help = `${metricLabel(config)}, as the mean over the seeds. The ${config.better}, the better.`;
  const spread = boxOf(best?.trials.map(({ score }) => score ?? NaN) ?? []);
  const figures: (Figure | false)[] = [
    config.holdOut > 0 && {
      label: 'Best, on held-out rows',
      value: formatNumber(best?.later),
      note: `median setting: ${median('later')}`,
      help: `${help} These rows had no say in the choice, so this is the figure to quote.`,
    },
    Number.isFinite(best?.baseline) && {
      label: 'Baselines, on held-out rows',
      value: formatNumber(best.baseline),
      note: 'simple forecasts, blended',
    },
    {
      label: config.holdOut > 0 ? 'Best, on earlier rows' : `Best: ${metricLabel(config)}`,
      value: formatNumber(best?.score),
      note: `median setting: ${median('score')}`,
      help: `${help} The winner was picked by this figure, which therefore flatters it.`,
    },
    config.seeds.length > 1 && {
      label: 'Its spread over seeds',
      value: formatNumber(spread && spread.highest - spread.lowest, 3),
      note: `highest less lowest of ${config.seeds.length}`,
      help: 'Settings that differ by less than this may differ by chance.',
    },
    {
      label: 'Trials finished',
      value: `${formatNumber(count('finished'))} of ${formatNumber(config.trials)}`,
      note:
        count('failed') > 0
          ? `${formatNumber(count('failed'))} failed`
          : `${config.search === 'tpe' ? 'TPE' : config.search} search`,
    },
  ];
  return figures.filter((figure) => figure !== false);
}

function scoreColumns(config: PlannedSweep): TablePanel['columns'] {
  return (config.holdOut > 0 ? ['Earlier rows', 'Held-out rows'] : [metricLabel(config)]).map(numericColumn);
}

function scoreCells({ score, later }: Trial | ScoredSetting, { holdOut }: PlannedSweep) {
  return (holdOut > 0 ? [score, later] : [score]).map(cellOf);
}

function keyColumns({ vary }: PlannedSweep): TablePanel['columns'] {
  return Object.entries(vary).map(([title, given]) => ({
    title,
    numeric: !Array.isArray(given) || given.every((value) => typeof value === 'number'),
  }));
}

const keyCells = ({ vary }: PlannedSweep, values: unknown[]) =>
  Object.keys(vary).map((_, at) => valueText(values[at]));

function settingsTable(sweep: Sweep, ranking: ScoredSetting[]): TablePanel {
  const { config } = sweep;
  const level = levelWithBest(ranking);
  const decimals = decimalsFor(ranking.slice(0, MAX_SETTING_ROWS).map(({ score }) => score));
  const mean = config.seeds.length > 1 ? `, as the mean over ${config.seeds.length} seeds` : '';
  return {
    type: 'table',
    id: 'best-settings',
    title:
      ranking.length > MAX_SETTING_ROWS ? `The best ${MAX_SETTING_ROWS} settings` : 'Settings, best first',
    help: `${metricLabel(config)}${mean}. Click a setting to open its first trial.`,
    columns: [
      numericColumn('Rank'),
      ...keyColumns(config),
      ...scoreColumns(config).map((column) => ({ ...column, decimals })),
    ],
    rows: ranking.slice(0, MAX_SETTING_ROWS).map((setting, at) => ({
      cells: [at + 1, ...keyCells(config, setting.values), ...scoreCells(setting, config)],
      tone: level.length < ranking.length && level.includes(setting) ? 'good' : undefined,
      runId: runIdOf(sweep, setting.trials[0]),
    })),
  };
}

/** Those under way come first, so that they stay in sight. */
function trialsTable(sweep: Sweep, trials: Trial[], best?: ScoredSetting): TablePanel {
  const { config } = sweep;
  const order = ({ status }: Trial) => ['failed', 'running'].indexOf(status);
  const shown = trials.toSorted((a, b) => order(b) - order(a)).slice(0, MAX_ROWS);
  const anyFailed = trials.some(({ status }) => status === 'failed');
  const cut =
    trials.length > shown.length
      ? ` These are ${shown.length} of ${formatNumber(trials.length)}; results.csv has all.`
      : '';
  return {
    type: 'table',
    id: 'trials',
    title: 'Trials',
    help: `Each trial is a run of its own. Click one to open it.${cut}`,
    empty: 'No trial has begun.',
    columns: [
      ...[numericColumn('Trial'), { title: 'Status' }, ...keyColumns(config), numericColumn('Seed')],
      ...[...scoreColumns(config), numericColumn('Seconds'), ...(anyFailed ? [{ title: 'Reason' }] : [])],
    ],
    rows: shown.map((trial) => ({
      cells: [
        ...[trial.number, trial.status, ...keyCells(config, trial.values), String(trial.seed)],
        ...[...scoreCells(trial, config), trial.seconds || null, ...(anyFailed ? [trial.error ?? ''] : [])],
      ],
      tone: trial.status === 'failed' ? 'bad' : best?.trials.includes(trial) ? 'good' : undefined,
      runId: trial.seconds === undefined ? undefined : runIdOf(sweep, trial),
    })),
  };
}

/** Of the metric that picks the winner, or of any other that the trials have. */
async function boxSection(sweep: Sweep, trials: Trial[], controls: ControlValues): Promise<Section[]> {
  const { config } = sweep;
  const kind = kindNamed(config.base.kind);
  const keys = Object.keys(config.vary);
  const { header } = await sweep.table(RESULTS_FILE, {});
  const others = header
    .slice(header.indexOf('status') + 1 + keys.length, config.holdOut > 0 ? -3 : -1)
    .filter((key) => config.holdOut > 0 || key !== config.metric)
    .map((key) => ({ value: key, label: kind.describeMetric(key).label }));
  const objective = `${metricLabel(config)}${config.holdOut > 0 ? ', earlier rows' : ''}`;
  const shown = choiceControl(
    { id: 'metric', label: 'Metric', choices: [{ value: OBJECTIVE, label: objective }, ...others] },
    controls,
  );
  const column =
    shown.value === OBJECTIVE
      ? undefined
      : (await sweep.table(RESULTS_FILE, { numbers: [shown.value] })).numbers(shown.value);
  const samples = trials
    .map(({ number, values, seed, score }) => ({
      values,
      seed,
      score: (column ? column[number - 1] : score) ?? NaN,
    }))
    .filter(({ score }) => !Number.isNaN(score));
  const metric = column
    ? kind.describeMetric(shown.value)
    : { label: metricLabel(config), better: config.better };
  const sections = seedSection({ keys, samples, metric }, controls, [shown]);
  // The control must stay, or a metric without values would be a dead end.
  return column && sections.length === 0
    ? [{ id: 'seeds', title: 'By setting', controls: [shown], panels: [] }]
    : sections;
}
