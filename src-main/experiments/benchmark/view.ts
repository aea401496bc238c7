import { formatCount, formatNumber } from '../../common/format';
import { describeCatch, formatScore } from '../anomaly/labels/label-metrics';
import { nabScore, PROFILE_NAMES, PROFILES, sumTallies, type Tally } from '../anomaly/labels/nab-score';
import { windowsOfRows } from '../anomaly/labels/windows';
import { streamCharts } from '../anomaly/view/charts';
import { streamAxis } from '../../views/charts/stream-chart';
import type { SavedRun } from '../../runner/kind';
import type {
  Figure,
  RunView,
  Section,
  TablePanel,
  TableRow,
  Verdict,
  ViewRequest,
} from '../../views/panels';
import { readFileResult, scoredSeries } from './file-result';
import { hindsightKeys } from './metrics';
import { type FileSummary, readSummaries } from './results';
import type { BenchmarkConfig } from './schema';
import { SCOREBOARD } from './scoreboard';
import { MAX_TABLE_ROWS, PUBLISHED_TABLE, tableScores } from './table-view';

type Run = SavedRun<BenchmarkConfig>;

const PROFILE_HELP = {
  standard: 'Silence scores 0, and an immediate alert on every anomaly with no false alarm 100.',
  lowFalseAlarms: 'The same, with false alarms costing twice as much.',
  lowMisses: 'The same, with misses costing twice as much.',
};

const ranOnNab = ({ record }: Run) => record.metrics.isNab === 1;
const hindsight = ({ record }: Run, key: 'score' | 'threshold') =>
  PROFILE_NAMES.map((profile) => record.metrics[hindsightKeys(profile)[key]]);

export async function benchmarkView(run: Run, request: ViewRequest): Promise<RunView> {
  const files = await readSummaries(run);
  if (files.length === 0) return { figures: [], sections: [] };
  if ('f1Always' in run.record.metrics) {
    const { panels, ...headline } = await tableScores(run);
    const published = {
      id: 'published',
      title: 'What others have published',
      folded: true,
      panels: [PUBLISHED_TABLE],
    };
    return { ...headline, sections: [{ id: 'scores', panels }, fileSection(run, files, request), published] };
  }
  const tally = sumTallies(files);
  return {
    verdict: verdict(run, tally, files.length),
    figures: figures(run, tally),
    sections: [
      { id: 'scores', panels: [scoreTable(run, tally), fileTable(files)] },
      fileSection(run, files, request),
    ],
  };
}

function verdict(run: Run, tally: Tally, files: number): Verdict {
  const score = nabScore(tally, 'standard');
  const lookAhead = `${run.config.wholeFileRange ? 'with' : 'without'} look-ahead`;
  if (ranOnNab(run) && score !== null) {
    const [best] = SCOREBOARD;
    const isAhead = score > best.scores[0];
    const rank = `${isAhead ? 'above' : 'against'} the published best of ${best.scores[0]} (${best.name})`;
    return {
      text: `It scores ${formatScore(score)} on NAB ${lookAhead}, ${rank}.`,
      tone: isAhead ? 'good' : 'neutral',
    };
  }
  const scope = `${run.record.status === 'finished' ? '' : 'the first '}${formatCount(files, 'file')}`;
  return {
    text: `In ${scope}, and ${lookAhead}, the detector ${describeCatch(tally)}.`,
    tone: score !== null && score <= 0 ? 'bad' : 'neutral',
  };
}

function figures(run: Run, tally: Tally): Figure[] {
  const note = (at: number) =>
    ranOnNab(run)
      ? `published best ${Math.max(...SCOREBOARD.map(({ scores }) => scores[at]))}`
      : `at threshold ${formatNumber(run.config.threshold)}`;
  return [
    ...PROFILE_NAMES.map((profile, at) => ({
      label: `${PROFILES[profile].title} profile`,
      value: formatScore(nabScore(tally, profile)),
      note: note(at),
      help: PROFILE_HELP[profile],
    })),
    {
      label: 'Hits',
      value: formatNumber(tally.hits),
      note: `of ${formatNumber(tally.windows)} labelled`,
      help: 'Labelled anomalies with at least one alert inside.',
    },
    {
      label: 'False alarms',
      note: 'outside the labels',
      value: formatNumber(tally.falseAlarms),
      help: 'Alerts outside every labelled anomaly.',
    },
  ];
}

function scoreTable(run: Run, tally: Tally): TablePanel {
  const name = run.config.wholeFileRange ? 'This run (look-ahead)' : 'This run';
  const row = (detector: string, scores: (number | null | undefined)[], threshold: string): TableRow => ({
    cells: [detector, ...scores.map((score) => score?.toFixed(2) ?? null), threshold],
  });
  const fixed = PROFILE_NAMES.map((profile) => nabScore(tally, profile));
  const rows = [row(name, fixed, `Fixed at ${formatNumber(run.config.threshold)}`)];
  const thresholds = hindsight(run, 'threshold');
  const isComplete = thresholds[0] !== undefined;
  if (isComplete) {
    const chosen = [...new Set(thresholds)].length === 1 ? thresholds.slice(0, 1) : thresholds;
    const text = chosen.map((threshold) => formatNumber(threshold)).join(' / ');
    rows.push(row(name, hindsight(run, 'score'), `Chosen from the labels: ${text}`));
  }
  if (ranOnNab(run))
    rows.push(...SCOREBOARD.map(({ name, scores }) => row(name, scores, 'Chosen from the labels')));
  const comparison = ranOnNab(run)
    ? "The published detectors were told each file's range beforehand, which is look-ahead."
    : `NAB's published scores are shown only ${isComplete ? 'for NAB itself, and this corpus differs' : 'after a whole run on NAB'}.`;
  return {
    type: 'table',
    id: 'scoreboard',
    title: 'Scoreboard',
    help: `A threshold chosen from the labels is hindsight, and flatters a detector. ${comparison}`,
    columns: [
      { title: 'Detector' },
      ...PROFILE_NAMES.map((profile) => ({ title: PROFILES[profile].title, numeric: true })),
      { title: 'Threshold' },
    ],
    rows,
  };
}

function fileTable(files: readonly FileSummary[]): TablePanel {
  const cut =
    files.length > MAX_TABLE_ROWS ? ` These are the first ${MAX_TABLE_ROWS}; results.csv has all.` : '';
  const numbers = ['Rows', 'Anomalies', 'Hits', 'Misses', 'False alarms', 'Standard score'];
  return {
    type: 'table',
    id: 'files',
    title: 'By file',
    help: `At the fixed threshold. A file without anomalies has no score of its own, but its false alarms count.${cut}`,
    columns: [{ title: 'File' }, ...numbers.map((title) => ({ title, numeric: true }))],
    rows: files.slice(0, MAX_TABLE_ROWS).map((file) => {
      const { name, rows, windows, hits, falseAlarms } = file;
      return {
        cells: [
          name,
          rows,
          windows,
          hits,
          windows - hits,
          falseAlarms,
          formatScore(nabScore(file, 'standard')),
        ],
      };
    }),
  };
}

function fileSection(run: Run, files: readonly FileSummary[], { controls, range }: ViewRequest): Section {
  const chosen = files.findIndex(({ name }) => name === controls.file);
  const position =
    chosen >= 0
      ? chosen
      : Math.max(
          0,
          files.findIndex(({ windows }) => windows > 0),
        );
  const { name } = files[position];
  const result = readFileResult(run.folder, position);
  const { windows, probation } = scoredSeries(result);
  const axis = streamAxis(result.times.map((time, row) => time + (result.zoneMinutes[row] || 0) * 60_000));
  const { values, rawScores, scores, novelty, episodes = [] } = result;
  const { threshold } = run.config;
  // A table may have many columns. The alerts of all are drawn on the first.
  const unit = 'f1Always' in run.record.metrics ? 'First column' : 'Value';
  const choices = files.map((file) => ({ value: file.name, label: file.name }));
  return {
    id: 'file',
    title: 'One file',
    controls: [{ type: 'choice', id: 'file', label: 'File', value: name, choices }],
    panels: streamCharts({
      ...{ name, unit, axis, values, rawScores, scores, windows, threshold, warmUp: probation },
      ...{ novelty, episodes: windowsOfRows(episodes) },
      // A zoom into another file's time would show nothing.
      range: range && range[0] < axis.x[axis.x.length - 1] && range[1] > axis.x[0] ? range : undefined,
    }),
  };
}
