import { assertInput } from '../../common/errors';
import { formatCount, formatNumber, listSome } from '../../common/format';
import type { Sequence } from '../../models/sequence-learner/contexts';
import { Recall } from '../../models/sequence-learner/recall';
import type { Candidate, SequenceModel } from '../../models/sequence-learner/sequence-model';
import type { SavedRun } from '../../runner/kind';
import { DIFFERS_FROM_RESULTS, type Outline, type Place, type Replay } from '../../runner/replay';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Observation } from '../../tools/inspector/lookalikes';
import { observeStep, tellingColumn } from '../../tools/inspector/observe-step';
import { categoryDistribution } from '../../views/charts/distribution-chart';
import { COLOURS } from '../../views/charts/palette';
import { streamChart } from '../../views/charts/stream-chart';
import type { Frame, Outcome } from '../../views/frame';
import type { ChartPanel } from '../../views/panels';
import type { SequencesConfig } from './schema';
import { readSavedSets } from './sequence-sets';
import { openTrainedModel } from './trained-model';

const STREAM = { key: 'tests', name: 'Tests' };
const MOST_CONTEXT_SHOWN = 3;
const MOST_MISSES_MARKED = 2000;

interface Trained {
  model: SequenceModel;
  /** For each line of results.csv, the element that the model has just seen. */
  lines: { test: Sequence; position: number }[];
}

export const replaySequences = async (run: SavedRun<SequencesConfig>): Promise<Replay> => new TestReplay(run);

/** A row is a line of results.csv. The model learns nothing from the tests, so any row is reached from a reset. */
class TestReplay implements Replay {
  private trained?: Trained;
  private vocabulary: Observation[] = [];

  constructor(private readonly run: SavedRun<SequencesConfig>) {}

  async outline(): Promise<Outline> {
    const results = await this.results();
    return {
      rows: results.length,
      streams: [STREAM],
      timeline: timeline(results.numbers('context'), results.numbers('hit')),
    };
  }

  async frame({ row, column }: Place): Promise<Frame> {
    const results = await this.results();
    assertInput(
      row < results.length,
      `There is no row ${formatNumber(row)}: the run has ${formatCount(results.length, 'row')}.`,
    );
    const { model, lines } = this.open();
    assertInput(row < lines.length, 'results.csv has more lines than the tests have steps.');
    const { memory, region } = model;
    const { pooler, encoder } = region;
    const { test, position } = lines[row];
    const element = test.data[position];

    // The line before says how long a context the memory held, which saves feeding it the whole test.
    const heldBefore = Math.max(1, results.numbers('context')[row - 1] || 0);
    const before = test.data.slice(Math.max(0, position - heldBefore), position);
    const rewind = () => {
      const recall = new Recall(model);
      recall.context.push(...before);
      for (const earlier of before) memory.compute(model.columnsOf(earlier), false);
      return recall;
    };
    const recall = rewind();
    const candidates = recall.feed(element);
    const { context } = recall;

    // Where the context breaks, the memory starts again from a later element. The step that broke it is the one shown.
    const take = () => {
      const columns = model.columnsOf(element);
      memory.compute(columns, false);
      return columns;
    };
    rewind();
    const chosen = column ?? tellingColumn(memory, take());
    rewind();
    const detail = observeStep({
      memory,
      pooler,
      poolerLearns: false,
      inputSize: encoder.size,
      column: Math.min(chosen, memory.columnCount - 1),
      observations: this.vocabulary,
      step: () => ({ columns: take(), bits: region.encoding }),
    });

    const hit = Number(candidates.at(0)?.element === test.data[position + 1]);
    const held = candidates.length > 0 ? context.length : 0;
    const agrees = hit === results.numbers('hit')[row] && held === results.numbers('context')[row];
    return {
      ...detail,
      row,
      caption: `${position + 1} of ${test.data.length} · ${test.name}`,
      stream: STREAM.key,
      fields: [{ name: 'element', value: element, offset: 0, width: encoder.size }],
      previous: position > 0 ? { row: row - 1, text: latest(before) } : undefined,
      outcomes: [prediction(model, candidates, context.length, test.data[position + 1])],
      warnings: agrees ? [] : [DIFFERS_FROM_RESULTS],
    };
  }

  private results() {
    return this.run.table(RESULTS_FILE, { numbers: ['context', 'hit'] });
  }

  private open(): Trained {
    if (this.trained) return this.trained;
    const model = openTrainedModel(this.run);
    const { tests } = readSavedSets(this.run.folder);
    const lines = tests.flatMap((test) => test.data.slice(1).map((_, position) => ({ test, position })));
    this.vocabulary = [...model.vocabulary.keys()].map((element) => ({
      columns: model.columnsOf(element).clone().indices,
      describe: () => ({ text: element }),
    }));
    return (this.trained = { model, lines });
  }
}

function prediction(model: SequenceModel, candidates: Candidate[], held: number, actual: string): Outcome {
  const best = candidates.at(0);
  const sources = best && `From ${listSome(model.sourcesOf(best), 3)}.`;
  return {
    label: 'Next element',
    title: 'Prediction',
    help: `What follows a context of ${formatCount(held, 'element')}.`,
    figures: [
      { label: 'Predicted', value: best?.element ?? 'nothing', help: sources },
      { label: 'Actual', value: actual },
    ],
    chart: categoryDistribution(
      'Columns predicted, %',
      candidates.map(({ element }) => element),
      candidates.map(({ share }) => share),
      actual,
    ),
  };
}

function latest(elements: readonly string[]): string {
  return (elements.length > MOST_CONTEXT_SHOWN ? '… ' : '') + elements.slice(-MOST_CONTEXT_SHOWN).join(' → ');
}

function timeline(contexts: Float64Array, hits: Float64Array): ChartPanel {
  const rows = contexts.map((_, row) => row);
  const misses = [...rows].filter((row) => hits[row] === 0).slice(0, MOST_MISSES_MARKED);
  return streamChart({
    id: 'context',
    title: 'Context held',
    help: 'How many elements the memory had in mind on each row. A dot is a wrong prediction.',
    axis: { type: 'row', x: rows },
    unit: 'Elements',
    lines: [{ name: 'Context', values: contexts, colour: COLOURS.blue }],
    extraSeries: [
      {
        type: 'scatter',
        name: 'Wrong',
        color: COLOURS.red,
        symbolSize: 6,
        data: misses.map((row) => [row, contexts[row], row]),
      },
    ],
  });
}
