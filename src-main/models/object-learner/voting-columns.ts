import { assertState, isCount } from '../../common/saved-state';
import { meanOf } from '../../common/statistics';
import { ColumnPooler, type ColumnPoolerState } from '../../htm/column-pooler/column-pooler';
import { resolveOptions } from '../../htm/column-pooler/options';
import { PairMemory, type PairMemoryState } from '../../htm/pair-memory/pair-memory';
import { deriveSeed } from '../../htm/random';
import {
  type ColumnActivity,
  type Point,
  type Reading,
  type Recogniser,
  type RecogniserSettings,
  type TouchedObject,
  countActive,
  indicesWhere,
  randomCodes,
} from './recogniser';

/** The paper's 30 and 60 of 40 cells: how many show that an object is held, and how many may be active beside it. */
const LEAST_SHARE = 0.75;
const MOST_ACTIVE_SHARE = 1.5;

export type VotingState = { input: PairMemoryState; output: ColumnPoolerState; objects: number[][] }[];

function createColumn(settings: RecogniserSettings, at: number, state?: VotingState[number]) {
  const { featureBits, locationBits, feedback, ...inputOptions } = settings.inputLayer;
  const seedOf = (part: string) => deriveSeed(settings.seed, `${part} ${at}`);
  const { cellCount } = resolveOptions(settings.outputLayer);
  const input = state
    ? PairMemory.restore(state.input)
    : new PairMemory({ ...inputOptions, apicalInputSize: cellCount, seed: seedOf('input') });
  const output = state
    ? ColumnPooler.restore(state.output)
    : new ColumnPooler({
        ...settings.outputLayer,
        inputWidth: input.cellCount,
        lateralInputWidths: new Array<number>(settings.columns - 1).fill(cellCount),
        seed: seedOf('output'),
      });
  const objects = state?.objects ?? [];
  const areCells = (cells: number[]) => cells.every((cell) => isCount(cell, cellCount));
  assertState(objects.every(areCells), 'column');
  return {
    ...{ input, output, objects },
    featureCode: randomCodes(input.options.columnCount, featureBits, seedOf('features')),
    locationCode: randomCodes(input.options.basalInputSize, locationBits, seedOf('locations')),
  };
}

/** The network of Hawkins, Ahmad and Cui (2017). Each sensor is told its location, and the output layers vote. */
export class VotingColumns implements Recogniser {
  readonly answersOnce = false;
  private readonly columns: ReturnType<typeof createColumn>[];

  constructor(
    private readonly settings: RecogniserSettings,
    state?: VotingState,
  ) {
    assertState(!state || state.length === settings.columns, 'network');
    this.columns = Array.from({ length: settings.columns }, (_, at) =>
      createColumn(settings, at, state?.[at]),
    );
  }

  learn({ points }: TouchedObject): void {
    this.reset();
    for (const point of points) {
      const everywhere = this.columns.map(() => point);
      for (let step = 0; step < this.settings.trainingSteps; step++) this.step(everywhere, true);
    }
    for (const { objects, output } of this.columns) objects.push(output.activeCells.toArray());
  }

  reset(): void {
    for (const { output } of this.columns) output.reset();
  }

  touch(points: readonly Point[]): Reading {
    // Once a step changes nothing, no further one would.
    for (let left = this.settings.test.steps; left > 0 && this.step(points, false);) left--;
    const { sdrSize } = this.columns[0].output.options;
    const shares = this.columns.map(({ objects, output }) => {
      const isActive = output.activeCells.toDense();
      return objects.map((cells) => countActive(cells, isActive) / sdrSize);
    });
    const support = shares[0].map((_, object) => meanOf(shares.map((ofColumn) => ofColumn[object])));

    if (this.settings.test.rule === 'overlap') {
      const most = Math.max(...support);
      const candidates = indicesWhere(support, (share) => share > 0 && share >= Math.min(most, LEAST_SHARE));
      const settled = candidates.length === 1;
      return { support, candidates, settled, answer: settled ? candidates[0] : undefined };
    }
    const candidates = indicesWhere(support, (_, at) =>
      shares.every((ofColumn) => ofColumn[at] >= LEAST_SHARE),
    );
    const mostActive = Math.max(...this.columns.map(({ output }) => output.activeCells.count));
    const answers = candidates.length === 1 && mostActive <= MOST_ACTIVE_SHARE * sdrSize;
    const settled = answers && mostActive <= sdrSize;
    return { support, candidates, settled, answer: answers ? candidates[0] : undefined };
  }

  activity(object: number): ColumnActivity[] {
    return this.columns.map(({ input, output, objects }) => ({
      input: {
        active: input.activeCells,
        predicted: input.correctlyPredictedCells,
        cellsPerColumn: input.options.cellsPerColumn,
      },
      sheets: [{ active: output.activeCells, own: objects[object] }],
    }));
  }

  save(): VotingState {
    return this.columns.map(({ input, output, objects }) => ({
      input: input.save(),
      output: output.save(),
      objects,
    }));
  }

  /** Feedback and votes take a step to arrive. Returns whether any output changed. */
  private step(points: readonly Point[], learn: boolean): boolean {
    const before = this.columns.map(({ output }) => output.activeCells.clone());
    this.columns.forEach(({ input, output, featureCode, locationCode }, at) => {
      const { x, y, feature } = points[at];
      const apicalInput = this.settings.inputLayer.feedback ? before[at] : undefined;
      input.compute(featureCode(feature), { basalInput: locationCode(`${x} ${y}`), apicalInput }, learn);
      const lateralInputs = before.filter((_, other) => other !== at);
      output.compute(
        input.activeCells,
        { lateralInputs, growthCandidates: input.correctlyPredictedCells },
        learn,
      );
    });
    return this.columns.some(
      ({ output: { activeCells } }, at) =>
        activeCells.overlap(before[at]) < Math.max(activeCells.count, before[at].count),
    );
  }
}
