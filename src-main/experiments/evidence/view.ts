import { clamp } from '../../common/statistics';
import { formatCount, formatNumber, formatPercent } from '../../common/format';
import type { Metrics } from '../../runs/run-record';
import { chartOption, xAxis, yAxis } from '../../views/charts/chart-style';
import { COLOURS, SERIES_COLOURS } from '../../views/charts/palette';
import type { SavedRun } from '../../runner/kind';
import type {
  ChartPanel,
  Figure,
  RunView,
  Section,
  TablePanel,
  Verdict,
  ViewRequest,
} from '../../views/panels';
import type { EvidenceConfig } from './schema';
import { falseMatchesSchema, falseMatchPanels } from './false-matches';
import { frameHeatmaps, objectsTable } from './heatmaps';
import { openPlayback, type Frame, type Playback } from './playback';
import { FALSE_MATCHES_FILE, TABLES } from './run-files';

const MAX_TABLE_ROWS = 500;
/** An error up to this share of the active bits is good. */
const GOOD_ERROR = 0.05;

const formatBits = (bits: number | null | undefined) =>
  typeof bits === 'number' ? `${bits.toFixed(bits < 10 ? 2 : 1)} bits` : '–';

export async function viewEvidence(run: SavedRun<EvidenceConfig>, request: ViewRequest): Promise<RunView> {
  const { config, record } = run;
  const playback = await openPlayback(run);
  const falseMatches = run.folder.readValidState(FALSE_MATCHES_FILE, falseMatchesSchema);
  const sections: Section[] = [{ id: 'stages', panels: [await stageTable(run)] }];
  if (playback) sections.unshift(playbackSection(playback, request, config));
  if (falseMatches)
    sections.push({ id: 'false-matches', title: 'False matches', panels: falseMatchPanels(falseMatches) });
  return {
    verdict: verdictOf(record.metrics, record.status === 'finished'),
    figures: figuresOf(record.metrics, config),
    sections,
  };
}

function verdictOf(
  { errorBits, normalisedError, randomErrorBits, objects }: Metrics,
  finished: boolean,
): Verdict | undefined {
  if (typeof errorBits !== 'number') return undefined;
  const fit =
    errorBits === 0
      ? 'meet their targets exactly'
      : `miss their targets by ${formatBits(errorBits)} on average`;
  const subject = `${finished ? 'The' : 'So far, the'} overlaps of ${formatCount(objects ?? 0, 'SDR')}`;
  const isGood = (normalisedError ?? 1) <= GOOD_ERROR;
  const isBad = errorBits > (randomErrorBits ?? 0) / 2;
  return {
    text: `${subject} ${fit}; those of random SDRs miss by ${formatBits(randomErrorBits)}.`,
    tone: !finished ? 'neutral' : isBad ? 'bad' : isGood ? 'good' : 'neutral',
  };
}

function figuresOf(metrics: Metrics, { sdr_length, sdr_on_bits, num_objects }: EvidenceConfig): Figure[] {
  const figures: Figure[] = [
    {
      label: 'Mean error',
      value: formatBits(metrics.errorBits),
      note: `random SDRs: ${formatBits(metrics.randomErrorBits)}`,
      help: 'The difference between the bits that two objects share and their target, averaged over all pairs.',
    },
    {
      label: 'Normalised error',
      value: formatNumber(metrics.normalisedError, 2),
      note: `of ${formatCount(sdr_on_bits, 'active bit')}`,
      help: 'The mean error divided by the number of active bits.',
    },
    {
      label: 'Worst pair',
      value: typeof metrics.worstPairBits === 'number' ? formatCount(metrics.worstPairBits, 'bit') : '–',
      note: `of ${formatCount(pairsOf(metrics.objects ?? 0), 'pair')}`,
      help: 'The largest error of any two objects.',
    },
  ];
  if ([num_objects].flat().length === 1) return figures;
  const kept = {
    label: 'Bits kept',
    value: formatPercent(metrics.keptShare, 1),
    note: `by chance: ${formatPercent(sdr_on_bits / sdr_length)}`,
    help: "The share of earlier objects' bits that survive a stage, averaged over the stages.",
  };
  return [...figures, kept];
}

const pairsOf = (objects: number) => Math.max(0, (objects * (objects - 1)) / 2);

function playbackSection(playback: Playback, { controls }: ViewRequest, config: EvidenceConfig): Section {
  const last = playback.frameCount - 1;
  const asked = Math.round(Number(controls.frame));
  const value = Number.isNaN(asked) ? last : clamp(asked, 0, last);
  const frame = playback.frame(value);
  return {
    id: 'playback',
    title: 'Training',
    controls: [
      { type: 'player', id: 'frame', label: 'Playback', value, frames: last + 1, caption: frame.caption },
    ],
    panels: [
      ...frameHeatmaps(playback, frame),
      ...objectsTable(playback),
      errorCurve(playback, frame),
      stripPlot(playback, frame, config),
    ],
  };
}

function errorCurve({ curve, epochs }: Playback, { point }: Frame): ChartPanel {
  const line = { name: 'Mean error', color: COLOURS.blue, showSymbol: false, lineStyle: { width: 1.5 } };
  const dot = {
    color: COLOURS.red,
    symbolSize: 11,
    z: 3,
    itemStyle: { opacity: 1 },
    tooltip: { show: false },
  };
  return {
    type: 'chart',
    id: 'error-curve',
    title: 'Error by epoch',
    help: 'The dot is the frame on show. The error jumps where a stage adds objects.',
    width: 'half',
    option: chartOption({
      xAxis: xAxis('Epoch', { min: 0, max: epochs, minInterval: 1 }),
      yAxis: yAxis('Mean error (bits)', { min: 0 }),
      series: [
        { type: 'line', ...line, emphasis: { disabled: true }, data: curve },
        { type: 'scatter', ...dot, data: [point] },
      ],
    }),
  };
}

function stripPlot(
  { stripNames }: Playback,
  { stripSdrs }: Frame,
  { sdr_length }: EvidenceConfig,
): ChartPanel {
  const axisLabel = { interval: 0, width: 48, overflow: 'truncate', fontSize: 11 } as const;
  return {
    type: 'chart',
    id: 'bits',
    title: 'Active bits',
    help: `The SDRs of the first ${formatCount(stripNames.length, 'object')} on show. Dots at one height are a shared bit.`,
    width: 'half',
    option: chartOption({
      xAxis: xAxis('Object', { type: 'category', data: stripNames, axisLabel }),
      yAxis: yAxis('Bit', { min: 0, max: sdr_length, minInterval: 1, axisLabel: { showMaxLabel: false } }),
      tooltip: { trigger: 'item' },
      series: stripNames.map((_, object) => ({
        type: 'scatter',
        color: SERIES_COLOURS[object % SERIES_COLOURS.length],
        symbolSize: 4,
        itemStyle: { opacity: 1 },
        data: (stripSdrs[object] ?? []).map((bit) => [object, bit]),
      })),
    }),
  };
}

async function stageTable(run: SavedRun<EvidenceConfig>): Promise<TablePanel> {
  const table = await run.table(TABLES.stages.file, { numbers: TABLES.stages.columns });
  const [stage, objects, error, worst, kept] = TABLES.stages.columns.map((column) => table.numbers(column));
  const rows = [...stage.keys()].slice(-MAX_TABLE_ROWS).map((at) => ({
    cells: [stage[at], objects[at], error[at].toFixed(2), worst[at], formatPercent(kept[at], 1)],
  }));
  const cut = rows.length < table.length ? ` These are the last ${rows.length}; stages.csv has all.` : '';
  const titles = ['Stage', 'Objects', 'Mean error (bits)', 'Worst pair (bits)', 'Bits kept'];
  return {
    type: 'table',
    id: 'stages',
    title: 'Stages',
    help: `Where each stage ended. Each adds objects, and trains them with the earlier ones.${cut}`,
    columns: titles.map((title) => ({ title, numeric: true })),
    rows,
    empty: 'No stage has ended yet.',
  };
}
