import { assertState, isCount, loadState } from '../../common/saved-state';
import { meanOf } from '../../common/statistics';
import { type createSearchKernel, MOST_DIMENSIONS, VectorStore } from '../../htm/nearest/vector-store';
import { ShapeChannel } from './shape-channel';

/** A stretch is seen as its outline without its level, as that outline at a standard height, and as its steps. */
const [OUTLINE, FORM, ROUGHNESS, VIEWS] = [0, 1, 2, 3];
/** Recent stretches are neither compared with nor counted as usual for up to this many rows. */
const WAIT_ROWS = 256;
const FEWEST_USUAL_ROWS = 30;
const MEAN_READS = 1000;
/** Of the mean height. Without it, the form of a flat stretch would be its noise. */
const LEAST_HEIGHT = 0.1;

const blocks = new Float64Array(MOST_DIMENSIONS);
const vector = new Float32Array(MOST_DIMENSIONS);

/** The stretches of one length, each reduced to the means of at most 16 blocks of rows, and read once per block. */
export class ShapeScale {
  private readonly channels: ShapeChannel[];
  private readonly dimensions: number;
  private readonly blockRows: number;
  private readonly enoughReads: number;
  /** Later blocks weigh more, so that surprise rises as an anomaly begins and fades once it is over. */
  private readonly weights: number[];
  private readonly state;

  constructor(
    kernel: ReturnType<typeof createSearchKernel>,
    private readonly length: number,
    private readonly warmUp: number,
  ) {
    const dimensions = (this.dimensions = Math.min(length, MOST_DIMENSIONS));
    this.blockRows = length / dimensions;
    this.enoughReads = Math.max(FEWEST_USUAL_ROWS, length) / this.blockRows;
    const ramp = Array.from({ length: dimensions }, (_, at) => (at + 1) * (at + 1) * (at + 1));
    this.weights = ramp.map((square) => Math.sqrt(square / meanOf(ramp)));
    const longestWait = Math.max(2 * length, WAIT_ROWS) / this.blockRows;
    this.channels = Array.from(
      { length: VIEWS },
      () => new ShapeChannel(new VectorStore(kernel, dimensions), longestWait),
    );
    const ring = () => new Float64Array(longestWait + dimensions + 1);
    this.state = {
      ...{ rows: 0, valueSum: 0, stepSum: 0, meanHeight: 0, offered: 0 },
      ...{ values: ring(), steps: ring(), ends: ring() },
    };
  }

  get isReady(): boolean {
    return this.channels[OUTLINE].distances.count >= this.enoughReads;
  }

  get surprise(): number {
    const [outline, form, roughness] = this.channels;
    return (outline.state.surprise + form.state.surprise + roughness.state.surprise) / VIEWS;
  }

  /** The rows that the latest stretch spans up to `row`, and how many rows earlier the nearest outline ended. */
  match(row: number): { span: number; nearest: number } {
    const { ends, rows } = this.state;
    const latest = Math.floor(rows / this.blockRows) - 1;
    return {
      span: row - ends[(latest - this.dimensions) % ends.length],
      nearest: ends[latest % ends.length] - this.channels[OUTLINE].state.nearestEnd,
    };
  }

  /** `step` is the size of the change from the value before, and `row` counts missing values too. */
  add(value: number, step: number, row: number): void {
    const { state, blockRows, dimensions } = this;
    state.valueSum += value;
    state.stepSum += step;
    if (++state.rows % blockRows !== 0) return;
    const done = state.rows / blockRows;
    const at = (done - 1) % state.values.length;
    state.values[at] = state.valueSum / blockRows;
    state.steps[at] = state.stepSum / blockRows;
    state.ends[at] = row;
    state.valueSum = state.stepSum = 0;
    if (done >= dimensions) this.read(done - dimensions);
  }

  save() {
    return { ...structuredClone(this.state), channels: this.channels.map((channel) => channel.save()) };
  }

  load(saved: ReturnType<ShapeScale['save']>): void {
    const { state } = this;
    loadState(state, saved, 'detector');
    const waiting = Math.floor(state.rows / this.blockRows) - state.offered;
    assertState(isCount(state.offered) && isCount(waiting, state.values.length), 'detector');
    this.channels.forEach((channel, view) => channel.load(saved.channels?.[view]));
  }

  /** Stretches are numbered by their first block. */
  private read(latest: number): void {
    const { state, length, blockRows, channels } = this;
    const { rows } = state;
    const keptAfter = Math.ceil(Math.max(length, Math.min(WAIT_ROWS, rows / 2)) / blockRows);
    for (; state.offered <= latest - keptAfter; state.offered++) {
      const end = state.ends[(state.offered + this.dimensions - 1) % state.ends.length];
      for (let view = 0; view < VIEWS; view++) {
        if (!channels[view].wants(latest - 1 - state.offered)) continue;
        this.fillVector(state.offered, view);
        channels[view].keep(vector, end);
      }
    }
    const wait = Math.ceil(Math.max(length, Math.min(Math.max(2 * length, WAIT_ROWS), rows / 4)) / blockRows);
    const counts = rows > Math.max(length, this.warmUp / 4);
    for (let view = 0; view < VIEWS; view++) {
      const height = this.fillVector(latest, view);
      if (view === OUTLINE)
        state.meanHeight += (height - state.meanHeight) / Math.min(latest + 1, MEAN_READS);
      channels[view].read(vector, counts, wait, this.enoughReads);
    }
  }

  /** Returns the stretch's height, as a standard deviation, in the views without a level. */
  private fillVector(first: number, view: number): number {
    const { dimensions, state } = this;
    const ring = view === ROUGHNESS ? state.steps : state.values;
    const start = first % ring.length;
    let sum = 0;
    for (let i = 0, at = start; i < dimensions; i++, at = at + 1 < ring.length ? at + 1 : 0)
      sum += blocks[i] = ring[at];
    const level = view === ROUGHNESS ? 0 : sum / dimensions;
    let squares = 0;
    for (let i = 0; i < dimensions; i++) squares += (blocks[i] -= level) * blocks[i];
    const height = Math.sqrt(squares / dimensions);
    const unit = (view === FORM && height + LEAST_HEIGHT * state.meanHeight) || 1;
    for (let i = 0; i < dimensions; i++) vector[i] = (this.weights[i] * blocks[i]) / unit;
    return height;
  }
}
