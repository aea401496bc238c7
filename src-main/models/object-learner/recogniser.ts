import type { ColumnPoolerOptions } from '../../htm/column-pooler/options';
import type { PairMemoryOptions } from '../../htm/pair-memory/options';
import { Random, deriveSeed } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import { randomSdr } from '../../htm/sdr-sampling';

export interface Point {
  x: number;
  y: number;
  feature: string;
}

export interface TouchedObject {
  name: string;
  points: Point[];
}

type InputLayer = PairMemoryOptions & { featureBits: number };

export interface RecogniserSettings {
  seed: number;
  /** Cortical columns, each with a sensor of its own. */
  columns: number;
  trainingSteps: number;
  test: { steps: number; rule: 'settled' | 'overlap' };
  inputLayer: InputLayer & { locationBits: number; feedback: boolean };
  outputLayer: ColumnPoolerOptions;
  grid: { modules: number; cellsPerAxis: number; scale?: number };
  gridInputLayer: InputLayer;
}

/** What the columns make of the touches so far. Objects are numbered in the order of learning. */
export interface Reading {
  /** For each object, the share of its cells that are active. */
  support: number[];
  /** The objects that are still held possible. */
  candidates: number[];
  /** The object that it would name if asked now. */
  answer?: number;
  /** Whether that answer is clear enough to stop touching. */
  settled: boolean;
  /** For each column that knows where on the object its sensor is, that point's number. */
  located?: (number | undefined)[];
}

/** One column's cells after the last touch. They hold until the next. */
export interface ColumnActivity {
  input: { active: SDR; predicted: SDR; cellsPerColumn: number };
  /** The output layer, or each grid-cell module. `own` is the cells that were learned for what is being touched. */
  sheets: { active: SDR; own: readonly number[] }[];
}

export interface Recogniser {
  /** Whether the first settled answer is final. */
  readonly answersOnce: boolean;
  learn(object: TouchedObject): void;
  /** Lets go of the object. */
  reset(): void;
  /** Takes one point for each column. */
  touch(points: readonly Point[]): Reading;
  /** `points` are the numbers of the object's points that the sensors are on. */
  activity(object: number, points: readonly number[]): ColumnActivity[];
  save(): unknown;
}

/** Gives each name its own random bits, whatever the order in which names come. */
export function randomCodes(size: number, activeBits: number, seed: number): (name: string) => SDR {
  const codes = new Map<string, SDR>();
  return (name) => {
    const code = codes.get(name) ?? randomSdr(size, activeBits, new Random(deriveSeed(seed, name)));
    codes.set(name, code);
    return code;
  };
}

export const indicesWhere = (values: readonly number[], holds: (value: number, at: number) => boolean) =>
  [...values.keys()].filter((at) => holds(values[at], at));

export function countActive(cells: readonly number[], isActive: Uint8Array): number {
  let count = 0;
  for (const cell of cells) count += isActive[cell];
  return count;
}
