import { assertInput } from '../../common/errors';
import { formatCount, formatNumber } from '../../common/format';
import type { TemporalMemoryState } from '../../htm/temporal-memory/state';
import { rowOf } from '../../models/stream';
import type { SavedRun } from '../../runner/kind';
import { DIFFERS_FROM_RESULTS, type Replay } from '../../runner/replay';
import { Checkpoints } from '../../runs/checkpoints';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Observation } from '../../tools/inspector/lookalikes';
import { observeStep } from '../../tools/inspector/observe-step';
import { Rewinder } from '../../tools/inspector/rewinder';
import { categoryDistribution } from '../../views/charts/distribution-chart';
import { StreamLearner, columnsOf } from './learner';
import type { ContinualConfig } from './schema';
import { generateStream } from './stream';

const STREAM = { key: 'stream', name: 'Stream' };
/** A snapshot is kept at most this many rows before the shown one, so that stepping back is quick. */
const SNAPSHOT_EVERY = 250;
const ROLES = {
  start: 'starts a sequence',
  middle: 'within a sequence',
  ending: 'ends a sequence',
  noise: 'between sequences',
};

/** The stream follows from the config, so any row is reached by learning it again. */
export async function replayContinual(run: SavedRun<ContinualConfig>): Promise<Replay> {
  const { config } = run;
  const stream = generateStream(config);
  const results = () => run.table(RESULTS_FILE, { numbers: ['score'] });
  const rewinder = new Rewinder({
    checkpoints: new Checkpoints(run.folder),
    create: () => new StreamLearner(config, stream),
    restore: (state) => new StreamLearner(config, stream, state as TemporalMemoryState),
    rowAt: (index) => rowOf(index, NaN, []),
  });

  return {
    outline: async () => ({ rows: (await results()).length, streams: [STREAM] }),

    async frame({ row, column }, deadline) {
      const scores = (await results()).numbers('score');
      const rows = Math.min(scores.length, stream.length);
      assertInput(
        row < rows,
        `There is no row ${formatNumber(row)}: the run has ${formatCount(rows, 'row')}.`,
      );
      const cursor = rewinder.keep(row - (row % SNAPSHOT_EVERY), deadline) && rewinder.seek(row, deadline);
      if (!cursor) return { reached: rewinder.reached };

      const { memory, alphabet } = cursor.model;
      const { symbol, role } = stream[row];
      const columns = columnsOf(symbol, config);
      const ranking = cursor.model.ranking(row);
      const right = columns.intersection(memory.predictedColumns);
      const telling = (
        2 * right.count >= columns.count
          ? right.toArray()
          : columns.toArray().filter((each) => !right.has(each))
      )[0];
      const observations = [...alphabet].map(([text, { indices }]): Observation => ({
        columns: indices,
        describe: () => ({ text }),
      }));
      let prediction = { symbols: [] as string[], score: null as number | null };
      const detail = observeStep({
        ...{ memory, observations, poolerLearns: false, inputSize: config.columns },
        column: Math.min(column ?? telling, config.columns - 1),
        step: () => {
          prediction = rewinder.step(cursor);
          return { columns, bits: columns };
        },
      });
      const { symbols, score } = prediction;
      const agrees = score === null ? Number.isNaN(scores[row]) : Math.abs(score - scores[row]) < 1e-3;
      return {
        ...{ ...detail, row, stream: STREAM.key, caption: `${symbol} · ${ROLES[role]}` },
        fields: [{ name: 'symbol', value: symbol, offset: 0, width: config.columns }],
        previous: row > 0 ? { row: row - 1, text: stream[row - 1].symbol } : undefined,
        outcomes: [
          {
            ...{
              label: 'This element',
              title: 'Prediction',
              help: 'What the memory expected, before it saw this element.',
            },
            figures: [
              { label: 'Predicted', value: symbols.join(' or ') || 'nothing' },
              { label: 'Actual', value: symbol },
            ],
            chart: categoryDistribution(
              'Columns predicted, %',
              ranking.map((each) => each.symbol),
              ranking.map(({ share }) => share),
              symbol,
            ),
          },
        ],
        warnings: agrees ? [] : [DIFFERS_FROM_RESULTS],
      };
    },
  };
}
