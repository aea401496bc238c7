import { loadState } from '../../common/saved-state';
import { positionOf, toDigits } from '../../common/statistics';
import type { TrivialMethod } from '../../htm/trivial-predictors';
import type { Region } from '../../models/region/region';
import type { Range, Series } from '../../runs/summary/series';
import type { SummaryPlan } from '../../runs/summary/table-summary';
import type { Cell } from '../../runs/table-writer';
import { COLOURS, SERIES_COLOURS } from '../../views/charts/palette';
import { streamChart, type StreamChart } from '../../views/charts/stream-chart';
import type { Section } from '../../views/panels';
import type { SavedRun } from '../kind';
import { TRACE_FILE } from './stream-model';

/** The bursting share is smoothed over about this many rows. */
const BURSTING_ROWS = 50;
/** Column usage is counted afresh in each stretch of this many rows. */
const USAGE_ROWS = 500;

const PREDICTOR_TITLES = {
  memory: 'Sequence memory',
  random: 'Random columns',
  zeroth: 'Commonest columns',
  last: 'Last columns',
  all: 'All columns',
  lots: 'Many common columns',
};

type Predictor = keyof typeof PREDICTOR_TITLES;

interface TracedConfig {
  trivialPredictors: readonly TrivialMethod[];
  memory: { type: string; collectStats?: boolean };
}

function predictorsOf({ trivialPredictors, memory }: TracedConfig): Predictor[] {
  return trivialPredictors.length > 0 || memory.collectStats ? ['memory', ...new Set(trivialPredictors)] : [];
}

const scoreColumn = (predictor: Predictor) => `prediction_score_${predictor}`;
const metricColumn = (position: number) => `metric_${position + 1}`;

/** How a region's columns have behaved lately. Call `observe` after each of its steps. */
export class RegionActivity {
  readonly state;

  /** `saved` is what `save` gave. */
  constructor(
    readonly region: Region,
    saved?: unknown,
  ) {
    this.state = {
      rows: 0,
      bursting: 0,
      /** The share of columns that were active in the last whole stretch, or so far in the first. */
      usage: 0,
      /** A flag for each column, in the present stretch. */
      used: new Uint8Array(region.activeColumns.size),
    };
    if (saved !== undefined) loadState(this.state, saved, 'trace');
  }

  observe(): void {
    const { state, region } = this;
    const { used } = state;
    const { indices, count } = region.activeColumns;
    const rows = ++state.rows;
    state.bursting += (region.memory.anomaly - state.bursting) / Math.min(rows, BURSTING_ROWS);
    let fresh = 0;
    for (let i = 0; i < count; i++) {
      fresh += used[indices[i]] ^ 1;
      used[indices[i]] = 1;
    }
    if (rows < USAGE_ROWS) state.usage = Math.min(1, state.usage + fresh / used.length);
    if (rows % USAGE_ROWS !== 0) return;
    state.usage = used.reduce((sum, flag) => sum + flag, 0) / used.length;
    used.fill(0);
  }

  save() {
    return structuredClone(this.state);
  }
}

/** A model's `traceColumns`, with room for this many chosen metrics. */
export function traceColumns(config: TracedConfig, metrics = 0): string[] {
  return [
    'segments',
    'synapses',
    'bursting_percent',
    'column_usage_percent',
    ...predictorsOf(config).map(scoreColumn),
    ...Array.from({ length: metrics }, (_, position) => metricColumn(position)),
  ];
}

/** A model's `trace`. Of several regions, the sizes are summed and the rest is averaged. */
export function traceCells(
  config: TracedConfig,
  activities: readonly RegionActivity[],
  metrics: readonly (number | null)[] = [],
): Cell[] {
  const begun = activities.filter((activity) => activity.state.rows > 0);
  const total = (measure: (activity: RegionActivity) => number) =>
    begun.reduce((sum, activity) => sum + measure(activity), 0);
  const mean = (measure: (activity: RegionActivity) => number, decimals: number) =>
    Math.round((total(measure) / begun.length) * decimals) / decimals;
  return [
    total(({ region }) => region.memory.segmentCount),
    total(({ region }) => region.memory.synapseCount),
    mean(({ state }) => 100 * state.bursting, 1e2),
    mean(({ state }) => 100 * state.usage, 1e1),
    ...predictorsOf(config).map((predictor) =>
      mean(({ region }) => region.predictionScores()[predictor]?.predictionScoreAvg2 ?? NaN, 1e4),
    ),
    ...metrics.map((value) => value && toDigits(value, 5)),
  ];
}

const FIGURES = [
  ['segments', 'Segments', 'Segments', 'Each segment is one context that a cell has learned.'],
  ['synapses', 'Synapses', 'Synapses', 'The connections of all segments together.'],
  ['bursting_percent', 'Bursting', '% of active columns', 'Active columns that were not predicted.'],
  [
    'column_usage_percent',
    'Column usage',
    '% of all columns',
    `Columns that were active at least once in ${USAGE_ROWS} rows.`,
  ],
  ['micros_per_row', 'Time per row', 'Microseconds', 'The model alone, without reading and writing.'],
];

export function traceSummary(config: TracedConfig, metrics = 0): SummaryPlan {
  return { file: TRACE_FILE, peaks: ['micros_per_row', ...traceColumns(config, metrics)] };
}

/** Where rows lie on the axis of a stretch. One between the starts of two blocks lies between them. */
function placesOf(rows: Float64Array, { axis, span }: Series): Float64Array {
  if (axis.type === 'row') return rows;
  const [starts, x] = [
    Float64Array.of(...axis.rows, span.lastRow),
    Float64Array.of(...axis.x, axis.extent[1]),
  ];
  return rows.map((row) => {
    const next = Math.min(positionOf(starts, row), starts.length - 1);
    if (next === 0 || starts[next] <= row) return x[next];
    return Math.round(
      x[next] - ((x[next] - x[next - 1]) * (starts[next] - row)) / (starts[next] - starts[next - 1]),
    );
  });
}

/**
 * The "Model" section of a stream's dashboard, along the series that it shows, zoomed to `range`. `metrics` are the
 * labels of the chosen metrics, in their order.
 */
export async function modelSection(
  run: SavedRun<TracedConfig>,
  stretch: Series,
  range: Range | undefined,
  metrics: readonly string[] = [],
): Promise<Section> {
  const plan = traceSummary(run.config, metrics.length);
  const along = stretch.axis;
  const rowRange: Range = [along.rows[0] ?? 0, (range && along.rows.at(-1)) ?? stretch.span.lastRow];
  const trace = (await run.summary(plan)).all.zoom(rowRange).sample({ numbers: plan.peaks });
  const { rows } = trace.axis;
  const axis = { ...along, rows, x: placesOf(rows, stretch) };
  const chart = (more: Omit<StreamChart, 'axis'>) =>
    streamChart({ axis, range, width: 'third', height: 190, ...more });
  const line = (name: string, column: string, colour: string = COLOURS.blue) => ({
    name,
    colour,
    values: trace.numbers(column),
  });
  const panels = FIGURES.map(([column, title, unit, help], at) =>
    chart({
      id: column.replaceAll('_', '-'),
      title,
      unit,
      help,
      yAxis: { min: 0, nameGap: 54 },
      lines: [line(title, column)],
      width: at < 2 ? 'half' : 'third',
    }),
  );
  const predictors = predictorsOf(run.config);
  if (predictors.length > 0) {
    panels.push(
      chart({
        id: 'prediction-scores',
        title: 'The memory against trivial predictors',
        help: 'How well each foresaw the active columns so far, from -1 to 1. A memory that has learned order is on top.',
        unit: 'Mean prediction score',
        lines: predictors.map((name, at) =>
          line(PREDICTOR_TITLES[name], scoreColumn(name), SERIES_COLOURS[at]),
        ),
        width: 'full',
        height: 230,
      }),
    );
  }
  const metricPanels = metrics.map((title, at) =>
    chart({
      id: `metric-${at + 1}`,
      title,
      help: "One of the config's metrics, as it stood at each row.",
      unit: 'Value',
      lines: [line(title, metricColumn(at))],
      width: metrics.length === 1 ? 'full' : 'half',
    }),
  );
  return { id: 'model', title: 'Model', panels: [...metricPanels, ...panels] };
}
