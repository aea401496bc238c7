import { formatCount, formatNumber, shortened } from '../../common/format';
import type { MetricInfo, SavedRun } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import { boxOf } from '../../views/charts/box-plot';
import type { Figure, RunView, TableCell, TablePanel, Verdict, ViewRequest } from '../../views/panels';
import {
  choiceControl,
  groupBy,
  meanScore,
  numericColumn,
  settingText,
  valueText,
  type Sample,
} from '../../views/samples';
import { curveSection } from './curves';
import { configDifferences, leadingDifferences, type Difference } from './differences';
import { seedSection } from './seed-section';

/** A setting that differs in more keys is named by one of its runs. */
const MAX_NAMED_KEYS = 4;
const MAX_ROWS = 500;
const MAX_KEY_COLUMNS = 4;
/** Up to this many runs get a column each. */
const MAX_RUN_COLUMNS = 6;
const MAX_LISTED_VALUES = 8;

type Metric = MetricInfo & { key: string };
type RunSample = Sample & { name: string; position: number };

/** Numbered, since runs often share their name. */
export const comparedName = ({ record }: SavedRun, position: number) =>
  `#${position + 1} ${shortened(record.name, 32)}`;

/** What a selection of runs, of any kinds, have in common and what sets them apart. */
export async function comparisonView(runs: readonly SavedRun[], request: ViewRequest): Promise<RunView> {
  const names = runs.map(comparedName);
  const differences = configDifferences(runs);
  const leading = leadingDifferences(differences);
  const keys = leading.map(({ key }) => key);
  const leadingFirst = [...leading, ...differences.filter(({ key }) => !keys.includes(key))];
  const metrics = metricsOf(runs);
  const headlines = runs.map(({ record }) => kindNamed(record.kind).headlineMetric(record.metrics));
  const control = choiceControl(
    { id: 'metric', label: 'Compare by', choices: metrics.map(({ key, label }) => ({ value: key, label })) },
    request.controls,
    headlines.find((headline) => metrics.some(({ key }) => key === headline)),
  );
  const metric = metrics.find(({ key }) => key === control.value) ?? { key: '', label: 'Metric' };
  // Figures of a run that stopped early cover other rows, so they are listed but never ranked.
  const samples = runs.flatMap(({ record }, at): RunSample[] => {
    const score = record.metrics[metric.key];
    if (record.status !== 'finished' || typeof score !== 'number') return [];
    return [
      {
        name: names[at],
        position: at,
        seed: record.seed,
        score,
        values: leading.map(({ values }) => values[at]),
      },
    ];
  });
  const sign = metric.better === 'higher' ? -1 : 1;
  const settings = groupBy(samples, ({ values }) => values).sort(
    (a, b) => sign * (meanScore(a) - meanScore(b)),
  );
  const winners = metric.better && settings.length > 1 ? settings[0].map(({ name }) => name) : [];
  return {
    verdict: verdictOf(settings, leadingFirst, metric, runs.length),
    figures: figuresOf(runs, differences, settings, metric),
    sections: [
      {
        id: 'runs',
        controls: metrics.length > 0 ? [control] : [],
        panels: [runTable(runs, leadingFirst, metric, winners), differenceTable(differences, names)],
      },
      ...(await curveSection(
        runs,
        names,
        settings.flat().map(({ position }) => position),
        request,
      )),
      ...seedSection({ keys, samples, metric }, request.controls),
      { id: 'metrics', panels: [metricTable(runs, names, metrics)] },
    ],
  };
}

function metricsOf(runs: readonly SavedRun[]): Metric[] {
  const found = new Map<string, Metric>();
  for (const { record } of runs) {
    for (const [key, value] of Object.entries(record.metrics)) {
      if (value !== null && !found.has(key))
        found.set(key, { key, ...kindNamed(record.kind).describeMetric(key) });
    }
  }
  return [...found.values()];
}

function rangeText(samples: readonly Sample[]): string {
  const scores = samples.map(({ score }) => score);
  return [...new Set([Math.min(...scores), Math.max(...scores)])]
    .map((end) => formatNumber(end))
    .join(' to ');
}

function verdictOf(
  settings: RunSample[][],
  differences: Difference[],
  { label, better }: Metric,
  runCount: number,
): Verdict {
  const neutral = (text: string): Verdict => ({ text, tone: 'neutral' });
  const samples = settings.flat();
  if (samples.length < 2)
    return neutral('Fewer than two of these runs have finished with this metric, so none is ranked.');
  if (settings.length === 1)
    return neutral(`These runs have the same settings. ${label}: ${rangeText(samples)}.`);
  if (!better) return neutral(`${label}: ${rangeText(samples)}. Neither more nor less is better.`);
  const [best, next] = settings;
  const [own, rival] = [best, next].map(meanScore);
  if (own === rival) return neutral(`No setting is ahead. ${label}: ${formatNumber(own)} for the best two.`);
  const setting = shortened(
    settingText(
      differences.map(({ key }) => key),
      differences.map(({ values }) => values[best[0].position]),
    ),
    120,
  );
  const isNameable = differences.length <= MAX_NAMED_KEYS;
  const winner =
    best.length > 1
      ? `${isNameable ? setting : `the setting of ${best[0].name}`}, over ${best.length} runs`
      : best[0].name + (isNameable ? `, with ${setting}` : '');
  const behind = ({ score }: Sample) =>
    next.some((other) => (better === 'higher' ? score <= other.score : score >= other.score));
  const data = differences.find(({ key }) => key === 'data');
  const doubts = [
    data &&
      groupBy(samples, ({ position }) => data.values[position]).length > 1 &&
      'The runs read different data.',
    best.some(behind) && 'Their seeds overlap, so this may be chance.',
  ].filter(Boolean);
  const unranked =
    samples.length < runCount
      ? [`Only ${samples.length} of the ${runCount} runs finished with this metric.`]
      : [];
  const figures = `${label}: ${formatNumber(own)}, against ${formatNumber(rival)} for the next.`;
  return {
    text: [`The best is ${winner}.`, figures, ...doubts, ...unranked].join(' '),
    tone: doubts.length > 0 ? 'neutral' : 'good',
  };
}

function figuresOf(
  runs: readonly SavedRun[],
  differences: Difference[],
  settings: RunSample[][],
  metric: Metric,
): Figure[] {
  const ends = metric.better ? ['Best', 'Worst'] : ['Lowest', 'Highest'];
  const seeds = new Set(runs.map(({ record }) => record.seed)).size;
  return [
    ...(settings.length > 1 ? [settings[0], settings[settings.length - 1]] : []).map((setting, at) => ({
      label: `${ends[at]} ${setting.length > 1 ? 'setting' : 'run'}`,
      value: formatNumber(meanScore(setting)),
      note: setting.length > 1 ? `mean of ${setting.length} runs` : setting[0].name,
      help: metric.label,
    })),
    { label: 'Runs', value: formatNumber(runs.length), note: `with ${formatCount(seeds, 'seed')}` },
    { label: 'Keys that differ', value: formatNumber(differences.length), note: 'besides name and seed' },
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
      const { status, seed, metrics, timing } = run.record;
      const name = comparedName(run, at);
      const setting = shown.map(({ values }) => valueText(values[at]));
      return {
        cells: [name, status, ...setting, String(seed), metrics[metric.key] ?? null, timing.seconds],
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

function metricTable(runs: readonly SavedRun[], names: string[], metrics: Metric[]): TablePanel {
  const sideBySide = runs.length <= MAX_RUN_COLUMNS;
  const rows = metrics.slice(0, MAX_ROWS).map(({ key, label, better }) => {
    const values = runs.map(({ record }) => record.metrics[key] ?? null);
    const ranked = runs.map(({ record }, at) => (record.status === 'finished' ? values[at] : null) ?? NaN);
    const box = boxOf(ranked);
    const best =
      box && better && formatNumber(box.lowest) !== formatNumber(box.highest)
        ? `#${ranked.indexOf(better === 'lower' ? box.lowest : box.highest) + 1}`
        : '';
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
      { title: 'Best run' },
    ],
    rows,
  };
}
