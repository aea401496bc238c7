import { formatCount, formatNumber, formatPercent } from '../../../common/format';
import { BIT_SCALE, labelledScale } from '../../../views/charts/bit-grid';
import { COLOURS } from '../../../views/charts/palette';
import type { Grid, Panel, Section } from '../../../views/panels';
import { type ClassifyDetails, RecordEncoder, type Records, rowText } from '../records';
import type { SavedModel } from '../saved-model';
import type { ClassifyConfig } from '../schema';
import { groupByLabel } from '../split';

const SHOWN_ROWS = 50;
const SHOWN_IMAGES = 16;
const LONGEST_TEXT = 240;
const PAIR_SCALE = labelledScale({ 'The record': COLOURS.blue, 'A stored one': COLOURS.muted });

/** A record, by its place among its own, with the label that the model gave it. */
export interface Labelled {
  at: number;
  label: string;
  confidence: number;
}

const shortened = (text: string) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
const nameOf = ({ ids }: Records, at: number) => (typeof ids[at] === 'number' ? `#${ids[at]}` : ids[at]);

function picture(
  encoder: RecordEncoder,
  { images }: ClassifyConfig,
  records: Records,
  at: number,
  caption: string,
): Grid {
  return { caption, columns: images.width, values: encoder.bitsOf(records, at).toDense() };
}

/** The first of some records, each beside the stored training record that it most resembles. */
export function recordPanels(
  model: SavedModel,
  config: ClassifyConfig,
  records: Records,
  labelled: Labelled[],
  title: string,
): Panel[] {
  const { encoder, stored } = model;
  const shown = labelled
    .slice(0, records.rows ? SHOWN_ROWS : SHOWN_IMAGES / 2)
    .map((each) => ({ ...each, like: model.lookalikes(records, each.at, 1).at(0) }));
  const some =
    shown.length < labelled.length ? `The first ${shown.length} of ${formatNumber(labelled.length)}. ` : '';
  const help = `${some}Beside each is the stored training record that shares the most input bits with it.`;
  if (!records.rows && shown.length > 0) {
    const grids = shown.flatMap(({ at, label, confidence, like }) => {
      const own = picture(
        encoder,
        config,
        records,
        at,
        `${nameOf(records, at)} → ${label} (${formatPercent(confidence)} sure)`,
      );
      if (!like) return own;
      const other = picture(
        encoder,
        config,
        stored,
        like.at,
        `${formatPercent(like.similarity)} like this ${stored.labels[like.at]}`,
      );
      return [own, { ...other, values: other.values.map((on) => 2 * on) }];
    });
    return [{ type: 'grids', id: 'records', title, help, grids, scale: PAIR_SCALE }];
  }
  const textOf = ({ rows = [] }: Records, at: number) => shortened(rowText(rows[at], config));
  const columns = [
    'Record',
    'Values',
    'Labelled',
    'Confidence',
    'Most resembles',
    'Its label',
    'Bits shared',
  ];
  return [
    {
      type: 'table',
      id: 'records',
      title,
      help,
      columns: columns.map((name, at) => ({ title: name, numeric: at === 3 || at === 6 })),
      rows: shown.map(({ at, label, confidence, like }) => ({
        cells: [
          nameOf(records, at),
          textOf(records, at),
          label,
          formatPercent(confidence),
          like ? `${nameOf(stored, like.at)}: ${textOf(stored, like.at)}` : null,
          like ? stored.labels[like.at] : null,
          formatPercent(like?.similarity),
        ],
      })),
      empty: 'No held-out record is in this cell.',
    },
  ];
}

/** For the editor: the classes, and what the model sees of some images. */
export function preview({ classes, training, test }: ClassifyDetails, config: ClassifyConfig): Section {
  const [learned, held] = [training, test].map(({ labels }) => groupByLabel(labels));
  const counts: Panel = {
    type: 'table',
    id: 'classes',
    title: formatCount(classes.length, 'class', 'classes'),
    help: `${formatCount(training.ids.length, 'record')} to learn from, and ${formatNumber(test.ids.length)} held out.`,
    columns: [{ title: 'Class' }, { title: 'Training', numeric: true }, { title: 'Held out', numeric: true }],
    rows: classes.map((name) => ({
      cells: [name, learned.get(name)?.length ?? 0, held.get(name)?.length ?? 0],
    })),
  };
  if (training.rows) return { id: 'inputs', panels: [counts] };
  const encoder = new RecordEncoder(config);
  const grids = classes
    .slice(0, SHOWN_IMAGES)
    .map((name) => picture(encoder, config, training, learned.get(name)?.[0] ?? 0, name));
  const help = 'One training image of each class, as bits.';
  return {
    id: 'inputs',
    panels: [
      { type: 'grids', id: 'input-bits', title: 'What the model sees', help, grids, scale: BIT_SCALE },
      counts,
    ],
  };
}
