import { z } from 'zod';
import { formatCount, formatNumber, formatPercent } from '../../common/format';
import { overlapMatrix } from '../../htm/sdr-statistics';
import { DAY } from '../../common/time';
import { DateEncoder } from '../../htm/encoders';
import { BIT_SCALE, bitRows } from '../../views/charts/bit-grid';
import { chartOption, xAxis, yAxis } from '../../views/charts/chart-style';
import { COLOURS, SEQUENTIAL_SCALE } from '../../views/charts/palette';
import type { Figure, GridPanel, Panel } from '../../views/panels';
import { bitmap, overlay, overlayScale } from './bitmaps';
import { readEncoder } from './encoder-choices';
import { probeEncoder, type Encoded, type EncoderProbe } from './encoder-probe';
import { MAX_DRAWN_BITS, inField } from './fields';
import { pointMap } from './point-map';
import { indicesText } from './sdr-text';
import { valueRange, type ValueRange } from './value-range';

const MAX_BITS_ACROSS = 1500;
const WEEKDAY_LABELS = { formatter: { year: '{ee}', month: '{ee}', day: '{ee}' } };
/** Where A and B stand until the user moves them, as shares of the range. */
const USUAL_PLACES: Partial<Record<ValueRange['kind'], { a: number; b: number }>> = {
  point: { a: 0.5, b: 0.58 },
  text: { a: 0.4, b: 0.5 },
};

const text = z.string().max(MAX_DRAWN_BITS);
/** Empty text leaves the choice to the playground. */
export const playgroundShape = { settings: z.unknown(), a: text, b: text, from: text, to: text };
export type Playground = z.infer<z.ZodObject<typeof playgroundShape>>;

/** The sample that is nearest to a value. */
function placeOf({ text: value }: Encoded, { samples }: EncoderProbe, range: ValueRange): number {
  const { position } = range;
  if (!position) return samples.findIndex((sample) => sample.text === value);
  const distances = samples.map((sample) => Math.abs(position(sample.text) - position(value)));
  return distances.indexOf(Math.min(...distances));
}

function bitsPanel(a: Encoded, b: Encoded, { note }: EncoderProbe, range: ValueRange): Panel {
  const clipped = range.kind === 'category' ? 'not listed' : 'clipped to the range';
  const caption = (name: string, value: Encoded) =>
    `${name} = ${value.text}${value.clipped ? ` (${clipped})` : ''}`;
  return {
    type: 'grids',
    id: 'bits',
    title: 'The bits of A and B',
    help: `An encoder turns a value into bits, so that values that mean much the same share some. ${note}`,
    grids: [
      bitmap(a.sdr.toDense(), caption('A', a)),
      bitmap(overlay(a.sdr, b.sdr), `${formatCount(a.sdr.overlap(b.sdr), 'bit')} shared`),
      bitmap(
        b.sdr.toDense().map((on) => 2 * on),
        caption('B', b),
      ),
    ],
    scale: overlayScale('A', 'B', 'Both'),
  };
}

function heatmapPanel({ samples, encoder, mostActive }: EncoderProbe, { kind }: ValueRange): GridPanel {
  const names = samples.map((sample) => sample.text);
  const overlaps = overlapMatrix(
    samples.map(({ sdr }) => sdr.toArray()),
    encoder.size,
  );
  const caption = `${kind === 'text' ? 'The same texts' : `${names[0]} to ${names.at(-1)}`}, down and across`;
  return {
    type: 'grids',
    id: 'similarity',
    title: 'Similarity across the range',
    help: 'The overlap of each pair. Pick one to compare it.',
    width: 'half',
    grids: [
      {
        caption,
        columns: names.length,
        values: Float32Array.from(overlaps),
        rowNames: names,
        columnNames: names,
      },
    ],
    scale: { colours: SEQUENTIAL_SCALE, min: 0, max: mostActive, unit: 'shared bits' },
  };
}

function overlapChart(
  a: Encoded,
  b: Encoded,
  { samples, mostActive }: EncoderProbe,
  range: ValueRange,
): Panel {
  const xs = samples.map((sample) => range.position?.(sample.text) ?? sample.text);
  const ends = { min: Number(xs[0]), max: Number(xs.at(-1)) };
  const axes = {
    category: () =>
      xAxis(range.name, {
        type: 'category',
        data: xs,
        nameGap: 32,
        axisLabel: { interval: 0, rotate: 30, fontSize: 10 },
      }),
    text: () =>
      xAxis('', {
        type: 'category',
        data: xs,
        axisLabel: { interval: 0, rotate: 40, fontSize: 10, width: 130, overflow: 'truncate' },
      }),
    point: () => xAxis(range.name, ends),
    time: () =>
      xAxis(range.name, {
        type: 'time',
        ...ends,
        axisLabel: ends.max - ends.min <= 7 * DAY ? WEEKDAY_LABELS : {},
      }),
    number: () => xAxis(range.name, range.logarithmic ? { type: 'log', ...ends } : ends),
  };
  const curve = (name: string, color: string, { sdr }: Encoded) => {
    const data = samples.map((sample, at) => [xs[at], sample.sdr.overlap(sdr)]);
    if (!range.position) return { type: 'bar' as const, name, color, data };
    return { type: 'line' as const, name, color, data, showSymbol: false, areaStyle: { opacity: 0.15 } };
  };
  return {
    type: 'chart',
    id: 'overlap-with-values',
    title: 'What A and B resemble',
    help: 'A model takes values that share bits as alike.',
    width: 'half',
    height: range.kind === 'category' ? 300 : 420,
    option: chartOption({
      ...(range.kind === 'text' && { grid: { left: 96, right: 20, top: 38, bottom: 110 } }),
      xAxis: axes[range.kind](),
      yAxis: yAxis('Overlap (bits)', {
        max: mostActive,
        minInterval: 1,
        axisLine: { show: false },
        axisTick: { show: false },
        axisLabel: { showMaxLabel: false },
      }),
      series: [curve('A', COLOURS.blue, a), curve('B', COLOURS.orange, b)],
    }),
  };
}

function sweepPanel({ samples, encoder }: EncoderProbe): Panel {
  const shown = Math.min(encoder.size, MAX_BITS_ACROSS);
  const rows = samples.map(({ sdr }) => sdr.toArray().filter((bit) => bit < shown));
  const names = samples.map((sample) => sample.text);
  return {
    type: 'grids',
    id: 'bits-across-range',
    title: 'Bits across the range',
    help:
      `Each line is one value, from ${names[0]} at the top to ${names.at(-1)}.` +
      (shown < encoder.size ? ` The first ${formatNumber(shown)} bits are drawn.` : ''),
    grids: [bitRows(rows, shown, names)],
    scale: BIT_SCALE,
  };
}

function indexTable(a: Encoded, b: Encoded): Panel {
  const rows = [
    [`A = ${a.text}`, a.sdr],
    [`B = ${b.text}`, b.sdr],
    ['Shared', a.sdr.intersection(b.sdr)],
  ] as const;
  return {
    type: 'table',
    id: 'encoded-indices',
    title: 'As indices',
    columns: [{ title: 'Value' }, { title: 'Indices' }],
    rows: rows.map(([name, sdr]) => ({ cells: [name, indicesText(sdr)] })),
  };
}

function datePartTable(a: Encoded, b: Encoded, { fields }: DateEncoder): Panel {
  const shared = a.sdr.intersection(b.sdr).toArray();
  return {
    type: 'table',
    id: 'date-parts',
    title: 'The parts of a date',
    help: 'Each part has a stretch of the bits to itself.',
    columns: [
      { title: 'Part' },
      ...['First bit', 'Bits', 'Active', 'Shared by A and B'].map((title) => ({ title, numeric: true })),
    ],
    rows: fields.map(({ name, offset, width, activeBits }) => ({
      cells: [
        name,
        offset,
        width,
        activeBits,
        shared.filter((bit) => bit >= offset && bit < offset + width).length,
      ],
    })),
  };
}

function figuresOf(a: Encoded, b: Encoded, { encoder, samples }: EncoderProbe): Figure[] {
  const { size } = encoder;
  const activeBits = Math.max(a.sdr.count, b.sdr.count);
  return [
    {
      label: 'Overlap',
      value: `${formatNumber(a.sdr.overlap(b.sdr))} of ${formatCount(activeBits, 'bit')}`,
      help: 'On for both A and B.',
    },
    {
      label: 'Sparsity',
      value: formatPercent(activeBits / size, 1),
      help: `${formatNumber(activeBits)} of ${formatCount(size, 'bit')} are on.`,
    },
    {
      label: 'Values told apart',
      value: `${new Set(samples.map(({ sdr }) => indicesText(sdr))).size} of ${samples.length}`,
      help: 'Of those in the charts below.',
    },
  ];
}

export function encoderView(given: Playground) {
  const config = readEncoder(given.settings);
  const range = valueRange(config, given);
  const probe = probeEncoder(config, range);
  const { samples, encoder } = probe;
  const usualPlaces = USUAL_PLACES[range.kind] ?? { a: 0.35, b: 0.46 };
  const first = Math.floor(usualPlaces.a * samples.length);
  const second = Math.min(
    samples.length - 1,
    Math.max(first + 1, Math.floor(usualPlaces.b * samples.length)),
  );
  const valueOf = (key: 'a' | 'b', usual: number) =>
    given[key].trim() === '' ? samples[usual] : inField(key, () => probe.encode(given[key]));
  const [a, b] = [valueOf('a', first), valueOf('b', second)];
  const stand = (value: Encoded) => ({ text: value.text, place: placeOf(value, probe, range) });
  return {
    type: config.type,
    valueKind: range.kind,
    samples: samples.map((sample) => sample.text),
    a: stand(a),
    b: stand(b),
    figures: figuresOf(a, b, probe),
    bits: bitsPanel(a, b, probe, range),
    heatmap: heatmapPanel(probe, range),
    map: range.plane && pointMap(a, b, probe, range.plane),
    overlaps: overlapChart(a, b, probe, range),
    details: [
      sweepPanel(probe),
      ...(encoder instanceof DateEncoder ? [datePartTable(a, b, encoder)] : []),
      indexTable(a, b),
    ],
  };
}
