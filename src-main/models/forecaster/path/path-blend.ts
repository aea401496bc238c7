import { leader, weightedMean } from '../blend';
import { categoryMembers } from './category-members';
import { echoRemover } from './jumps';
import { numberMembers, reachOf } from './members';
import type { Member, Window } from './past';

/** Shorter paths are cut from one of this length, whose errors tell more. */
const SHORTEST = 12;
/** A member's error at one horizon also counts at its neighbours, by this much less per row, and at all by this share. */
const [NEIGHBOUR, OVERALL] = [0.6, 0.3];
/** Trials up to this far apart keep the last row's time of day. Others stay in place, so that few are ever made. */
const MOST_MOVING_STRIDE = 24;
const FEWEST_ROWS = 3;
/** A member that missed the last row by this many of its usual errors more than the best one has missed a change. */
const SURPRISE = 4;
const MOST_DOUBT = 10;

/** A path that was made from the first `end` values of the window, as it would have been made then. */
export interface Trial {
  end: number;
  path: Float64Array;
  /** Older ones count less. */
  weight: number;
}

const trialCount = (length: number) => Math.max(14, Math.min(48, Math.round(640 / length)));

/** How many rows a path of up to this length is made from, with its trials and theirs. */
export function rowsNeeded(horizon: number, seasons: readonly number[]): number {
  const length = Math.max(SHORTEST, horizon);
  return reachOf(seasons) + 2 * (trialCount(length) + 1) * length;
}

/**
 * Makes whole paths. Each member gives one, and at each horizon they are weighted by their errors in trials from
 * earlier rows. What is made from one row is kept for later calls, and depends on nothing after that row.
 */
export class PathBlend {
  readonly length: number;
  private readonly members: Member[];
  private readonly stride: number;
  private readonly count: number;
  /** By the series' place at which they begin. The members' paths lie end to end, with NaN for one that has none. */
  private readonly memberPaths = new Map<number, Float64Array>();
  private readonly paths = new Map<number, Float64Array>();

  constructor(
    horizon: number,
    seasons: number[],
    private readonly categorical: boolean,
  ) {
    this.length = Math.max(SHORTEST, horizon);
    this.members = (categorical ? categoryMembers : numberMembers)(seasons);
    this.count = trialCount(this.length);
    const period = seasons[0] <= this.length ? seasons[0] : 1;
    this.stride = period * Math.ceil(this.length / 4 / period);
  }

  /** The path after the window's last row, and its trials from the latest back. */
  forecast(window: Window): { path: Float64Array; trials: Trial[] } {
    const end = window.values.length;
    const oldest = window.start + end - (2 * this.count + 1) * this.stride;
    const isMoving = this.stride <= MOST_MOVING_STRIDE;
    for (const kept of [this.memberPaths, this.paths])
      for (const place of kept.keys())
        if (place < oldest || !(isMoving || place % this.stride === 0)) kept.delete(place);
    const trials = this.trialsBefore(window, end).map((trial) => ({
      ...trial,
      path: this.blend(window, trial.end),
    }));
    return { path: this.blend(window, end), trials };
  }

  private trialsBefore({ start }: Window, end: number): Omit<Trial, 'path'>[] {
    const { stride, count } = this;
    const trials = [];
    let from = end - (stride <= MOST_MOVING_STRIDE ? stride : 1 + ((start + end - 1) % stride));
    for (
      let weight = 1;
      trials.length < count && from >= FEWEST_ROWS;
      from -= stride, weight *= 1 - 1.4 / count
    )
      trials.push({ end: from, weight });
    return trials;
  }

  private pathsFrom(window: Window, end: number): Float64Array {
    const { length, members } = this;
    const kept = this.memberPaths.get(window.start + end);
    if (kept) return kept;
    const paths = new Float64Array(members.length * length);
    const removeEchoes = this.categorical ? undefined : echoRemover(window.values, end);
    members.forEach((member, at) => {
      const path = paths.subarray(at * length, (at + 1) * length);
      if (!member(window, end, path)) path.fill(NaN);
      else removeEchoes?.(path);
    });
    this.memberPaths.set(window.start + end, paths);
    return paths;
  }

  private blend(window: Window, end: number): Float64Array {
    const kept = this.paths.get(window.start + end);
    if (kept) return kept;
    const { length } = this;
    const size = this.members.length;
    const paths = this.pathsFrom(window, end);
    const { errors, weights } = this.errorsBefore(window, end);
    const doubts = this.doubts(window, end, (member) => errors[member * length] / weights);
    const [forecasts, errorsAt, path] = [size, size, length].map((each) => new Float64Array(each));
    for (let ahead = 0; ahead < length; ahead++) {
      for (let member = 0; member < size; member++) {
        forecasts[member] = paths[member * length + ahead];
        const error = errors[member * length + ahead] * doubts[member];
        // Among so many members the weights must be sharper: this makes their power 7.5.
        errorsAt[member] = error * Math.sqrt(error);
      }
      path[ahead] = this.categorical
        ? forecasts[leader(forecasts, errorsAt, 0, size)]
        : weightedMean(forecasts, errorsAt, 0, size);
    }
    this.paths.set(window.start + end, path);
    return path;
  }

  /** By how much to multiply each member's errors, after a change of level that its trials are too old to show. */
  private doubts(window: Window, end: number, usualError: (member: number) => number): number[] {
    if (this.categorical || end <= FEWEST_ROWS) return this.members.map(() => 1);
    const paths = this.pathsFrom(window, end - 1);
    const misses = this.members.map((_, member) =>
      Math.abs(paths[member * this.length] - window.values[end - 1]),
    );
    const least = Math.min(...misses.filter(Number.isFinite));
    return misses.map(
      (miss, member) =>
        Math.min(MOST_DOUBT, Math.max(1, miss / (least + SURPRISE * usualError(member)))) || 1,
    );
  }

  /** Each member's error by horizon, as far as it was known at `end`. Without a path it errs as the last value does. */
  private errorsBefore(window: Window, end: number): { errors: Float64Array; weights: number } {
    const { length } = this;
    const errors = new Float64Array(this.members.length * length);
    let weights = 0;
    for (const trial of this.trialsBefore(window, end)) {
      weights += trial.weight;
      this.addErrors(errors, window, trial, Math.min(length, end - trial.end));
    }
    this.members.forEach((_, member) => smooth(errors.subarray(member * length, (member + 1) * length)));
    return { errors, weights };
  }

  /** Of a trial's first `known` rows. */
  private addErrors(errors: Float64Array, window: Window, trial: Omit<Trial, 'path'>, known: number): void {
    const { length, categorical } = this;
    const { values, actuals } = window;
    const { end, weight } = trial;
    const paths = this.pathsFrom(window, end);
    for (let first = 0; first < errors.length; first += length) {
      const own = Number.isNaN(paths[first]) ? 0 : first;
      for (let ahead = 0; ahead < known; ahead++) {
        const error = Math.abs(paths[own + ahead] - values[end + ahead]);
        if (!Number.isNaN(actuals[end + ahead]))
          errors[first + ahead] += weight * (categorical ? Math.sign(error) : error);
      }
    }
  }
}

function smooth(errors: Float64Array): void {
  const own = errors.slice();
  let before = 0;
  let after = 0;
  let total = 0;
  for (let at = 0; at < own.length; at++) {
    errors[at] = before = before * NEIGHBOUR + own[at];
    total += own[at];
  }
  for (let at = own.length - 1; at >= 0; at--) {
    const near = ((errors[at] + after) * (1 - NEIGHBOUR)) / (1 + NEIGHBOUR);
    errors[at] = (1 - OVERALL) * near + (OVERALL * total) / own.length;
    after = (after + own[at]) * NEIGHBOUR;
  }
}
