import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import {
  DateEncoder,
  HashedScalarEncoder,
  MultiEncoder,
  ScalarEncoder,
} from '../../../src-main/htm/encoders';
import { SDR } from '../../../src-main/htm/sdr';
import { buildEncoder, completeEncoder } from '../../../src-main/models/region/encoders';
import { encoderChoices, readEncoder } from '../../../src-main/tools/workbench/encoder-choices';

let warn;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

test.each(encoderChoices())('the $type encoder warns of a mistyped option, and only then', ({ start }) => {
  expect(JSON.stringify(completeEncoder(start))).toBe(JSON.stringify(readEncoder(start)));
  const encoder = buildEncoder(completeEncoder(start), 0);
  const state = encoder.save();
  // Release 1.0.0 saved options that it did not use.
  const old = { ...state, options: { ...state.options, forced: true, seed: 0, Radius: 3 } };
  expect(encoder.constructor.restore(old).size).toBe(encoder.size);
  expect(warn).not.toHaveBeenCalled();

  const [name] = Object.keys(state.options).sort((a, b) => b.length - a.length);
  new encoder.constructor({ ...state.options, [`${name}x`]: 1 });
  expect(warn.mock.calls).toEqual([
    [`${encoder.constructor.name} ignores the option "${name}x". Did you mean "${name}"?`],
  ]);
});

test("the Go port's spellings mean the same", () => {
  const go = new ScalarEncoder({ Width: 21, MinVal: 1, MaxVal: 8, Radius: 1.5, Periodic: true });
  expect(go.save()).toEqual(new ScalarEncoder({ minval: 1, maxval: 8, radius: 1.5, periodic: true }).save());
  const date = new DateEncoder({ SeasonWidth: 3, TimeOfDayWidth: 5, TimeOfDayRadius: 2, WeekendRadius: 1 });
  expect(date.save()).toEqual(new DateEncoder({ season: 3, timeOfDay: [5, 2] }).save());
  expect(warn).not.toHaveBeenCalled();
});

const pair = { size: 10, encode: (value) => [value + 1, value] };
const withCustom = (encoder) =>
  new MultiEncoder([
    { field: 'a', encoder: new HashedScalarEncoder({ resolution: 1 }) },
    { field: 'b', encoder },
  ]);

test("a user's encoder gives indices or an SDR, and is not asked about a missing value", () => {
  for (const encoder of [pair, { size: 10, encode: (value) => new SDR(10, [value, value + 1]) }]) {
    expect(withCustom(encoder).encode({ b: 3 }).toArray()).toEqual([403, 404]);
    expect(withCustom(encoder).encode({ b: null }).count).toBe(0);
  }
});

test("a user's faulty encoder is refused, with its field", () => {
  expect(() => withCustom({ size: 10 })).toThrow('b: An encoder needs');
  expect(() => withCustom(pair).encode({ b: 9 })).toThrow(/^b: .*10/);
  expect(() => withCustom({ size: 10, encode: () => 3 }).encode({ b: 1 })).toThrow('b: encode must return');
});

test("restore asks for a user's encoder again", () => {
  const encoder = withCustom(pair);
  const restored = MultiEncoder.restore(encoder.save(), { b: pair });
  expect(restored.encode({ a: 1, b: 2 }).toArray()).toEqual(encoder.encode({ a: 1, b: 2 }).toArray());
  for (const custom of [undefined, { b: { ...pair, size: 11 } }]) {
    expect(() => MultiEncoder.restore(encoder.save(), custom)).toThrow(
      '"b" had an encoder of your own, of 10 bits',
    );
  }
});
