import { restoring } from '../../common/saved-state';
import { Random, deriveSeed } from '../../htm/random';
import { GridColumns, type GridState } from '../../models/object-learner/grid-columns';
import type { Reading, Recogniser, TouchedObject } from '../../models/object-learner/recogniser';
import { VotingColumns, type VotingState } from '../../models/object-learner/voting-columns';
import type { ObjectsConfig } from './schema';

/** For each touch, the number of the point that each sensor is on. */
export type Path = number[][];

export function createRecogniser(config: ObjectsConfig, state?: unknown): Recogniser {
  return restoring('network', () =>
    config.locations === 'grid'
      ? new GridColumns(config, state as GridState)
      : new VotingColumns(config, state as VotingState),
  );
}

export const mostTouches = ({ test, points }: ObjectsConfig) => test.touches ?? points;

/** One sensor makes shuffled tours, and never stays put. Several that are apart draw new points for each touch. */
export function testPath(config: ObjectsConfig, { points }: TouchedObject, object: number): Path {
  const random = new Random(deriveSeed(config.seed, `touches of ${object}`));
  const sensors = (pointOf: (sensor: number) => number) =>
    Array.from({ length: config.columns }, (_, at) => pointOf(at));
  const path: Path = [];
  while (path.length < mostTouches(config)) {
    const order = random.shuffle([...points.keys()]);
    if (config.columns > 1 && !config.test.samePoint) path.push(sensors((at) => order[at % order.length]));
    else if (order[0] !== path.at(-1)?.[0] || order.length === 1)
      path.push(...order.map((at) => sensors(() => at)));
  }
  return path.slice(0, mostTouches(config));
}

export const pointsAlong = (path: Path, { points }: TouchedObject) =>
  path.map((touch) => touch.map((at) => points[at]));

/** The readings along a path, as far as the test goes. */
export function followPath(
  network: Recogniser,
  object: TouchedObject,
  path: Path,
  pause?: () => void,
): Reading[] {
  network.reset();
  const readings: Reading[] = [];
  for (const points of pointsAlong(path, object)) {
    pause?.();
    readings.push(network.touch(points));
    if (network.answersOnce && readings.at(-1)?.settled) break;
  }
  return readings;
}

/** Grid cells that name the right object from the wrong point of it are wrong too. */
export const isRight = ({ answer, located = [] }: Reading, object: number, touch: number[]) =>
  answer === object && located.every((point, sensor) => point === undefined || point === touch[sensor]);

/** The touch from which the answer is settled and right for good. Null if there is none. */
export function recognisedAt(readings: Reading[], object: number, path: Path): number | null {
  const lastOpen = readings.findLastIndex(
    (reading, at) => !reading.settled || !isRight(reading, object, path[at]),
  );
  return lastOpen + 1 < readings.length ? lastOpen + 2 : null;
}
