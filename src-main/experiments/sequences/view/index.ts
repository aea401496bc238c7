import { InputError } from '../../../common/errors';
import type { SavedRun } from '../../../runner/kind';
import type { RunView, Section, TablePanel, ViewRequest } from '../../../views/panels';
import { MODEL_FILE, NEWBORN_FILE } from '../run-files';
import type { SequencesConfig } from '../schema';
import { hasSavedSets, readSavedSets } from '../sequence-sets';
import { keptModel } from '../trained-model';
import { contextChart, modelSection, newbornChart, trainingChart } from './charts';
import { readResults, stepsSection, testsTable } from './results';
import { setPanel } from './set-panel';
import { figuresOf, verdictOf } from './summary';
import { trySection } from './try-fragment';

type Run = SavedRun<SequencesConfig>;

/** The parts that need the saved sets or the model. If those are damaged, the results still show. */
function unlessDamaged(id: string, title: string, make: () => Section): Section {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const notice: TablePanel = { type: 'table', id, title, columns: [], rows: [], empty: error.message };
    return { id, panels: [notice] };
  }
}

function fragmentSection(run: Run, { controls }: ViewRequest): Section {
  const model = keptModel(run);
  const suggestion = model.training.find(({ data }) => data.length > 1)?.data[0] ?? '';
  return trySection(model, String(controls.fragment ?? suggestion));
}

function dataSection({ folder, config }: Run): Section {
  return {
    id: 'data',
    title: 'Data',
    panels: [setPanel('training', readSavedSets(folder).training, config)],
  };
}

export async function sequencesView(run: Run, request: ViewRequest): Promise<RunView> {
  const { folder } = run;
  const tests = await readResults(run);
  const steps = tests.flatMap((test) => test.steps);
  const training = await trainingChart(run);
  const panels = [
    ...(tests.length > 0 ? [training, contextChart(tests)] : [{ ...training, width: 'full' as const }]),
    ...(folder.has(NEWBORN_FILE) ? [await newbornChart(run)] : []),
    testsTable(tests),
  ];
  const sections: Section[] = [{ id: 'accuracy', panels }];
  if (folder.has(MODEL_FILE))
    sections.push(unlessDamaged('try', 'Try a fragment', () => fragmentSection(run, request)));
  if (tests.length > 0) sections.push(stepsSection(tests, request.controls.steps));
  sections.push(await modelSection(run));
  if (hasSavedSets(folder))
    sections.push(unlessDamaged('data', 'Training sequences', () => dataSection(run)));
  return { verdict: verdictOf(run, steps), figures: figuresOf(run.record, steps), sections };
}
