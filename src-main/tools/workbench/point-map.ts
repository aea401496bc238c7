import { InputError } from '../../common/errors';
import { COLOURS } from '../../views/charts/palette';
import type { GridPanel } from '../../views/panels';
import type { Encoded, EncoderProbe } from './encoder-probe';
import { readPoint, type ValueRange } from './value-range';

/** Every place's overlap with A, with what the window needs to let A and B be dragged over it. */
export function pointMap(
  a: Encoded,
  b: Encoded,
  probe: EncoderProbe,
  plane: NonNullable<ValueRange['plane']>,
) {
  const { side, axes, centre, reach } = plane;
  const texts = Array.from({ length: side * side }, (_, cell) =>
    plane.textAt(cell % side, side - 1 - Math.floor(cell / side)),
  );
  const overlapWithA = (text: string) => {
    try {
      return probe.encode(text).sdr.overlap(a.sdr);
    } catch (error) {
      // The square may reach past a pole.
      if (error instanceof InputError) return NaN;
      throw error;
    }
  };
  const [left, top] = readPoint(texts[0]);
  const [right, bottom] = readPoint(texts[texts.length - 1]);
  const panel: GridPanel = {
    type: 'grids',
    id: 'overlap-across-plane',
    title: 'Overlap with A',
    help: 'Drag A or B, or move them with the arrow keys.',
    width: 'half',
    grids: [
      {
        caption: `${axes[0]} from ${left} to ${right} across, ${axes[1]} from ${bottom} to ${top} upward`,
        columns: side,
        values: Float32Array.from(texts, overlapWithA),
      },
    ],
    scale: { colours: [COLOURS.wash, COLOURS.green], min: 0, max: a.sdr.count, unit: 'shared bits' },
  };
  /** The nearest cell of the square. */
  const cellOf = ({ text }: Encoded) => {
    const [across, up] = readPoint(text).map((at, axis) => {
      const share = Math.max(0, Math.min(1, 0.5 + (at - centre[axis]) / (2 * reach[axis])));
      return Math.round(share * (side - 1));
    });
    return (side - 1 - up) * side + across;
  };
  return { panel, axes, texts, cells: { a: cellOf(a), b: cellOf(b) } };
}
