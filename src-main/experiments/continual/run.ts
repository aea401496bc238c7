import { toDecimals } from '../../common/statistics';
import type { RunContext } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import { milestones, runningAccuracy } from './accuracy';
import { StreamLearner, endingScore } from './learner';
import { Ngram } from './ngram';
import type { ContinualConfig } from './schema';
import { generateStream } from './stream';

const COLUMNS = [
  'row',
  'symbol',
  'role',
  'predicted',
  'score',
  'accuracy',
  'one_cell_accuracy',
  'ngram_accuracy',
];

/** It keeps no checkpoints: one would outweigh the results many times, and a run takes seconds. */
export async function runContinual(config: ContinualConfig, context: RunContext): Promise<void> {
  const { baselines, score: method, top = 1 } = config;
  const results = context.table(RESULTS_FILE, COLUMNS);
  const stream = generateStream(config);
  const learner = new StreamLearner(config, stream);
  const oneCell = baselines.oneCell
    ? new StreamLearner({ ...config, memory: { ...config.memory, cellsPerColumn: 1 } }, stream)
    : undefined;
  const ngram = new Ngram(baselines.ngramOrder ?? 1, baselines.ngramMemory);
  const [ofMemory, ofOneCell, ofNgram] = [0, 1, 2].map(() => runningAccuracy(method));
  const curve: number[] = [];
  const metrics = () => ({
    accuracy: ofMemory(null),
    oneCellAccuracy: oneCell ? ofOneCell(null) : null,
    ngramAccuracy: ofNgram(null),
    ...milestones(curve, config),
    segments: learner.memory.segmentCount,
  });

  stream.forEach((element, index) => {
    context.throwIfStopped();
    const { symbols, score } = learner.step({ index });
    const guesses = ngram.predict(top);
    ngram.learn(element.symbol);
    curve.push(ofMemory(score));
    results.write([
      ...[
        index,
        element.symbol,
        element.role,
        symbols.join('|'),
        score && toDecimals(score, 4),
        curve[index],
      ],
      oneCell ? ofOneCell(oneCell.step({ index }).score) : null,
      ofNgram(method === 'endings' ? endingScore(guesses, element) : Number(guesses[0] === element.symbol)),
    ]);
    context.progress({ done: index + 1, total: stream.length, unit: 'elements' }, metrics);
  });
  context.record({ metrics: metrics() });
}
