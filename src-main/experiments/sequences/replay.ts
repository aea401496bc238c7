import { demand } from '../../htm/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import { COLOURS } from '../charts/palette';
import { streamChart } from '../charts/stream-chart';
import { formatCount, formatNumber } from '../format';
import { categoryDistribution } from '../inspect/distribution-chart';
import type { Frame, Outcome } from '../inspect/frame';
import type { Sighting } from '../inspect/lookalikes';
import { observeStep, tellingColumn } from '../inspect/observe-step';
import { DIFFERS_FROM_RESULTS, type Outline, type Place, type Replay } from '../inspect/replay';
import type { SavedRun } from '../kind';
import type { ChartPanel } from '../panels';
import type { SequencesConfig } from './schema';
import { openTrainedModel, type TestStep, type TrainedModel } from './trained-model';
import { listSome } from './wording';

const STREAM = { key: 'tests', name: 'Tests' };
const MOST_CONTEXT_SHOWN = 3;
const MOST_MISSES_MARKED = 2000;

export const replaySequences = async (run: SavedRun<SequencesConfig>): Promise<Replay> => new TestReplay(run);

/** A row is a line of results.csv. The model learns nothing from the tests, so any row is reached from a reset. */
class TestReplay implements Replay {
  private trained?: TrainedModel;
  private vocabulary: Sighting[] = [];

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
    demand(
      row < results.length,
      `There is no row ${formatNumber(row)}: the run has ${formatCount(results.length, 'row')}.`,
    );
    const { model, seek } = this.open();
    const { memory, pooler, encoder } = model;
    const step = seek(row);
    const { test, position, context, candidates } = step;
    const element = test.data[position];

    // Where the context breaks, the memory starts again from a later element. The step that broke it is the one shown.
    const before = position > 0 ? seek(row - 1).context : [];
    const rewind = () => {
      memory.reset();
      for (const earlier of before) memory.compute(model.columnsOf(earlier), false);
    };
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
      sightings: this.vocabulary,
      step: () => ({
        columns: take(),
        bits: encoder.encode(model.config.encoder.type === 'scalar' ? Number(element) : element),
      }),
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
      outcomes: [this.prediction(step)],
      warnings: agrees ? [] : [DIFFERS_FROM_RESULTS],
    };
  }

  private results() {
    return this.run.table(RESULTS_FILE, { numbers: ['context', 'hit'] });
  }

  private open(): TrainedModel {
    if (this.trained) return this.trained;
    const trained = openTrainedModel(this.run);
    const { model } = trained;
    this.vocabulary = [...model.vocabulary.keys()].map((element) => ({
      columns: model.columnsOf(element).clone().indices,
      describe: () => ({ text: element }),
    }));
    return (this.trained = trained);
  }

  private prediction({ test, position, context, candidates }: TestStep): Outcome {
    const actual = test.data[position + 1];
    const best = candidates.at(0);
    const sources = best && `From ${listSome(this.open().model.sourcesOf(best), 3)}.`;
    return {
      label: 'Next element',
      title: 'Prediction',
      help: `What follows a context of ${formatCount(context.length, 'element')}.`,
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
