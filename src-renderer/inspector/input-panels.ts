import type { Frame, PoolDetail } from '../../src-main/experiments/inspect/frame';
import type { ColourScale, Grid, GridPanel } from '../../src-main/experiments/panels';
import type { ColourName } from '../stores/app';

type Colours = Record<ColourName, string>;

/** All fields together are about this much wider than high. */
const ASPECT = 2.6;

export function labelledScale(colourByLabel: Record<string, string>): ColourScale {
  const labels = Object.keys(colourByLabel);
  return { labels, colours: Object.values(colourByLabel), min: 0, max: labels.length - 1 };
}

/** One value for each input bit, cut into fields. A pooler may have more inputs than the encoders fill. */
function byField({ fields, inputSize }: Frame, values: Grid['values']): Grid[] {
  const columns = 10 * Math.ceil(Math.sqrt(inputSize * ASPECT) / 10);
  const unused = { name: 'unused inputs', offset: inputSize, width: values.length - inputSize };
  return [...fields, unused]
    .filter(({ width }) => width > 0)
    .map(({ name, offset, width }) => ({
      caption: name,
      columns,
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
        'Connected and on: the overlap': colours.blue,
      }),
    },
    {
      type: 'grids',
      id: 'permanences',
      title: 'Permanences',
      help: `How strong each synapse is. From ${pool.connectedPermanence} it is connected.`,
      grids: byField(frame, permanences),
      scale: { colours: [colours.wash, colours.purple], min: 0, max: 1 },
    },
  ];
}
