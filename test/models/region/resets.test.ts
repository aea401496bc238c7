import { expect, it } from 'vitest';
import '../../../src-main/experiments';
import { parseConfig } from '../../../src-main/runner/config/parse-config';
import { Region } from '../../../src-main/models/region/region';

it.each([1, 32])('stops bursting on a cycle with resets, with %i cells per column', (cellsPerColumn) => {
  const encoders = [{ type: 'hashedCategory', field: 'symbol' }];
  const { config } = parseConfig({
    kind: 'anomaly',
    data: 'unread.csv',
    encoders,
    memory: { cellsPerColumn },
  });
  const network = new Region(config, ['symbol']);
  const cycle = () => {
    network.reset();
    return [...'ABC'].map((symbol, index) => {
      network.step({ index, time: NaN, wallClock: NaN, zoneMinutes: NaN, values: [symbol] });
      return network.memory.anomaly;
    });
  };
  const scores = Array.from({ length: 300 }, cycle);
  expect([scores[0], scores.at(-1)]).toEqual([
    [1, 1, 1],
    [1, 0, 0],
  ]);
});
