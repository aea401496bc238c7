import { init } from 'echarts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxOf, boxPlot } from '../../src-main/views/charts/box-plot';

const labels = { id: 'boxes', title: 'Boxes', xName: 'Setting', yName: 'Error' };

function drawn(plot) {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 300 });
  chart.setOption(boxPlot({ ...labels, ...plot }).option);
  return chart;
}

test('a box has interpolated quartiles, and leaves out what is not a number', () => {
  expect(boxOf([10, 1, NaN, 3, 2])).toEqual({
    lowest: 1,
    lowerQuartile: 1.75,
    median: 2.5,
    upperQuartile: 4.75,
    highest: 10,
    mean: 4,
  });
  expect(boxOf([NaN])).toBeUndefined();
});

test('counted values give the box of the values written out', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(5), { maxLength: 8 }), (counts) => {
      const writtenOut = counts.flatMap((count, value) => Array(count).fill(value));
      expect(boxOf([...counts.keys()], counts)).toEqual(boxOf(writtenOut));
    }),
  );
});

test.each([1, 2, 3])('with %i groups, each mean is drawn on its own box', (count) => {
  const boxes = [undefined, boxOf([4, 5, 12])];
  const groups = Array.from({ length: count }, (_, at) => ({ name: `Group ${at}`, boxes }));
  const chart = drawn({ categories: ['a', 'b'], groups, markMeans: true });
  const layout = (series, item) => chart.getModel().getSeriesByIndex(series).getData().getItemLayout(item);
  for (let group = 0; group < count; group++) {
    const { ends } = layout(2 * group, 1);
    const [whiskerX] = ends[4];
    const heights = ends.map(([, y]) => chart.convertFromPixel({ yAxisIndex: 0 }, y));
    expect(Math.min(...heights)).toBeCloseTo(4);
    expect(Math.max(...heights)).toBeCloseTo(12);
    expect(Math.abs(layout(2 * group + 1, 0)[0] - whiskerX)).toBeLessThan(1);
  }
  chart.dispose();
});

test('the right axis shows the same heights in its own unit', () => {
  const groups = [{ name: 'Error', boxes: [boxOf([0.013, 0.022, 0.028])] }];
  const chart = drawn({ categories: ['a'], groups, rightAxis: { name: 'Bits', factor: 41 } });
  const height = (yAxisIndex, value) => chart.convertToPixel({ yAxisIndex }, value);
  expect(height(1, 0.022 * 41)).toBeCloseTo(height(0, 0.022));
  chart.dispose();
});
