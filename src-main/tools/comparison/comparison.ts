import { ignoreInputError } from '../../common/errors';
import { formatCount, formatNumber, shortened } from '../../common/format';
import type { SavedRun } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import { boxOf } from '../../views/charts/box-plot';
import type { Figure, RunView, TableCell, TablePanel, ViewRequest } from '../../views/panels';
import {
  choiceControl,
  differClearly,
  groupBy,
  meanScore,
  numericColumn,
  valueText,
} from '../../views/samples';
import { curveSection } from './curves';
import {
  configDifferences,
  leadingDifferences,
  taskDifference,
  writtenDifferences,
  type Difference,
} from './differences';
import { type Metric, metricsOf } from './metrics';
import { seedSection } from './seed-section';
import { changeOf, hasWinner, isDisputed, verdictOf, type Ranking, type RunSample } from './verdict';

const MAX_ROWS = 500;
const MAX_KEY_COLUMNS = 4;
/** Up to this many runs get a column each. */
const MAX_RUN_COLUMNS = 6;
const MAX_LISTED_VALUES = 8;

const NO_METRIC: Metric = { key: '', label: 'Metric', values: [], isMain: false };

/** Numbered, since runs often share their name. */
export const comparedName = ({ record }: SavedRun, position: number) =>
  [
    `#${position + 1} ${shortened(record.name, 32)}`,
    record.copyOf && shortened(record.changes?.join(', ') ?? '', 32),
  ]
    .filter(Boolean)
    .join(', ');

/** What a selection of runs, of any kinds, have in common and what sets them apart. */
export async function comparisonView(runs: readonly SavedRun[], request: ViewRequest): Promise<RunView> {
  const names = runs.map(comparedName);
  const differences = configDifferences(runs);
  const leading = leadingDifferences(runs, differences);
  const keys = leading.map(({ key }) => key);
  const metrics = await metricsOf(runs);
  const otherRows = differences.some(({ key }) => /(^|\.)scoreFrom$/.test(key));

  function rankBy(metric: Metric): Ranking {
    // Figures of a run that stopped early cover other rows, so they are listed but never ranked.
    const samples = runs.flatMap(({ record: { status, seed } }, at): RunSample[] => {
      const score = metric.values[at];
      if (status !== 'finished' || typeof score !== 'number') return [];
      return [
        { name: names[at], position: at, seed, score, values: leading.map(({ values }) => values[at]) },
      ];
    });
    const sign = metric.better === 'higher' ? -1 : 1;
    const settings = groupBy(samples, ({ values }) => values).sort(
      (a, b) => sign * (meanScore(a) - meanScore(b)),
    );
    const otherTask = taskDifference(
      differences,
      samples.map(({ position }) => position),
    );
    return { runs, samples, settings, keys, metric, otherTask, otherRows };
  }

  const mains = metrics.filter(({ isMain }) => isMain);
  const headlines = runs.map(({ record }) => kindNamed(record.kind).headlineMetric(record.metrics));
  // A change may show in one result alone, such as a forecast's future. The comparison then opens on that.
  const shared = mains.filter(({ values }) => !values.includes(null));
  const telling = shared.find((each) => hasWinner(rankBy(each))) ?? shared.at(0);
  const control = choiceControl(
    { id: 'metric', label: 'Compare by', choices: metrics.map(({ key, label }) => ({ value: key, label })) },
    request.controls,
    telling?.key ?? headlines.find((headline) => metrics.some(({ key }) => key === headline)),
  );
  const metric = metrics.find(({ key }) => key === control.value) ?? NO_METRIC;
  const ranking = rankBy(metric);
  const { samples, settings, otherTask } = ranking;
  const positions = settings.flat().map(({ position }) => position);
  // Where the runs are alike, what only some of them have tells more.
  const lone = mains.find((each) => each.curve && !shared.includes(each));
  const { curve } = (!hasWinner(ranking) && lone) || metric;
  const winners =
    hasWinner(ranking) && !isDisputed(ranking, mains) ? settings[0].map(({ name }) => name) : [];
  const finished = [...runs.keys()].filter((at) => runs[at].record.status === 'finished');
  const verdict = verdictOf(ranking, mains);
  const contrast = await contrastOf(ranking);
  return {
    verdict: { ...verdict, text: [contrast?.text, verdict.text].filter(Boolean).join(' ') },
    figures: [...figuresOf(ranking, winners.length > 0), keysFigure(runs, differences)],
    sections: [
      ...(contrast?.panels.length ? [{ id: 'contrast', panels: contrast.panels }] : []),
      ...(await curveSection(runs, names, positions, request, curve)),
      {
        id: 'runs',
        controls: metrics.length > 0 ? [control] : [],
        panels: [runTable(runs, leading, metric, winners), differenceTable(differences, names)],
      },
      ...(otherTask ? [] : seedSection({ keys, samples, metric }, request.controls)),
      { id: 'metrics', panels: [metricTable(runs, names, metrics, !taskDifference(differences, finished))] },
    ],
  };
}

/** What their kind can tell of just two runs with the same task, from the original to its copy. */
async function contrastOf(ranking: Ranking) {
  const { runs, samples, otherTask } = ranking;
  if (runs.length !== 2 || samples.length !== 2 || otherTask) return undefined;
  const change = changeOf(ranking);
  const [before, after] = (change ?? samples).map(({ position }) => runs[position]);
  if (before.record.kind !== after.record.kind) return undefined;
  return kindNamed(before.record.kind)
    .contrast?.([before, after], change ? ['the original', 'the copy'] : ['#1', '#2'])
    .catch(ignoreInputError);
}

function keysFigure(runs: readonly SavedRun[], differences: Difference[]): Figure {
  const written = writtenDifferences(runs, differences).length;
  const following = differences.length - written;
  return {
    label: 'Settings that differ',
    value: formatNumber(written),
    note:
      following > 0
        ? `and ${formatCount(following, 'automatic choice')} as a result`
        : 'besides name and seed',
  };
}

function figuresOf(ranking: Ranking, isWon: boolean): Figure[] {
  const { runs, settings, metric, otherTask } = ranking;
  const seeds = new Set(runs.map(({ record }) => record.seed)).size;
  const change = changeOf(ranking)?.map((sample) => [sample]);
  const ends =
    new Set(settings.map(meanScore)).size > 1 && !otherTask
      ? (change ?? [settings[0], settings[settings.length - 1]])
      : [];
  const words = change
    ? ['Original', 'Copy']
    : isWon
      ? ['Best', 'Worst']
      : metric.better === 'higher'
        ? ['Highest', 'Lowest']
        : ['Lowest', 'Highest'];
  return [
    ...ends.map((setting, at) => ({
      label: `${words[at]}: ${setting.length > 1 ? `mean of ${setting.length} runs` : `#${setting[0].position + 1}`}`,
      value: formatNumber(meanScore(setting)),
      note: metric.label,
    })),
    { label: 'Runs', value: formatNumber(runs.length), note: `with ${formatCount(seeds, 'seed')}` },
  ];
}

function runTable(
  runs: readonly SavedRun[],
  differences: Difference[],
  metric: Metric,
  winners: string[],
): TablePanel {
  const shown = differences.slice(0, MAX_KEY_COLUMNS);
  const cut =
    runs.length > MAX_ROWS ? ` These are the first ${MAX_ROWS} of ${formatNumber(runs.length)}.` : '';
  return {
    type: 'table',
    id: 'runs',
    title: 'Runs',
    help: `Only finished runs are ranked. Click one to open it.${cut}`,
    columns: [
      ...['Run', 'Status', ...shown.map(({ key }) => key)].map((title) => ({ title })),
      ...['Seed', metric.label, 'Seconds'].map(numericColumn),
    ],
    rows: runs.slice(0, MAX_ROWS).map((run, at) => {
      const { status, seed, timing } = run.record;
      const name = comparedName(run, at);
      const setting = shown.map(({ values }) => valueText(values[at]));
      return {
        cells: [name, status, ...setting, String(seed), metric.values[at] ?? null, timing.seconds],
        tone: winners.includes(name) ? 'good' : undefined,
        runId: run.id,
      };
    }),
  };
}

function differenceTable(differences: Difference[], names: string[]): TablePanel {
  const sideBySide = names.length <= MAX_RUN_COLUMNS;
  const listed = (texts: string[]) => {
    const distinct = [...new Set(texts)];
    const more = distinct.length - MAX_LISTED_VALUES;
    return (
      distinct.slice(0, MAX_LISTED_VALUES).join('; ') + (more > 0 ? `; and ${formatNumber(more)} more` : '')
    );
  };
  return {
    type: 'table',
    id: 'differences',
    title: 'Config keys that differ',
    help: `Automatic choices count too. A dash is a key that a run does not have.${differences.length > MAX_ROWS ? ` These are the first ${MAX_ROWS}.` : ''}`,
    empty: 'None: the configs are the same, apart from names and seeds.',
    columns: ['Key', ...(sideBySide ? names : ['Values'])].map((title) => ({ title })),
    rows: differences.slice(0, MAX_ROWS).map(({ key, values }) => {
      const texts = values.map(valueText);
      return { cells: [key, ...(sideBySide ? texts : [listed(texts)])] };
    }),
  };
}

function metricTable(
  runs: readonly SavedRun[],
  names: string[],
  metrics: Metric[],
  isFair: boolean,
): TablePanel {
  const sideBySide = runs.length <= MAX_RUN_COLUMNS;
  const rows = metrics.slice(0, MAX_ROWS).map(({ label, better, values, leastGap }) => {
    const ranked = runs.map(({ record }, at) => (record.status === 'finished' ? values[at] : null) ?? NaN);
    const box = boxOf(ranked);
    const [first, second] = ranked
      .filter(Number.isFinite)
      .sort((a, b) => (better === 'lower' ? a - b : b - a));
    const best =
      isFair && better && differClearly([first], [second], leastGap) ? `#${ranked.indexOf(first) + 1}` : '';
    const figures: TableCell[] = sideBySide
      ? values
      : [box?.lowest, box?.median, box?.highest].map((figure) => figure ?? null);
    return { cells: [label, ...figures, best] };
  });
  return {
    type: 'table',
    id: 'metrics',
    title: 'Metrics',
    empty: 'These runs have no metrics yet.',
    columns: [
      { title: 'Metric' },
      ...(sideBySide ? names : ['Lowest', 'Median', 'Highest']).map(numericColumn),
      { title: 'Clearly best' },
    ],
    rows,
  };
}
