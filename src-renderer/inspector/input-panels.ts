import type { ColourScale, Frame, Grid, GridPanel, PoolDetail } from '../lab/types';
import type { ColourName } from '../stores/app';

type Colours = Record<ColourName, string>;

/** All fields together are about this much wider than high. */
const ASPECT = 2.3;
const MOST_FIELDS_FITTED = 5;
const FEWEST_FIELD_COLUMNS = 44;

/** A width near the one that gives this many cells that aspect, with as full a last line as can be. */
export function gridWidth(cells: number, aspect: number): number {
  const ideal = Math.sqrt(cells * aspect);
  const near = Array.from({ length: Math.ceil(ideal / 10) }, (_, more) => Math.ceil(0.95 * ideal) + more);
  const gaps = (width: number) => (width - (cells % width)) % width;
  return near.sort((a, b) => gaps(a) - gaps(b))[0];
}

export function labelledScale(colourByLabel: Record<string, string>): ColourScale {
  const labels = Object.keys(colourByLabel);
  return { labels, colours: Object.values(colourByLabel), min: 0, max: labels.length - 1 };
}

/** One value for each input bit, cut into fields. A pooler may have more inputs than the encoders fill. */
function byField({ fields, inputSize }: Frame, values: Grid['values']): Grid[] {
  const aspect = ASPECT * Math.min(fields.length, MOST_FIELDS_FITTED);
  const unused = { name: 'unused inputs', offset: inputSize, width: values.length - inputSize };
  return [...fields, unused]
    .filter(({ width }) => width > 0)
    .map(({ name, offset, width }) => ({
      caption: name,
      columns: Math.max(FEWEST_FIELD_COLUMNS, gridWidth(width, aspect)),
      values: values.subarray(offset, offset + width),
    }));
}

export function bitsPanel(frame: Frame, colours: Colours): GridPanel {
  const bits = new Uint8Array(frame.inputSize);
  for (const bit of frame.bits) bits[bit] = 1;
  return {
    type: 'grids',
    id: 'input',
    title: 'Input',
    help: 'Encoders turn each value into a few bits.',
    grids: byField(frame, bits),
    scale: labelledScale({ off: colours.wash, on: colours.blue }),
  };
}

export function poolPanels(frame: Frame, pool: PoolDetail, colours: Colours): GridPanel[] {
  const size = Math.max(frame.inputSize, (pool.inputs.at(-1) ?? 0) + 1);
  const roles = new Uint8Array(size);
  const permanences = new Float32Array(size).fill(NaN);
  const bits = new Set(frame.bits);
  pool.inputs.forEach((input, at) => {
    permanences[input] = pool.permanences[at];
    roles[input] = pool.permanences[at] < pool.connectedPermanence ? 1 : bits.has(input) ? 3 : 2;
  });
  return [
    {
      type: 'grids',
      id: 'potential-pool',
      title: 'Potential pool',
      help: 'The input bits that this column can connect to.',
      grids: byField(frame, roles),
      scale: labelledScale({
        'Outside the pool': colours.paper,
        'Not connected': colours.wash,
        Connected: colours.faint,
        Overlap: colours.blue,
      }),
    },
    {
      type: 'grids',
      id: 'permanences',
      title: 'Permanences',
      help: `A synapse's strength. It connects from ${pool.connectedPermanence}.`,
      grids: byField(frame, permanences),
      scale: { colours: [colours.wash, colours.purple], min: 0, max: 1 },
    },
  ];
}
