import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { assertInput } from '../../common/errors';
import { formatCount, formatNumber, formatPercent, listSome } from '../../common/format';
import { toDigits } from '../../common/statistics';
import { csvLine } from '../../data/text/csv-cell';
import type { LabelledData, PlanContext, SavedRun } from '../../runner/kind';
import { imageRecords } from './read/image-bits';
import { holdsImages, readImages } from './read/images';
import { readOtherTable, tableRecords } from './read/table';
import { SavedModel } from './saved-model';
import type { ClassifyConfig } from './schema';
import { groupByLabel, unseenWarning } from './split';
import { recordPanels } from './view/records';

const LOOKALIKES = 3;
const COLUMNS = ['record', 'predicted', 'confidence', 'actual'].concat(
  ...[1, 2, 3].map((rank) => ['record', 'label', 'share'].map((part) => `like_${rank}_${part}`)),
);
/** The window is served from this thread, and gets a turn after so many records. */
const BATCH = 100;

async function readNewData(file: string, config: ClassifyConfig, context: PlanContext) {
  const [learned, given] = [!config.encoders, await holdsImages(file)].map((is) =>
    is ? 'images' : 'a table',
  );
  assertInput(learned === given, `The run learned from ${learned}, and ${path.basename(file)} is ${given}.`);
  if (config.encoders) {
    const table = await readOtherTable(file, config);
    const { records, warnings } = tableRecords(table, config);
    return { records, warnings: [...table.warnings, ...warnings] };
  }
  const images = await readImages(file, config.images, context);
  return { records: imageRecords(images, config.images), warnings: images.faults };
}

/** Labels new records with a run's model. Those that bring a label are scored too. */
export async function labelData(
  run: SavedRun<ClassifyConfig>,
  file: string,
  context: PlanContext,
): Promise<LabelledData> {
  const model = new SavedModel(run);
  const { classes, encoder, stored } = model;
  const { records, warnings } = await readNewData(file, run.config, context);
  const answers: ReturnType<SavedModel['label']>[] = [];
  const lines = [csvLine(COLUMNS)];
  const blank: string[] = [];
  for (const [at, id] of records.ids.entries()) {
    if (at % BATCH === 0) await setImmediate();
    const bits = encoder.bitsOf(records, at);
    if (bits.count === 0) blank.push(String(id));
    const answer = model.label(bits);
    const lookalikes = model.lookalikes(records, at, LOOKALIKES);
    const likes = lookalikes.flatMap((like) => [
      stored.ids[like.at],
      stored.labels[like.at],
      toDigits(like.similarity, 3),
    ]);
    const cells = [id, answer.label, toDigits(answer.confidence, 4), records.labels[at], ...likes];
    answers.push(answer);
    lines.push(csvLine(COLUMNS.map((_, column) => cells[column] ?? null)));
  }
  if (blank.length > 0) {
    warnings.push(
      `${formatCount(blank.length, 'record')} gave no bits, and got the commonest class: ${listSome(blank, 10)}.`,
    );
  }

  const counts = [...groupByLabel(answers.map(({ label }) => label))].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const tally = listSome(
    counts.map(([label, group]) => `${formatNumber(group.length)} ${label}`),
    10,
  );
  const known = records.labels.filter((label) => label !== null).length;
  const right = answers.filter(({ label }, at) => label === records.labels[at]).length;
  const score =
    known > 0
      ? ` Of the ${formatNumber(known)} with a label of their own, ${formatPercent(right / known, 1)} match it.`
      : '';
  return {
    summary: `Labelled ${formatCount(answers.length, 'record')}: ${tally}.${score}`,
    warnings: [...warnings, ...unseenWarning(records.labels, classes)],
    panels: recordPanels(
      model,
      run.config,
      records,
      answers.map((answer, at) => ({ ...answer, at })),
      path.basename(file),
    ),
    file: { name: `${path.parse(file).name}-labels.csv`, content: lines.join('') },
  };
}
