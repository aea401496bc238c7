import { z } from 'zod';
import { formatCount, formatNumber } from '../../common/format';
import { matchCounts, usualUnionBits } from '../../htm/sdr-statistics';
import { chartOption, xAxis, yAxis } from '../../views/charts/chart-style';
import { COLOURS } from '../../views/charts/palette';
import type { Panel, RunView } from '../../views/panels';
import { formatRatio, log10Of, scientific } from './big-numbers';
import { MAX_COUNTED_BITS, readWhole } from './fields';
import { PAPER, publishedChances } from './published-chances';

const MAX_SIZE = 1_000_000;
const MAX_UNION = 10_000;
const MAX_POINTS = 100;
/** The chart of sizes has as many points as this many big steps allow. */
const STEPS_FOR_SIZES = 12_000;
const TABLE_DIGITS = 6;

export const capacityShape = {
  size: z.string(),
  activeBits: z.string(),
  threshold: z.string(),
  sample: z.string(),
  union: z.string(),
};
type CapacityFields = z.infer<z.ZodObject<typeof capacityShape>>;
type Sizes = Record<keyof CapacityFields, number>;

/** Something that random SDRs are matched against. */
interface Store {
  name: string;
  colour: string;
  bits: number;
  counts: bigint[];
}

function readSizes(fields: CapacityFields): Sizes {
  const size = readWhole('size', fields.size, 2, MAX_SIZE);
  const activeBits = readWhole('activeBits', fields.activeBits, 1, Math.min(size, MAX_COUNTED_BITS));
  return {
    size,
    activeBits,
    threshold: readWhole('threshold', fields.threshold, 1, activeBits),
    sample: readWhole('sample', fields.sample, 1, activeBits),
    union: readWhole('union', fields.union, 1, MAX_UNION),
  };
}

/** The axis holds exponents, since a double cannot hold the chances. */
const chanceAxis = () =>
  yAxis('Chance of a false match', {
    max: 0,
    minInterval: 1,
    nameGap: 60,
    axisLabel: { formatter: '1e{value}' },
  });

const exponentOf = (counts: bigint[], threshold: number) =>
  counts[threshold] === 0n ? null : Number((log10Of(counts[threshold]) - log10Of(counts[0])).toFixed(4));

const marker = (x: number) => ({
  silent: true,
  symbol: 'none',
  label: { show: false },
  lineStyle: { color: COLOURS.muted },
  data: [{ xAxis: x }],
});

const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

function thresholdChart(stores: Store[], thresholds: number[], { activeBits, threshold }: Sizes): Panel {
  return {
    type: 'chart',
    id: 'false-matches-by-threshold',
    title: 'A higher threshold, fewer false matches',
    help: "A false match is a random SDR that reaches the threshold by luck. A point's value is the power of ten.",
    height: 300,
    option: chartOption({
      xAxis: xAxis('Threshold (shared bits)', {
        max: activeBits,
        minInterval: 1,
        axisLine: { onZero: false },
      }),
      yAxis: chanceAxis(),
      series: stores.map(({ name, colour, counts }, at) => ({
        type: 'line',
        name,
        color: colour,
        showSymbol: false,
        markLine: at === 0 ? marker(threshold) : undefined,
        data: thresholds.map((shared) => [shared, exponentOf(counts, shared)]),
      })),
    }),
  };
}

function sizeChart({ size, activeBits, threshold }: Sizes): Panel {
  const steps = Math.max(3, Math.min(40, Math.floor(STEPS_FOR_SIZES / activeBits)));
  const largest = 2 * size;
  const sizes = Array.from({ length: steps + 1 }, (_, step) =>
    Math.round(activeBits * (largest / activeBits) ** (step / steps)),
  );
  const data = ascending([...sizes, size]).map((bits) => [
    bits,
    exponentOf(matchCounts(bits, activeBits, activeBits), threshold),
  ]);
  return {
    type: 'chart',
    id: 'false-matches-by-size',
    title: 'More bits, fewer false matches',
    help: `With ${formatCount(activeBits, 'active bit')} and a threshold of ${formatNumber(threshold)}. This is why SDRs are long and sparse.`,
    option: chartOption({
      xAxis: xAxis('Size (bits)', {
        max: largest,
        axisLine: { onZero: false },
        axisLabel: { showMaxLabel: false },
      }),
      yAxis: chanceAxis(),
      series: [
        {
          type: 'line',
          name: 'One SDR',
          color: COLOURS.blue,
          showSymbol: false,
          markLine: marker(size),
          data,
        },
      ],
    }),
  };
}

function tables(stores: Store[], thresholds: number[], { threshold }: Sizes): Panel[] {
  const exact = [
    ['Different SDRs', stores[0].counts[0]] as const,
    ...stores.map(
      ({ name, counts }) => [`Matching ${name[0].toLowerCase()}${name.slice(1)}`, counts[threshold]] as const,
    ),
  ];
  return [
    {
      type: 'table',
      id: 'exact-counts',
      title: 'To the last digit',
      help: 'Each chance is one of these counts divided by the first.',
      columns: [{ title: 'What' }, { title: 'Count' }],
      rows: exact.map(([name, count]) => ({ cells: [name, String(count)] })),
    },
    {
      type: 'table',
      id: 'false-match-chances',
      title: 'Chance of a false match, by threshold',
      columns: ['Threshold', ...stores.map(({ name }) => name)].map((title) => ({ title, numeric: true })),
      rows: thresholds.map((shared) => ({
        cells: [shared, ...stores.map(({ counts }) => scientific(counts[shared], counts[0], TABLE_DIGITS))],
      })),
    },
  ];
}

export function capacityView(fields: CapacityFields): { view: RunView } {
  const sizes = readSizes(fields);
  const { size, activeBits, threshold, sample, union } = sizes;
  const stores: Store[] = [
    { name: 'One SDR', colour: COLOURS.blue, bits: activeBits },
    { name: `A subsample of ${formatNumber(sample)}`, colour: COLOURS.green, bits: sample },
    {
      name: `A union of ${formatNumber(union)}`,
      colour: COLOURS.orange,
      bits: usualUnionBits(size, activeBits, union),
    },
  ].map((store) => ({ ...store, counts: matchCounts(size, activeBits, store.bits) }));
  const [whole, sampled, united] = stores;
  const chance = ({ counts }: Store) => formatRatio(counts[threshold], counts[0]);
  const steps = Math.min(activeBits, MAX_POINTS);
  const evenly = Array.from({ length: steps + 1 }, (_, step) => Math.round((step * activeBits) / steps));
  const thresholds = ascending([...evenly, threshold, sample]);
  const figures = [
    { label: 'Capacity', value: formatRatio(whole.counts[0]), help: 'Different SDRs in all.' },
    {
      label: 'False match: one SDR',
      value: chance(whole),
      help: `${formatNumber(activeBits - threshold)} of its bits may move.`,
    },
    {
      label: 'False match: subsample',
      value: chance(sampled),
      help:
        sample < threshold
          ? 'It has too few bits to ever match.'
          : `With only ${formatCount(sample, 'bit')} stored.`,
    },
    {
      label: 'False match: union',
      value: chance(united),
      help: `At its usual ${formatCount(united.bits, 'active bit')}.`,
    },
  ];
  const panels = [
    ...(sample === PAPER.sample && threshold === PAPER.threshold ? [publishedChances()] : []),
    thresholdChart(stores, thresholds, sizes),
    sizeChart(sizes),
    ...tables(stores, thresholds, sizes),
  ];
  return { view: { figures, sections: [{ id: 'capacity', panels }] } };
}
