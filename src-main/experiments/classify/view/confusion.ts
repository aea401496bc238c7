import { formatPercent, quote } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import type { Control, ControlValues, Section, TablePanel } from '../../../views/panels';
import type { Scores } from '../run-files';
import { openModel } from '../saved-model';
import type { ClassifyConfig } from '../schema';
import { classTallies } from '../scores';
import { recordPanels } from './records';

/** A larger matrix shows the classes with the most mistakes. */
const MOST_CLASSES = 16;

type Tested = NonNullable<NonNullable<Scores['variants']['alone']>['tested']>;

export function classTable(scores: Scores, { answers }: Tested): TablePanel {
  const titles = ['Training', 'Held out', 'Recall', 'Precision', 'F1'];
  return {
    type: 'table',
    id: 'by-class',
    title: 'By class',
    help: "Recall is the share of a class's records that were found. Precision is the share of its answers that were right.",
    columns: [{ title: 'Class' }, ...titles.map((title) => ({ title, numeric: true }))],
    rows: classTallies(scores, answers).map(({ held, given, right }, at) => ({
      cells: [
        scores.classes[at],
        scores.trainingCounts[at],
        held,
        ...[right / held, right / given, (2 * right) / (held + given)].map((share) =>
          formatPercent(share, 1),
        ),
      ],
    })),
  };
}

/** The matrix, and the records of the cell that is picked: at first, the commonest mistake. */
export function confusionSections(
  run: SavedRun<ClassifyConfig>,
  scores: Scores,
  tested: Tested,
  controls: ControlValues,
): Section[] {
  const { classes, actual } = scores;
  const { answers, confidences } = tested;
  const counts = new Map<number, number>();
  const cellOf = (row: number, column: number) => row * classes.length + column;
  actual.forEach((row, at) =>
    counts.set(cellOf(row, answers[at]), (counts.get(cellOf(row, answers[at])) ?? 0) + 1),
  );
  const isMistake = (cell: number) => cell % (classes.length + 1) !== 0;
  const [[usual]] = [...counts].sort(
    ([a, ofA], [b, ofB]) => Number(isMistake(b)) - Number(isMistake(a)) || ofB - ofA,
  );
  const chosen = (id: string, otherwise: number) =>
    classes.includes(String(controls[id])) ? classes.indexOf(String(controls[id])) : otherwise;
  const picked = [
    chosen('actual', Math.floor(usual / classes.length)),
    chosen('predicted', usual % classes.length),
  ];

  const tallies = classTallies(scores, answers);
  const mistakes = tallies.map(({ held, given, right }) => held + given - 2 * right);
  const shown = [...classes.keys()]
    .sort((a, b) => mistakes[b] - mistakes[a])
    .slice(0, MOST_CLASSES)
    .sort((a, b) => a - b);
  const some =
    shown.length < classes.length ? ` These are the ${shown.length} classes with the most mistakes.` : '';
  const countAt = (row: number, column: number) => counts.get(cellOf(row, column)) ?? 0;
  const matrix: TablePanel = {
    type: 'table',
    id: 'confusion',
    title: 'Confusion matrix',
    help: `Each row is a true class, and each column an answer.${some} Click a cell to see its records.`,
    columns: [{ title: 'True class' }, ...shown.map((at) => ({ title: classes[at], numeric: true }))],
    rows: shown.map((row) => ({
      cells: [classes[row], ...shown.map((column) => countAt(row, column))],
      cellLinks: [
        null,
        ...shown.map((column) => ({
          label: `${classes[row]} labelled ${classes[column]}`,
          controls: { actual: classes[row], predicted: classes[column] },
          tone: row === column ? ('good' as const) : ('bad' as const),
          // The root keeps a few mistakes visible beside many right answers.
          shade: Math.sqrt(countAt(row, column) / (tallies[row].held || 1)),
          picked: row === picked[0] && column === picked[1],
        })),
      ],
    })),
  };

  const choices = classes.map((name) => ({ value: name, label: name }));
  const pickers: Control[] = [
    { type: 'choice', id: 'actual', label: 'True class', value: classes[picked[0]], choices },
    { type: 'choice', id: 'predicted', label: 'Answer', value: classes[picked[1]], choices },
  ];
  const labelled = [...actual.keys()]
    .filter((at) => actual[at] === picked[0] && answers[at] === picked[1])
    .map((at) => ({ at, label: classes[answers[at]], confidence: confidences[at] }));
  const model = openModel(run);
  const title = `Records of ${quote(classes[picked[0]])} that were labelled ${quote(classes[picked[1]])}`;
  return [
    { id: 'confusion', title: 'Where it goes wrong', panels: [matrix] },
    {
      id: 'records',
      controls: pickers,
      panels: recordPanels(model, run.config, model.test, labelled, title),
    },
  ];
}
