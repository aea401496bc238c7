import { toDecimals } from '../../common/statistics';
import type { Point, TouchedObject } from '../../models/object-learner/recogniser';
import type { ObjectsConfig } from './schema';

/** Takes each sensor's point for each touch, and gives the objects that still fit after each touch. */
export type Observer = (touches: Point[][]) => Generator<number[]>;

/** Looks the touches up in the objects themselves, and knows just what the sensors know: the best that can be done. */
export function idealObserver(objects: TouchedObject[], { locations, grid }: ObjectsConfig): Observer {
  const rounded = (value: number) =>
    locations === 'grid' ? toDecimals(value / (grid.scale ?? 1), 6) : value;
  const placeOf = (x: number, y: number) => `${rounded(x)} ${rounded(y)}`;
  const featuresAt = objects.map(
    ({ points }) => new Map(points.map(({ x, y, feature }) => [placeOf(x, y), feature])),
  );

  /** Each candidate is an object, with its offset from the one being touched. */
  const firstGuesses = (first: Point) =>
    objects.flatMap(({ points }, object) =>
      locations === 'given'
        ? [{ object, dx: 0, dy: 0 }]
        : points
            .filter(({ feature }) => feature === first.feature)
            .map(({ x, y }) => ({ object, dx: x - first.x, dy: y - first.y })),
    );

  return function* (touches) {
    let guesses = touches[0].map(firstGuesses);
    for (const points of touches) {
      guesses = points.map(({ x, y, feature }, sensor) =>
        guesses[sensor].filter(
          ({ object, dx, dy }) => featuresAt[object].get(placeOf(x + dx, y + dy)) === feature,
        ),
      );
      const fitting = guesses.map((own) => new Set(own.map(({ object }) => object)));
      yield [...fitting[0]].filter((object) => fitting.every((set) => set.has(object)));
    }
  };
}

/** Knows which features each object has, but not where. */
export function bagOfFeatures(objects: TouchedObject[]): Observer {
  const bags = objects.map(({ points }) => new Set(points.map(({ feature }) => feature)));
  return function* (touches) {
    let fitting = [...objects.keys()];
    for (const points of touches) {
      yield (fitting = fitting.filter((object) => points.every(({ feature }) => bags[object].has(feature))));
    }
  };
}

/** How many touches it takes to be left with one object. Null if it never is. */
export function touchesNeeded(observer: Observer, touches: Point[][]): number | null {
  let count = 0;
  for (const fitting of observer(touches)) {
    count++;
    if (fitting.length === 1) return count;
  }
  return null;
}
