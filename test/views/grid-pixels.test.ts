import { expect, test } from 'vitest';
import { colourAt, gridPixels } from '../../src-main/views/charts/grid-pixels';

const scale = { colours: ['#000000', '#ff0000', '#ffffff'], min: -2, max: 2 };

test('colours blend along the scale and stop at its ends', () => {
  expect([-9, -1, 0, 1, 9].map((value) => colourAt(scale, value))).toEqual([
    [0, 0, 0],
    [128, 0, 0],
    [255, 0, 0],
    [255, 128, 128],
    [255, 255, 255],
  ]);
  expect(colourAt({ ...scale, max: -2 }, -2)).toEqual([0, 0, 0]);
});

test('with labels, a value is the index of its colour', () => {
  expect(colourAt({ ...scale, labels: ['off', 'on', 'predicted'] }, 1)).toEqual([255, 0, 0]);
});

test('cells become squares, and empty or absent ones stay transparent', () => {
  const { width, height, rgba } = gridPixels({ columns: 2, values: Float32Array.of(NaN, 0, 2) }, scale, 2);
  const [none, red, white] = [Array(4).fill(0), [255, 0, 0, 255], Array(4).fill(255)];
  const [upper, lower] = [
    [none, none, red, red],
    [white, white, none, none],
  ];
  expect([width, height]).toEqual([4, 4]);
  expect([...rgba]).toEqual([upper, upper, lower, lower].flat(2));
});
