import { assertInput, withLocation } from '../../common/errors';
import { formatBytes, formatCount, formatNumber, quote } from '../../common/format';
import { meanOf, toDigits } from '../../common/statistics';
import { imageWarnings } from '../../data/images/image-folder';
import { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import { descriptionOf, encodedColumns, mapColumns } from '../../models/region/encoders';
import type { Plan, PlanContext } from '../../runner/kind';
import { chooseEncoders, chooseLabel } from './choose-columns';
import { chooseImageSettings, imageRecords } from './read/image-bits';
import { holdsImages, partsOf, readImages } from './read/images';
import {
  type TextTable,
  columnNamed,
  labelsOf,
  readOtherTable,
  readTable,
  readsTime,
  tableRecords,
} from './read/table';
import { RecordEncoder, type Records, pickRecords, type ClassifyDetails } from './records';
import type { ClassifyConfig } from './schema';
import { type Split, splitRecords } from './split';
import { settingsOf } from './variants';
import { preview } from './view/records';

type ClassifyPlan = Plan<ClassifyConfig, ClassifyDetails>;

const MAX_POOLER_BYTES = 512 * 2 ** 20;
const SAMPLED_RECORDS = 200;
/** A column of a table's pooler sees at most this many bits to either side, which bounds its memory. */
const LONGEST_REACH = 512;

const detailsOf = (
  { classes, training, test }: Split,
  records: Records,
  tested = records,
  unlisted: string[] = [],
) => ({
  classes,
  training: pickRecords(records, training),
  test: pickRecords(tested, test),
  unlisted,
});

async function planImages(given: ClassifyConfig, context: PlanContext): Promise<ClassifyPlan> {
  for (const key of ['label', 'encoders', 'ignore'] as const) {
    assertInput(
      given[key] === undefined,
      `"${key}" is for tables. An image's label is its sub-folder, or is in an IDX file.`,
    );
  }
  const parts = await partsOf(given.data, context);
  const test = given.test ?? parts.test;
  const data = await readImages(parts.data, given.images, context);
  assertInput(
    data.labels.some((label) => label !== null),
    `${data.source.name} has no labels. Put each class's images in a sub-folder, or an IDX file's labels beside it.`,
  );
  assertInput(!test || (await holdsImages(test)), 'The data is images, so the test data must be images too.');
  const tested = test === undefined ? undefined : await readImages(test, given.images, context);
  const split = splitRecords(data.labels, tested?.labels, given, data.source.name);
  const { settings: images, reasons } = chooseImageSettings(data, split.training, given.images);
  if (test !== given.test) reasons.test = 'The folder has a part for testing.';
  if (parts.data !== given.data)
    reasons.data = `Of the folder, ${quote(data.source.name)} is learned, and ${tested ? quote(tested.source.name) : 'a held-out part of it'} is the test.`;
  const { warnings, unlisted } = imageWarnings([...data.faults, ...(tested?.faults ?? [])]);
  return {
    config: { ...given, data: parts.data, test, images },
    data: data.source,
    reasons,
    warnings: [...warnings, ...split.warnings],
    details: detailsOf(split, imageRecords(data, images), tested && imageRecords(tested, images), unlisted),
  };
}

function checkedEncoders({ encoders = [] }: ClassifyConfig, table: TextTable, label: string) {
  return encoders.map((given, at) =>
    withLocation(`encoders.${at}`, () => {
      const encoder = mapColumns(given, (name) => columnNamed(table, name).name);
      assertInput(
        !encodedColumns([encoder]).includes(label),
        `${quote(label)} is the label, and so cannot be an input.`,
      );
      assertInput(
        descriptionOf(encoder).input !== 'change',
        'The records have no order here, so there is no change to encode.',
      );
      return encoder;
    }),
  );
}

async function planTable(given: ClassifyConfig): Promise<ClassifyPlan> {
  const table = await readTable(given.data, given.read, readsTime(given));
  const reasons: Record<string, string> = {};
  const guess = given.label === undefined ? chooseLabel(table) : undefined;
  if (guess) reasons.label = guess.reason;
  const labelColumn = columnNamed(table, given.label ?? guess?.label ?? '');
  const label = labelColumn.name;
  let config: ClassifyConfig = { ...given, label, read: table.reading };

  assertInput(
    !given.test || !(await holdsImages(given.test)),
    'The data is a table, so the test data must be one too.',
  );
  const others = table.columns.map(({ name }) => name).filter((name) => name !== label);
  const tested =
    given.test === undefined ? undefined : await readOtherTable(given.test, { ...config, ignore: others });
  const testLabels = tested && labelsOf(columnNamed(tested, label), tested);
  const split = splitRecords(labelsOf(labelColumn, table), testLabels, given, `The column ${quote(label)}`);

  // A saved config lists columns here that other data need not have.
  const listed = (given.ignore ?? []).filter((name) => !given.encoders || others.includes(name));
  const ignored = listed.map((name) => withLocation('ignore', () => columnNamed(table, name).name));
  const chosen = given.encoders ? undefined : chooseEncoders(table, split.training, [label, ...ignored]);
  if (chosen) reasons.encoders = chosen.reason;
  const encoders = chosen?.encoders ?? checkedEncoders(given, table, label);
  const inputs = new Set(encodedColumns(encoders));
  const both = ignored.find((name) => inputs.has(name));
  assertInput(
    !both,
    `${quote(both ?? '')} is under "ignore", but an encoder reads it. Remove one of the two.`,
  );
  const unread = others.filter((name) => !inputs.has(name));
  config = { ...config, encoders, ignore: unread.length > 0 ? unread : undefined };

  const own = tableRecords(table, config);
  const other = tested && tableRecords(tested, config);
  const details = detailsOf(split, own.records, other?.records);
  const warnings = [
    ...table.warnings,
    ...(tested?.warnings ?? []).map((text) => `${tested?.source.name}: ${text}`),
    ...split.warnings,
    ...own.warnings,
    ...(other?.warnings ?? []),
    ...leakWarnings(details, [...inputs]),
  ];
  return { config, data: table.source, reasons: { ...table.decisions, ...reasons }, warnings, details };
}

/** Two ways in which a table's test comes out better than new records would. */
function leakWarnings({ classes, training, test }: ClassifyDetails, columns: string[]): string[] {
  const { rows = [], labels } = training;
  const restatesLabel = (_: string, column: number) => {
    const labelOf = new Map<unknown, string | null>();
    const agrees = rows.every(({ [column]: value }, at) => {
      if (!labelOf.has(value)) labelOf.set(value, labels[at]);
      return labelOf.get(value) === labels[at];
    });
    return agrees && labelOf.size === classes.length && rows.length >= 10 * classes.length;
  };
  const warnings = columns
    .filter(restatesLabel)
    .map(
      (name) =>
        `${quote(name)} gives the label away: each class has one value of it. List it under "ignore" if new records lack it.`,
    );
  const known = new Set(rows.map((row) => row.join('\n')));
  const repeated = (test.rows ?? []).filter((row) => known.has(row.join('\n'))).length;
  if (known.size > rows.length / 2 && repeated > 0.05 * test.ids.length) {
    warnings.push(
      `${formatNumber(repeated)} of the ${formatCount(test.ids.length, 'held-out record')} equal a training record, which flatters the accuracy.`,
    );
  }
  return warnings;
}

/** Images get a sheet of columns that each see a patch. A table's columns see about 8 active bits each. */
function choosePooler({ pooler: given, encoders, images }: ClassifyConfig, bits: number, activeBits: number) {
  const columnDimensions = given.columnDimensions ?? (encoders ? [4096] : [80, 80]);
  const isPatched = !encoders && columnDimensions.length === 2;
  const usualRadius = isPatched ? Math.ceil(Math.max(images.width, images.height) / 4) : LONGEST_REACH;
  const potentialRadius = given.potentialRadius ?? usualRadius;
  const reach = Math.min(bits, (2 * potentialRadius + 1) ** columnDimensions.length);
  const pool = isPatched ? 22 : Math.max(24, Math.min(200, (8 * bits) / activeBits));
  return {
    ...given,
    columnDimensions,
    potentialRadius,
    potentialPct: given.potentialPct ?? toDigits(Math.min(0.5, pool / reach), 2),
    localAreaDensity:
      given.localAreaDensity ?? (given.numActiveColumnsPerInhArea ? 0 : encoders ? 0.05 : 0.1),
    wrapAround: given.wrapAround ?? !isPatched,
  };
}

export async function planClassify(given: ClassifyConfig, context: PlanContext): Promise<ClassifyPlan> {
  const plan = (await holdsImages(given.data)) ? await planImages(given, context) : await planTable(given);
  const { reasons, warnings, details } = plan;
  const count = details.training.ids.length;
  const encoder = new RecordEncoder(plan.config);
  const sample = details.training.ids.slice(0, SAMPLED_RECORDS);
  const activeBits = meanOf(sample.map((_, at) => encoder.bitsOf(details.training, at).count));
  assertInput(
    activeBits > 0,
    'The training records turn on no bits: the images are blank, or the columns empty.',
  );

  const passes = given.classifier.passes ?? Math.max(2, Math.min(10, Math.round(30_000 / count)));
  const pooler = choosePooler(plan.config, encoder.size, activeBits);
  const config = { ...plan.config, pooler, classifier: { ...given.classifier, passes } };
  if (!given.classifier.passes)
    reasons['classifier.passes'] =
      `The fewer the records, the more passes. There are ${formatNumber(count)}.`;
  for (const key of [
    'columnDimensions',
    'potentialRadius',
    'potentialPct',
    'localAreaDensity',
    'wrapAround',
  ] as const) {
    if (given.pooler[key] === undefined)
      reasons[`pooler.${key}`] =
        `It suits ${config.encoders ? 'records' : 'images'} of ${formatNumber(encoder.size)} bits, with about ${Math.round(activeBits)} on.`;
  }
  if (config.classifier.type === 'neighbours' && count > config.storedRecords) {
    warnings.push(
      `Only ${formatNumber(config.storedRecords)} of the ${formatNumber(count)} training records vote. Raise storedRecords for more.`,
    );
  }

  const bytes = withLocation('pooler', () => {
    const { pooler: options } = settingsOf(config, 'untrained', encoder.size);
    return options ? SpatialPooler.estimateBytes(options) : 0;
  });
  assertInput(
    bytes <= MAX_POOLER_BYTES,
    `The pooler needs ${formatBytes(bytes)}, and the most is ${formatBytes(MAX_POOLER_BYTES)}. Use fewer columns or a shorter reach.`,
  );
  return { ...plan, config, estimatedBytes: 3 * bytes, preview: [preview(details, config)] };
}
