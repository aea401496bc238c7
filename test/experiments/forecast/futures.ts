import path from 'node:path';
import { expect } from 'vitest';
import { DAY } from '../../../src-main/common/time';
import kind from '../../../src-main/experiments/forecast';
import { planConfig, readResults } from '../../support/inline-run';
import { projectRoot } from '../../support/prerequisites';
import { START, forecast } from './tables';

export const caseFile = (name) => path.join(projectRoot, 'test', 'fixtures', 'forecasts', `${name}.csv`);
export const column = (rows, name) => rows.map((row) => Number(row[name]));
export const daily = (row) => START + row * DAY;
export const plan = async (data, more) => planConfig({ kind: 'forecast', data, ...more });

export async function futureOf(data, more = {}) {
  const result = await forecast(data, more);
  const future = readResults(result.run, 'future.csv');
  return {
    ...result,
    future,
    values: column(future, 'forecast'),
    view: () => kind.view(result.run, { controls: {} }),
  };
}

export function expectNear(values, expected, leeway) {
  expect(values.length).toBeGreaterThan(0);
  const wanted = (at) => (Array.isArray(expected) ? expected[at] : expected);
  expect(values.map((value, at) => (Math.abs(value - wanted(at)) <= leeway ? wanted(at) : value))).toEqual(
    values.map((_, at) => wanted(at)),
  );
}
