import { formatCount } from '../../../common/format';
import type { GreyImage } from '../../../data/images/images';
import { BIT_SCALE, bitRows } from '../../../views/charts/bit-grid';
import type { Panel, Section } from '../../../views/panels';
import { spread, type Inputs } from '../inputs';

const SHOWN_IMAGES = 8;
const SHOWN_NUMBERS = 120;

export function inputPreview(inputs: Inputs, images?: GreyImage[]): Section {
  return { id: 'inputs', panels: inputs.width ? imagePanels(inputs, images) : [numberPanel(inputs)] };
}

function imagePanels({ names, bits, size, width = size }: Inputs, images?: GreyImage[]): Panel[] {
  const shown = spread(names.length, SHOWN_IMAGES);
  const grids = (valuesOf: (at: number) => Uint8Array | Float32Array) =>
    shown.map((at) => ({ caption: names[at], columns: width, values: valuesOf(at) }));
  const seen: Panel = {
    type: 'grids',
    id: 'input-bits',
    title: 'What the pooler sees',
    help: `${images ? 'After the threshold, each' : 'Each'} pixel is a bit that is on or off.`,
    grids: grids((at) => bitRows([bits[at]], size).values),
    scale: BIT_SCALE,
  };
  if (!images) return [seen];
  return [
    {
      type: 'grids',
      id: 'resized-images',
      title: `Resized to ${width} × ${size / width}`,
      help: `${shown.length} of the ${formatCount(names.length, 'image')}.`,
      grids: grids((at) => images[at].pixels),
      scale: { colours: ['#000000', '#fefefe'], min: 0, max: 255, unit: 'brightness' },
    },
    seen,
  ];
}

function numberPanel({ names, bits, size }: Inputs): Panel {
  const shown = spread(names.length, SHOWN_NUMBERS);
  const rows = shown.map((at) => bits[at]);
  return {
    type: 'grids',
    id: 'input-bits',
    title: 'What the pooler sees',
    help: `Each row is one number, from ${names[0]} at the top to ${names.at(-1)}. Near numbers share bits.`,
    grids: [
      bitRows(
        rows,
        size,
        shown.map((at) => names[at]),
      ),
    ],
    scale: BIT_SCALE,
  };
}
