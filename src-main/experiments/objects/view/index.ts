import { InputError } from '../../../common/errors';
import { formatCount, formatNumber, formatPercent } from '../../../common/format';
import { toPercent } from '../../../common/statistics';
import type { SavedRun } from '../../../runner/kind';
import { RESULTS_FILE } from '../../../runs/run-folder';
import type { Metrics } from '../../../runs/run-record';
import type { RunTable } from '../../../runs/table-reader';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type {
  ControlValues,
  Figure,
  Panel,
  RunView,
  Section,
  Verdict,
  ViewRequest,
} from '../../../views/panels';
import { numericColumn } from '../../../views/samples';
import { MODEL_FILE, readStoredObjects } from '../run';
import type { ObjectsConfig } from '../schema';
import { mostTouches } from '../trial';
import { recognitionSection } from './recognition';

const MAX_ROWS = 500;
/** Within this share of the ideal observer's accuracy, the network has done its job. */
const NEARLY = 0.95;
const METHODS = [
  { column: 'touches', name: 'HTM', color: COLOURS.blue },
  { column: 'ideal_touches', name: 'Ideal observer', color: COLOURS.muted },
  { column: 'bag_touches', name: 'Bag of features', color: COLOURS.orange },
];

const formatTouches = (touches: number | null) => touches?.toFixed(2) ?? '–';

function verdictOf(
  { accuracy, touches, idealAccuracy, idealTouches, objects }: Metrics,
  { columns }: ObjectsConfig,
): Verdict {
  return {
    tone: accuracy && accuracy >= NEARLY * Number(idealAccuracy) ? 'good' : 'bad',
    text:
      `${formatCount(columns, 'column')} named ${formatPercent(accuracy)} of ${formatCount(Number(objects), 'object')} ` +
      `rightly, in ${formatTouches(touches)} touches on average. An ideal observer names ` +
      `${formatPercent(idealAccuracy)}, in ${formatTouches(idealTouches)}.`,
  };
}

function figuresOf(metrics: Metrics, limit: number): Figure[] {
  return [
    {
      label: 'Touches to recognise',
      value: formatTouches(metrics.touches),
      note: `ideal observer: ${formatTouches(metrics.idealTouches)}`,
      help: `The mean over the objects. One that is never recognised counts as ${limit + 1}.`,
    },
    {
      label: 'Named rightly',
      value: formatPercent(metrics.accuracy),
      note: `within ${formatCount(limit, 'touch', 'touches')}`,
      help: 'The share of the objects for which the last answer was right.',
    },
    {
      label: 'Without locations',
      value: formatPercent(metrics.bagAccuracy),
      note: 'named by a bag of features',
      help: 'This baseline knows which features each object has, but not where.',
    },
    { label: 'Objects', value: formatNumber(metrics.objects), note: 'learned, and then tested' },
  ];
}

function resultPanels(results: RunTable, limit: number): Panel[] {
  const needed = METHODS.map(({ column }) => results.numbers(column));
  const [names, answers, correct] = [
    results.texts('object'),
    results.texts('answer'),
    results.numbers('correct'),
  ];
  const rows = [...names.keys()].sort((a, b) => correct[a] - correct[b]).slice(0, MAX_ROWS);
  return [
    {
      ...{ type: 'chart', id: 'recognised', title: 'Objects recognised, by touch' },
      help: 'All three get the same touches.',
      option: chartOption({
        xAxis: xAxis('Touches', { min: 0, max: limit, minInterval: 1 }),
        yAxis: yAxis('Objects (%)', { min: 0, max: 100 }),
        series: METHODS.map(({ name, color }, at) => ({
          ...{ type: 'line', name, color, z: METHODS.length + 1 - at, clip: false },
          data: Array.from({ length: limit + 1 }, (_, touch) => [
            touch,
            toPercent(needed[at].filter((count) => count <= touch).length / results.length),
          ]),
        })),
      }),
    },
    {
      ...{ type: 'table', id: 'objects', title: 'Touches for each object' },
      help: `Failures come first, and a dash means never.${names.length > MAX_ROWS ? ' results.csv has them all.' : ''}`,
      columns: [{ title: 'Object' }, { title: 'Answer' }, ...METHODS.map(({ name }) => numericColumn(name))],
      rows: rows.map((row) => ({
        cells: [names[row], answers[row] || null, ...needed.map((counts) => counts[row] || null)],
        tone: correct[row] ? undefined : 'bad',
      })),
    },
  ];
}

/** If the saved network is damaged, the results still show. */
function playedSections(run: SavedRun<ObjectsConfig>, controls: ControlValues): Section[] {
  try {
    const objects = run.folder.has(MODEL_FILE) ? readStoredObjects(run.folder) : undefined;
    return objects ? [recognitionSection(run, objects, controls)] : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [id, title] = ['recognition', 'Touch by touch'];
    return [{ id, panels: [{ type: 'table', id, title, columns: [], rows: [], empty: error.message }] }];
  }
}

export async function viewObjects(run: SavedRun<ObjectsConfig>, { controls }: ViewRequest): Promise<RunView> {
  const { config, record } = run;
  const results = await run.table(RESULTS_FILE, {
    numbers: ['correct', ...METHODS.map(({ column }) => column)],
    texts: ['object', 'answer'],
  });
  const played = playedSections(run, controls);
  if (results.length === 0 || !record.metrics.objects) return { figures: [], sections: played };
  const limit = mostTouches(config);
  return {
    verdict: verdictOf(record.metrics, config),
    figures: figuresOf(record.metrics, limit),
    sections: [...played, { id: 'results', title: 'All objects', panels: resultPanels(results, limit) }],
  };
}
