import { formatCount, formatNumber, formatPercent } from '../../common/format';
import { deriveSeed, Random } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import { subsample, withNoise } from '../../htm/sdr-sampling';
import { matchCounts } from '../../htm/sdr-statistics';
import { labelledScale } from '../../views/charts/bit-grid';
import { COLOURS } from '../../views/charts/palette';
import type { Control, ControlValues, Figure, Panel, RunView, Section } from '../../views/panels';
import { formatRatio } from './big-numbers';
import { bitmap, overlay, overlayScale, type Folding } from './bitmaps';
import { MAX_COUNTED_BITS } from './fields';
import { readBench, type Bench, type Named } from './sdr-bench';
import { indicesText } from './sdr-text';

const WIDTHS = [8, 10, 16, 20, 28, 32, 50, 64, 100, 128, 256];
const INKS = ['blue', 'green', 'red', 'orange', 'purple', 'ink', 'paper', 'wash'] as const;
const INK_NAMES: Record<string, string> = { ink: 'text colour', paper: 'blank', wash: 'grey' };

function choice(
  id: string,
  label: string,
  labels: [value: string, label: string][],
  given: unknown,
  usual: string,
) {
  const value = labels.find(([candidate]) => candidate === given)?.[0] ?? usual;
  return {
    type: 'choice',
    id,
    label,
    value,
    choices: labels.map(([value, label]) => ({ value, label })),
  } satisfies Control;
}

function percentSlider(id: string, label: string, given: unknown, usual: number) {
  const value = typeof given === 'number' ? Math.min(100, Math.max(0, given)) : usual;
  return { type: 'slider', id, label, value, min: 0, max: 100, step: 2.5 } satisfies Control;
}

/** That a random SDR as full as `second` shares as many bits with `first`. */
function chanceOfOverlap(first: SDR, second: SDR): string {
  const [fewer, more] = [first.count, second.count].sort((a, b) => a - b);
  if (fewer > MAX_COUNTED_BITS) return '–';
  const counts = matchCounts(first.size, fewer, more);
  return formatRatio(counts[first.overlap(second)], counts[0]);
}

function figuresOf({ sdr: first, letter }: Named, { sdr: second, letter: other }: Named): Figure[] {
  const usual = formatNumber((first.count * second.count) / first.size, 2);
  return [
    {
      label: 'Overlap',
      value: formatCount(first.overlap(second), 'bit'),
      help: `On in both ${letter} and ${other}.`,
    },
    { label: 'Union', value: formatCount(first.union(second).count, 'bit'), help: 'On in either of them.' },
    {
      label: `Sparsity of ${letter}`,
      value: formatPercent(first.count / first.size, 1),
      help: `${formatNumber(first.count)} of ${formatCount(first.size, 'bit')} are on.`,
    },
    {
      label: 'Chance of so much overlap',
      value: chanceOfOverlap(first, second),
      help: `Luck averages ${usual} bits.`,
    },
  ];
}

function damage({ sdr, letter }: Named, controls: ControlValues, folding: Folding) {
  const noise = percentSlider('noise', 'Bits moved (%)', controls.noise, 30);
  const sample = percentSlider('sample', 'Bits sampled (%)', controls.sample, 25);
  const noisy = withNoise(sdr, noise.value / 100, new Random(deriveSeed(0, 'noise')));
  const sampled = subsample(
    sdr,
    Math.round((sample.value / 100) * sdr.count),
    new Random(deriveSeed(0, 'sample')),
  );
  const picture = (changed: SDR, bits: Uint8Array) => {
    const kept = `${formatNumber(changed.overlap(sdr))} of ${formatCount(sdr.count, 'bit')} kept`;
    return [bitmap(bits, `${kept}. Chance of that by luck: ${chanceOfOverlap(sdr, changed)}`, folding)];
  };
  const panels: Panel[] = [
    {
      type: 'grids',
      id: 'noise',
      title: `${letter} with noise`,
      help: 'Noise moves active bits to random places.',
      width: 'half',
      grids: picture(noisy, overlay(sdr, noisy)),
      scale: overlayScale('Lost', 'New', 'Kept'),
    },
    {
      type: 'grids',
      id: 'subsample',
      title: `A subsample of ${letter}`,
      help: 'A few of its bits are enough to recognise an SDR.',
      width: 'half',
      grids: picture(
        sampled,
        sdr.toDense().map((on, bit) => on + Number(sampled.has(bit))),
      ),
      scale: labelledScale({ 'Left out': COLOURS.blue, Kept: COLOURS.ink }),
    },
  ];
  const section: Section = {
    id: 'damage',
    title: 'Noise and subsampling',
    controls: [noise, sample],
    panels,
  };
  return { section, noisy, sampled };
}

function appearance(controls: ControlValues) {
  const inks = INKS.map((name): [string, string] => [COLOURS[name], INK_NAMES[name] ?? name]);
  const widths = WIDTHS.map((width): [string, string] => [String(width), String(width)]);
  const width = choice('width', 'Bits per line', [['auto', 'automatic'], ...widths], controls.width, 'auto');
  const order = choice(
    'order',
    'Lines run',
    [
      ['across', 'across'],
      ['down', 'down'],
    ],
    controls.order,
    'across',
  );
  const on = choice('on', 'On', inks, controls.on, COLOURS.blue);
  const off = choice('off', 'Off', inks, controls.off, COLOURS.wash);
  return {
    controls: [width, order, on, off],
    folding: { width: Number(width.value) || undefined, transposed: order.value === 'down' },
    scale: { colours: [off.value, on.value], labels: ['Off', 'On'], min: 0, max: 1 },
  };
}

function overlapTable(all: Named[]): Panel {
  return {
    type: 'table',
    id: 'overlaps',
    title: 'Overlap of every pair',
    help: 'In bits. The more two SDRs share, the more alike the things that they stand for.',
    columns: [{ title: 'SDR' }, ...all.map(({ letter }) => ({ title: letter, numeric: true }))],
    rows: all.map(({ name, sdr }) => ({ cells: [name, ...all.map((other) => sdr.overlap(other.sdr))] })),
  };
}

/** `derived` are the SDRs that the view has made, which the user may keep. */
export function sdrView(
  bench: Bench,
  controls: ControlValues,
): { view: RunView; derived: Bench['sdrs']; counts: number[] } {
  const all = readBench(bench);
  const names = all.map(({ letter, name }): [string, string] => [letter, name]);
  const pickers = [
    choice('first', 'Compare', names, controls.first, 'A'),
    choice('second', 'with', names, controls.second, all[1]?.letter ?? 'A'),
  ];
  const [first, second] = pickers.map(({ value }) => all[names.findIndex(([letter]) => letter === value)]);
  const look = appearance(controls);
  const { section, noisy, sampled } = damage(first, controls, look.folding);
  const pair = `${first.letter} and ${second.letter}`;
  const combined = [
    { name: `Intersection of ${pair}`, sdr: first.sdr.intersection(second.sdr) },
    { name: `Union of ${pair}`, sdr: first.sdr.union(second.sdr) },
    ...(all.length > 2
      ? [{ name: 'Union of all', sdr: all.map(({ sdr }) => sdr).reduce((a, b) => a.union(b)) }]
      : []),
  ];
  const derived = [
    ...combined,
    { name: `${first.letter} with noise`, sdr: noisy },
    { name: `Subsample of ${first.letter}`, sdr: sampled },
  ];
  const bitmaps = (shown: { name: string; sdr: SDR }[]) => ({
    type: 'grids' as const,
    grids: shown.map(({ name, sdr }) => bitmap(sdr.toDense(), name, look.folding)),
    scale: look.scale,
  });
  const together: Panel = {
    type: 'grids',
    id: 'comparison',
    title: `${pair}, laid over each other`,
    help: 'An SDR (sparse distributed representation) is a long row of bits with few on, here folded into lines.',
    grids: [bitmap(overlay(first.sdr, second.sdr), undefined, look.folding)],
    scale: overlayScale(`Only in ${first.letter}`, `Only in ${second.letter}`, 'In both'),
  };
  const indices: Panel = {
    type: 'table',
    id: 'indices',
    title: 'As indices',
    help: 'The places of the active bits, counted from 0. This is all that needs storing.',
    columns: [{ title: 'SDR' }, { title: 'Active', numeric: true }, { title: 'Indices' }],
    rows: [...all, ...derived].map(({ name, sdr }) => ({ cells: [name, sdr.count, indicesText(sdr)] })),
  };
  const sections: Section[] = [
    { id: 'comparison', controls: pickers, panels: [together] },
    section,
    {
      id: 'bitmaps',
      title: 'Bitmaps and indices',
      controls: look.controls,
      panels: [
        { ...bitmaps(all), id: 'bitmaps', title: 'Each SDR' },
        {
          ...bitmaps(combined),
          id: 'combined',
          title: 'Intersection and union',
          help: 'An intersection has the bits that are on in both. A union has those of any, and so holds a whole set of SDRs.',
        },
        overlapTable(all),
        indices,
      ],
    },
  ];
  return {
    view: { figures: figuresOf(first, second), sections },
    derived: derived.map(({ name, sdr }) => ({ name, text: indicesText(sdr) })),
    counts: all.map(({ sdr }) => sdr.count),
  };
}
