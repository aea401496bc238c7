import { formatNumber } from '../../../common/format';
import { SpatialPooler } from '../../../htm/spatial-pooler/spatial-pooler';
import { SEQUENTIAL_SCALE } from '../../../views/charts/palette';
import type { ControlValues, Grid, Section } from '../../../views/panels';
import { spread } from '../inputs';
import { chosenInput } from './one-input';
import { respond, type TrainedPooler } from './trained-pooler';

const PICTURES_ACROSS = 8;
const SHOWN_PICTURES = 3 * PICTURES_ACROSS;
const SHOWN_ROWS = 100;

const CHOICES = [
  { value: 'across', label: 'The best for inputs of every sort' },
  { value: 'winners', label: 'The winners for the input above' },
  { value: 'any', label: 'An even sample of all columns' },
];

const AGES = [
  { value: 'after', label: 'After training' },
  { value: 'before', label: 'Before training' },
];

function rankedWinners(trained: TrainedPooler, input: number): number[] {
  const { output, overlaps } = respond(trained, input);
  return output.toArray().sort((a, b) => overlaps[b] - overlaps[a]);
}

function winningColumns(trained: TrainedPooler, choice: string, input: number, most: number): number[] {
  if (choice === 'winners') return rankedWinners(trained, input).slice(0, most);
  const columns = new Set<number>();
  for (const at of spread(trained.inputs.names.length, most)) {
    const best = rankedWinners(trained, at).find((column) => !columns.has(column));
    if (best !== undefined) columns.add(best);
  }
  return [...columns];
}

/** 0 where the column can never connect: empty cells there would drown the picture in specks. */
function permanencesOf(pooler: SpatialPooler, column: number, size: number): Float32Array {
  const values = new Float32Array(pooler.inputCount);
  const permanences = pooler.permanences(column);
  pooler.potentialPool(column).forEach((bit, at) => (values[bit] = permanences[at]));
  return values.subarray(0, size);
}

/** Pictures of `width` cells across, side by side and row under row, parted by empty cells. */
function mosaic(pictures: Float32Array[], width: number, across: number, gutter: number): Grid {
  const height = pictures[0].length / width;
  const columns = across * (width + gutter) - gutter;
  const rows = Math.ceil(pictures.length / across) * (height + gutter) - gutter;
  const values = new Float32Array(columns * rows).fill(NaN);
  pictures.forEach((picture, at) => {
    const corner = Math.floor(at / across) * (height + gutter) * columns + (at % across) * (width + gutter);
    for (let y = 0; y < height; y++)
      values.set(picture.subarray(y * width, (y + 1) * width), corner + y * columns);
  });
  return { columns, values };
}

export function receptiveFieldSection(trained: TrainedPooler, controls: ControlValues): Section {
  const { size, width } = trained.inputs;
  const { options } = trained.pooler;
  const choice = CHOICES.find(({ value }) => value === controls.fields)?.value ?? CHOICES[0].value;
  const age = controls.age === 'before' ? 'before' : 'after';
  const pooler = age === 'before' ? (trained.newborn ??= new SpatialPooler(options)) : trained.pooler;
  const most = width ? SHOWN_PICTURES : SHOWN_ROWS;
  const winners =
    choice === 'any' ? [] : winningColumns(trained, choice, chosenInput(trained, controls), most);
  const columns = winners.length > 0 ? winners : spread(pooler.columnCount, most);
  const fields = columns.map((column) => permanencesOf(pooler, column, size));
  const grid: Grid = width
    ? {
        ...mosaic(fields, width, PICTURES_ACROSS, Math.ceil(width / 14)),
        caption: `Columns ${columns.join(', ')}`,
      }
    : { ...mosaic(fields, size, 1, 0), rowNames: columns.map((column) => `Column ${column}`) };
  return {
    id: 'fields',
    title: 'What the columns have learned',
    controls: [
      { type: 'choice', id: 'fields', label: 'Columns', value: choice, choices: CHOICES },
      { type: 'choice', id: 'age', label: 'When', value: age, choices: AGES },
    ],
    panels: [
      {
        type: 'grids',
        id: 'receptive-fields',
        title: 'Receptive fields',
        help:
          `Each ${width ? 'picture' : 'row'} is what one column looks for. A permanence is the strength of its link ` +
          `to an input bit, which connects from ${formatNumber(options.synPermConnected)}.`,
        grids: [grid],
        scale: { colours: SEQUENTIAL_SCALE, min: 0, max: 1, unit: 'permanence' },
      },
    ],
  };
}
