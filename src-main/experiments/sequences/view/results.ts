import { formatPercent } from '../../../common/format';
import { RESULTS_FILE } from '../../../runs/run-folder';
import type { SavedRun } from '../../../runner/kind';
import type { Section, TablePanel, TableRow } from '../../../views/panels';
import { spell } from '../wording';
import { MAX_TABLE_ROWS, cutNote } from './set-panel';

export interface StepResult {
  input: string;
  actual: string;
  /** Empty when the memory expected nothing. */
  predicted: string;
  sources: string;
  baseline: string;
  hit: boolean;
  baselineHit: boolean;
  determined: boolean;
  tied: number;
  context: number;
}

export interface TestResult {
  name: string;
  steps: StepResult[];
}

const COLUMNS = {
  texts: ['test', 'input', 'actual', 'predicted', 'sources', 'baseline'],
  numbers: ['position', 'hit', 'baseline_hit', 'determined', 'tied', 'context'],
};
const MAX_CHOICES = 200;

export async function readResults(run: SavedRun): Promise<TestResult[]> {
  const table = await run.table(RESULTS_FILE, COLUMNS);
  const [test, input, actual, predicted, sources, baseline] = COLUMNS.texts.map((name) => table.texts(name));
  const [position, hit, baselineHit, determined, tied, context] = COLUMNS.numbers.map((name) =>
    table.numbers(name),
  );
  const tests: TestResult[] = [];
  for (let at = 0; at < table.length; at++) {
    if (at === 0 || position[at] === 0) tests.push({ name: test[at], steps: [] });
    tests[tests.length - 1].steps.push({
      input: input[at],
      actual: actual[at],
      predicted: predicted[at],
      sources: sources[at],
      baseline: baseline[at],
      hit: hit[at] === 1,
      baselineHit: baselineHit[at] === 1,
      determined: determined[at] === 1,
      tied: tied[at],
      context: context[at],
    });
  }
  return tests;
}

export const countOf = (steps: StepResult[], test: (step: StepResult) => unknown) =>
  steps.filter(test).length;

export function testsTable(tests: TestResult[]): TablePanel {
  const rows = tests.slice(0, MAX_TABLE_ROWS).map(({ name, steps }): TableRow => {
    const hits = countOf(steps, (step) => step.hit);
    const baselineHits = countOf(steps, (step) => step.baselineHit);
    const fragment = spell([steps[0].input, ...steps.map((step) => step.actual)], 12);
    return {
      cells: [
        ...[name, fragment, `${hits} of ${steps.length}`],
        ...[hits, baselineHits].map((count) => formatPercent(count / steps.length)),
      ],
      tone: hits === steps.length ? 'good' : hits < baselineHits ? 'bad' : 'neutral',
    };
  });
  return {
    type: 'table',
    id: 'tests',
    title: 'Accuracy by test',
    help: `Green marks a test without a miss, red one below the baseline.${cutNote(tests.length)}`,
    columns: [
      { title: 'Test' },
      { title: 'Fragment' },
      ...['Right', 'Accuracy', 'Longest suffix'].map((title) => ({ title, numeric: true })),
    ],
    rows,
    empty: 'The tests run when training has ended.',
  };
}

function outcomeOf({ predicted, hit, tied }: StepResult): string {
  if (predicted === '') return 'Never seen';
  return `${hit ? 'Right' : 'Wrong'}${tied > 0 ? `, tie of ${tied}` : ''}`;
}

export function stepsSection(tests: TestResult[], wanted: unknown): Section {
  const choices = [
    { value: 'all', label: 'All steps' },
    { value: 'misses', label: 'Misses only' },
    ...tests.slice(0, MAX_CHOICES).map(({ name }, at) => ({ value: String(at), label: name })),
  ];
  const value = choices.find((choice) => choice.value === String(wanted))?.value ?? 'all';
  const shown = tests
    .filter((_, at) => value === 'all' || value === 'misses' || value === String(at))
    .flatMap(({ name, steps }) => steps.map((step) => ({ name, step })))
    .filter(({ step }) => value !== 'misses' || !step.hit);
  const rows = shown.slice(0, MAX_TABLE_ROWS).map(({ name, step }): TableRow => {
    const { input, context, sources, predicted, actual, baseline, hit } = step;
    return {
      cells: [
        name,
        input,
        sources || '–',
        predicted || '–',
        actual,
        outcomeOf(step),
        baseline || '–',
        context,
      ],
      tone: hit ? 'good' : 'bad',
    };
  });
  const titles = [
    'Test',
    'Input',
    'Candidates (their sequences)',
    'Predicted',
    'Actual',
    'Outcome',
    'Longest suffix',
  ];
  const table: TablePanel = {
    type: 'table',
    id: 'steps',
    title: 'Every prediction',
    help: `Candidates are read from the predictive cells, commonest first. Context is how many elements they rest on.${cutNote(shown.length)}`,
    columns: [...titles.map((title) => ({ title })), { title: 'Context', numeric: true }],
    rows,
    empty: 'There are no misses.',
  };
  return {
    id: 'steps',
    title: 'Step by step',
    controls: [{ type: 'choice', id: 'steps', label: 'Show', value, choices }],
    panels: [table],
  };
}
