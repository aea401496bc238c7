import { InputError } from '../../../common/errors';
import { formatCount, formatNumber, formatPercent } from '../../../common/format';
import { meanOf } from '../../../common/statistics';
import type { SavedRun } from '../../../runner/kind';
import { kindNamed } from '../../../runner/registry';
import { openRun } from '../../../runner/saved-run';
import { RESULTS_FILE, RunFolder } from '../../../runs/run-folder';
import type { RunTable } from '../../../runs/table-reader';
import type { Panel, RunView, TableRow } from '../../../views/panels';
import { groupBy, numericColumn, settingText } from '../../../views/samples';
import type { PlannedSweep, PublishedValue } from '../schema';
import { type Trial, trialFolderName } from '../trials';

const AGREES = 'Agrees';
const MOST_CURVES = 4;

/** One setting's trials, which have all ended, against one published value. */
function compare(published: PublishedValue, trials: Trial[], results: RunTable, isShare?: boolean) {
  const { metric, value, above, within, fromFigure } = published;
  const text = (number?: number) => (isShare ? formatPercent(number, 1) : formatNumber(number, 3));
  const valuesOf = (key: string) => trials.map(({ number }) => results.numbers(key)[number - 1] ?? NaN);
  const measured = valuesOf(metric);
  const mean = meanOf(measured);
  const paper =
    value === undefined
      ? 'rises'
      : `${fromFigure ? 'about ' : ''}${isShare ? formatPercent(value) : text(value)}`;
  const cells = (ours: string, outcome: string) => [
    paper + (fromFigure ? ' †' : ''),
    ours,
    measured.map(text).join(' · '),
    outcome,
  ];

  if (Number.isNaN(mean))
    return cells('–', `No value in ${formatCount(measured.filter(Number.isNaN).length, 'seed')}`);
  if (value === undefined) {
    const before = valuesOf(above ?? metric);
    const rises = measured.every((after, at) => after > before[at]);
    return cells(
      `${text(meanOf(before))} → ${text(mean)}`,
      rises ? `${AGREES}: in every seed` : 'Differs: it does not always rise',
    );
  }
  const gap = (size: number) => (isShare ? `${formatNumber(100 * size, 2)} points` : formatNumber(size, 3));
  const off = Math.abs(mean - value);
  const differs = `Differs: ${gap(off)} ${mean > value ? 'higher' : 'lower'}`;
  return cells(text(mean), off <= within + 1e-12 ? `${AGREES} within ${gap(within)}` : differs);
}

/** For a kind that has rows, what a paper would plot: a trial's first chart along them. */
async function curveOf(sweep: SavedRun<PlannedSweep>, { number, values, seed }: Trial): Promise<Panel[]> {
  const kind = kindNamed(sweep.config.base.kind);
  if (!kind.replay) return [];
  try {
    const trial = openRun(new RunFolder(sweep.folder.file(trialFolderName(number))));
    const { sections } = await kind.view(trial, { controls: {} });
    const chart = sections
      .flatMap(({ panels }) => panels)
      .find((panel) => panel.type === 'chart' && panel.followsStream);
    if (chart?.type !== 'chart') return [];
    const title = `${chart.title}: ${settingText([...Object.keys(sweep.config.vary), 'seed'], [...values, seed])}`;
    return [{ ...chart, id: `curve-${number}`, title, width: 'half', followsStream: false }];
  } catch (error) {
    // A trial that has failed or is gone has no curve, and the table still stands.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The published values that the config lists, each beside the mean over the seeds. It leads the sweep's view. */
export async function publishedView(sweep: SavedRun<PlannedSweep>, trials: Trial[]): Promise<RunView> {
  const { published = [], paper, vary, seeds, base } = sweep.config;
  const keys = Object.keys(vary);
  const numbers = [...new Set(published.flatMap(({ metric, above }) => [metric, above ?? metric]))];
  const results = await sweep.table(RESULTS_FILE, { numbers });
  const settings = groupBy(trials, ({ values }) => values).filter(
    (group) =>
      group.length === seeds.length &&
      group.every(({ status, number }) => status !== 'running' && number <= results.length),
  );

  const outcomes: string[] = [];
  const rows = published.flatMap((entry): TableRow[] => {
    const { label, isShare } = kindNamed(base.kind).describeMetric(entry.metric);
    const matching = settings.filter(([{ values }]) =>
      Object.entries(entry.where).every(
        ([key, value]) => JSON.stringify(values[keys.indexOf(key)]) === JSON.stringify(value),
      ),
    );
    // A key that the user has come to vary gives a row for each of its values, and not a mean over them.
    const open = keys.filter((key) => !(key in entry.where));
    const name = entry.label ?? label;
    if (matching.length === 0) {
      return [
        { cells: [name, null, null, null, sweep.record.status === 'running' ? 'Under way' : 'Not run'] },
      ];
    }
    return matching.map((group) => {
      const setting = settingText(
        open,
        open.map((key) => group[0].values[keys.indexOf(key)]),
      );
      const cells = compare(entry, group, results, isShare);
      const agrees = cells[3].startsWith(AGREES);
      outcomes.push(agrees ? '' : name);
      if (entry.note && !agrees) cells[3] += `. ${entry.note}`;
      return {
        cells: [setting ? `${name} (${setting})` : name, ...cells],
        tone: agrees ? undefined : 'bad',
        runId: `${sweep.id}/${trialFolderName(group[0].number)}`,
      };
    });
  });

  const curves = await Promise.all(settings.slice(0, MOST_CURVES).map(([first]) => curveOf(sweep, first)));
  const differing = outcomes.filter(Boolean).length;
  const footnote = published.some(({ fromFigure }) => fromFigure) ? ' † Read off a figure.' : '';
  return {
    verdict: {
      tone: outcomes.length > 0 && differing === 0 ? 'good' : 'neutral',
      text:
        outcomes.length === 0
          ? 'Nothing can be held against the published values yet.'
          : `Over ${formatCount(seeds.length, 'seed')}, ${outcomes.length - differing} of ${formatCount(outcomes.length, 'result')} ` +
            `${sweep.record.status === 'finished' ? '' : 'so far '}came out as published.${differing > 0 ? ' The table marks what differs.' : ''}`,
    },
    figures: [],
    sections: [
      {
        id: 'published',
        panels: [
          {
            ...{ type: 'table', id: 'published', title: 'Published and measured', rows },
            help: `${paper ?? ''}${footnote} Click a row to see its first run.`.trim(),
            columns: [
              { title: 'Result' },
              ...['Published', 'Measured', 'Each seed'].map(numericColumn),
              { title: 'Outcome' },
            ],
          },
          ...curves.flat(),
        ],
      },
    ],
  };
}
