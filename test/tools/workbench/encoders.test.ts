import { expect, test } from 'vitest';
import { buildEncoder, completeEncoder } from '../../../src-main/models/region/encoders';
import { encoderChoices } from '../../../src-main/tools/workbench/encoder-choices';
import { encoderView } from '../../../src-main/tools/workbench/encoder-view';
import ENCODERS from '../../../src-main/htm/encoders/table';

const choices = encoderChoices();
const startOf = (type) => choices.find((choice) => choice.type === type).start;
const viewOf = (type, values = {}, keys = {}) =>
  encoderView({ a: '', b: '', from: '', to: '', ...values, settings: { ...startOf(type), ...keys } });

test('every encoder is offered, with its form', () => {
  expect(choices.map(({ schema }) => schema.properties.type.const).sort()).toEqual(
    Object.keys(ENCODERS).sort(),
  );
});

test.each([
  ['scalar', '12.5', [12.5]],
  ['hashed', '-7', [-7]],
  ['rdse', '61', [50, 61]],
  ['log', '300', [300]],
  ['adaptive', '40', [0, 100, 40]],
  ['change', '3', [20, 23]],
  ['delta', '3', [20, 10, 20, 23]],
  ['date', '2024-01-06 14:30', [Date.UTC(2024, 0, 6, 14, 30)]],
  ['category', 'dog', ['dog']],
  ['hashedCategory', '<b>', ['<b>']],
  ['words', 'a cat', ['a cat']],
  ['simHash', 'a cat', ['a cat']],
  ['coordinate', '300, -4', [[300, -4]]],
  ['gridCell', '(3 4.5)', [[3, 4.5]]],
  ['geospatial', '13.4, 52.5', [{ latitude: 52.5, longitude: 13.4 }]],
  ['passThrough', '0000 1111 0000 1111', ['0000111100001111']],
])("%s gives %s the bits that an experiment's stream would", (type, a, stream) => {
  const encoder = buildEncoder(completeEncoder(startOf(type)), 0);
  const expected = stream.map((value) => encoder.encode(value).toDense()).at(-1);
  expect(viewOf(type, { a }).bits.grids[0].values).toEqual(expected);
});

test.each(choices.map(({ type }) => type))("%s: the heatmap's cell for A and B is their overlap", (type) => {
  const { heatmap, samples, a, b, bits } = viewOf(type);
  const shared = bits.grids[0].values.filter((on, bit) => on && bits.grids[2].values[bit]).length;
  expect(a.place).toBeLessThan(b.place);
  expect(heatmap.grids[0].values[a.place * samples.length + b.place]).toBe(shared);
  expect(viewOf(type, { a: a.text, b: b.text }).bits).toEqual(bits);
});

test('a range that wraps around leaves out its top, and its ends are alike', () => {
  const { samples, heatmap } = viewOf('scalar', {}, { periodic: true });
  expect(samples.at(-1)).toBe('99');
  expect(heatmap.grids[0].values[99]).toBe(39);
});

test('the samples reach both ends of any range', () => {
  for (const [minval, maxval] of [
    [0.123456, 0.7654321],
    [1e-6, 3e-6],
    [1e9, 1e9 + 1],
  ]) {
    for (const type of ['scalar', 'log']) {
      const { samples } = viewOf(type, {}, { minval, maxval });
      expect([samples.length, Number(samples[0]), Number(samples.at(-1))]).toEqual([101, minval, maxval]);
    }
  }
});

test.each(['coordinate', 'gridCell', 'geospatial'])(
  "%s: the map holds each place's overlap with A",
  (type) => {
    const a = viewOf(type).map.texts[500];
    const b = viewOf(type).map.texts[543];
    const { map, figures } = viewOf(type, { a, b });
    expect(map.cells).toEqual({ a: 500, b: 543 });
    expect(map.panel.grids[0].values[500]).toBe(map.panel.scale.max);
    expect(map.panel.grids[0].values[543]).toBe(parseInt(figures[0].value));
    expect(viewOf(type, { a: '100, 80' }).map.texts[840]).toBe('100, 80');
  },
);

test('a clipped value says so', () => {
  expect(viewOf('scalar', { a: '250' }).bits.grids[0].caption).toBe('A = 250 (clipped to the range)');
  expect(viewOf('category', { a: 'yak' }).bits.grids[0].caption).toBe('A = yak (not listed)');
});

test.each([
  ['scalar', {}, { w: 20 }, 'w: w must be odd'],
  ['scalar', {}, { minval: 'low' }, 'minval: Must be a number, not "low".'],
  ['scalar', { a: '1,5' }, {}, 'a: "1,5" is not a number.'],
  ['scalar', { b: '101' }, { clipInput: false }, /^b: .*101/],
  [
    'scalar',
    { from: '200', to: '300' },
    { clipInput: false },
    "to: The range lies outside the encoder's own.",
  ],
  ['hashed', { from: '5', to: '5' }, {}, 'to: The range must end above'],
  ['scalar', {}, { n: undefined, resolution: 0.0001 }, 'the most that is drawn is 100,000'],
  ['coordinate', { b: '1' }, {}, 'b: "1" is not a point.'],
  ['passThrough', { a: '01' }, {}, 'a: Expected 16 bits, not 2.'],
  ['date', { a: '2024-02-30' }, {}, 'a: "2024-02-30" is not a date.'],
])('%s names the field at fault: %j %j', (type, values, keys, message) => {
  expect(() => viewOf(type, values, keys)).toThrow(message);
});
