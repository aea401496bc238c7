import { formatNumber } from '../../common/format';
import { evidenceAmong, extremesOf, targetOverlaps, type Range } from '../../htm/evidence/targets';
import { DIVERGING_SCALE, SEQUENTIAL_SCALE } from '../../views/charts/palette';
import type { ColourScale, GridPanel, Section, TablePanel } from '../../views/panels';
import type { Frame, Playback } from './playback';
import type { EvidenceDetails } from './schema';

/** The error's colours end at this share of the overlap range, so that single bits still show. */
const ERROR_REACH = 1 / 8;
/** More names than this would not be read. */
const MOST_LISTED = 40;
const TARGET = {
  id: 'target',
  title: 'Target overlap',
  help: 'How many bits two objects should share.',
};

function overlapScale(overlaps: Range): ColourScale {
  const [min, max] = extremesOf(overlaps);
  return { colours: SEQUENTIAL_SCALE, min, max, unit: 'bits' };
}

function heatmap(values: Float32Array, names: string[], scale: ColourScale) {
  const grid = { columns: names.length, values, rowNames: names, columnNames: names };
  return { type: 'grids' as const, grids: [grid], scale };
}

export function sampleNote(shown: number, all: number): string {
  return shown < all ? `Shows ${shown} of the ${formatNumber(all)} objects, evenly spaced.` : '';
}

/** A heatmap's axes may have no room for every name. */
export function objectsTable({ names }: Playback): TablePanel[] {
  if (names.length > MOST_LISTED || names.every((name) => /^\d+$/.test(name))) return [];
  const columns = [{ title: 'From the top, and from the left' }];
  return [
    {
      type: 'table',
      id: 'objects',
      title: "The heatmaps' objects",
      columns,
      rows: [{ cells: [names.join(', ')] }],
    },
  ];
}

export function frameHeatmaps({ names, overlaps, objectCount }: Playback, frame: Frame): GridPanel[] {
  const scale = overlapScale(overlaps);
  // The objects that have yet to join are left out, so that the others fill the card.
  const joined = names.filter((_, at) => !Number.isNaN(frame.achieved[at]));
  const cropped = (values: Float32Array) =>
    values.filter((_, cell) => cell < joined.length * names.length && cell % names.length < joined.length);
  const reach = Math.max(2, Math.round((scale.max - scale.min) * ERROR_REACH));
  const errorScale = { colours: DIVERGING_SCALE, min: -reach, max: reach, unit: 'bits' };
  const panels = [
    {
      ...TARGET,
      help: `${TARGET.help} ${sampleNote(names.length, objectCount)}`.trim(),
      ...heatmap(cropped(frame.target), joined, scale),
    },
    {
      id: 'achieved',
      title: 'Achieved overlap',
      help: 'How many bits their SDRs do share.',
      ...heatmap(cropped(frame.achieved), joined, scale),
    },
    {
      id: 'error',
      title: 'Error',
      help: 'Blue pairs share too few bits, red too many.',
      ...heatmap(cropped(frame.error), joined, errorScale),
    },
  ];
  return panels.map((panel) => ({ ...panel, width: 'third' }));
}

/** The last stage's targets, for the editor. */
export function evidencePreview(
  objects: EvidenceDetails,
  shown: number[],
  range: Range,
  overlaps: Range,
): Section {
  const targets = targetOverlaps(evidenceAmong(objects.evidence, shown), range, overlaps);
  const names = shown.map((object) => objects.names[object]);
  const help = `${TARGET.help} ${sampleNote(shown.length, objects.names.length)}`.trim();
  const grid = heatmap(Float32Array.from(targets), names, overlapScale(overlaps));
  return { id: 'targets', panels: [{ ...TARGET, help, width: 'half', ...grid }] };
}
