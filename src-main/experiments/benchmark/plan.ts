import { stat } from 'node:fs/promises';
import path from 'node:path';
import { assertInput } from '../../common/errors';
import { formatCount, quote, quoteAll } from '../../common/format';
import { hashFile, hashOf, isPlainPath } from '../../data/file-bytes';
import { completeEncoder } from '../../models/region/encoders';
import { planRegion } from '../../models/region/layout';
import type { Plan, PlanContext } from '../../runner/kind';
import { readWindowsFile, type TimeWindow } from '../anomaly/labels/windows';
import type { BenchmarkConfig } from './schema';
import { holdsLabelledTables, INDEX_FILE, listTables, readTrainingRows } from './table-corpus';

const LABELS_FILE = 'labels/combined_windows.json';
const DATA_FOLDER = 'data';
const MAX_FILES = 10_000;
const MAX_PREVIEW_ROWS = 500;
/** For the estimate of memory, which is made without reading the files. */
const TYPICAL_ROWS = 20_000;

export interface CorpusFile {
  /** Below the data folder, with `/` between folders. */
  name: string;
  path: string;
  /** Absent for a table that has its labels in a column. */
  windows?: TimeWindow[];
  /** How many rows at its start the benchmark sets aside for training. Only the scoring knows of it. */
  train?: number;
}

const statOf = (file: string) => stat(file).catch(() => undefined);

export async function hasNabLayout(folder: string): Promise<boolean> {
  const [labels, data] = await Promise.all(
    [LABELS_FILE, DATA_FOLDER].map((part) => statOf(path.join(folder, part))),
  );
  return Boolean(labels?.isFile() && data?.isDirectory());
}

interface Corpus {
  files: CorpusFile[];
  /** What its hash is made of. */
  identity: string[];
  warnings: string[];
}

const leftOut = (names: string[], why: string) =>
  names.length > 0 ? [`Left out ${formatCount(names.length, 'file')} ${why}: ${quoteAll(names)}.`] : [];

/** The labels say which files belong to it. */
async function nabCorpus(root: string, { checkPath }: PlanContext): Promise<Corpus> {
  const [labelsPath, dataPath] = [LABELS_FILE, DATA_FOLDER].map((part) => path.join(root, part));
  checkPath(labelsPath);
  checkPath(dataPath);
  const byFile = await readWindowsFile(labelsPath);
  assertInput(byFile.size <= MAX_FILES, `${LABELS_FILE} lists more than the limit of ${MAX_FILES} files.`);

  const files: CorpusFile[] = [];
  const absent: string[] = [];
  const identity: string[] = [];
  for (const [name, windows] of [...byFile].sort(([a], [b]) => (a < b ? -1 : 1))) {
    assertInput(
      isPlainPath(name),
      `${LABELS_FILE} names ${quote(name)}, which is not a file below ${DATA_FOLDER}/.`,
    );
    const file = path.join(dataPath, name);
    checkPath(file);
    if ((await statOf(file))?.isFile()) {
      files.push({ name, path: file, windows });
      identity.push(JSON.stringify([name, windows, await hashFile(file)]));
    } else absent.push(name);
  }
  assertInput(files.length > 0, `None of the files that ${LABELS_FILE} names is in ${dataPath}.`);
  const unlabelled = (await listTables(dataPath)).filter((name) => !byFile.has(name));

  const warnings = [
    ...leftOut(absent, 'that only the labels name'),
    ...leftOut(unlabelled, 'that the labels do not name'),
  ];
  return { files, identity, warnings };
}

async function tableCorpus(root: string, { checkPath }: PlanContext): Promise<Corpus> {
  const names = (await statOf(root))?.isDirectory() ? await listTables(root) : [];
  assertInput(
    names.length > 0,
    `${root} is no folder of tables, and is not in NAB's layout, which needs ${DATA_FOLDER}/ and ${LABELS_FILE}.`,
  );
  assertInput(names.length <= MAX_FILES, `${root} holds more than the limit of ${MAX_FILES} tables.`);
  const index = path.join(root, INDEX_FILE);
  checkPath(index);
  const trainingRows = (await statOf(index)) && (await readTrainingRows(index));
  const files = names.map((name) => ({ name, path: path.join(root, name), train: trainingRows?.(name) }));
  const identity: string[] = [];
  for (const file of files) {
    checkPath(file.path);
    identity.push(JSON.stringify([file.name, file.train, await hashFile(file.path)]));
  }
  return { files, identity, warnings: [] };
}

/** The files run in the order of their names. */
export async function planBenchmark(
  config: BenchmarkConfig,
  context: PlanContext,
): Promise<Plan<BenchmarkConfig, CorpusFile[]>> {
  const root = config.data;
  const isNabLayout = await hasNabLayout(root);
  const { files, identity, warnings } = await (isNabLayout ? nabCorpus : tableCorpus)(root, context);
  assertInput(
    isNabLayout || config.labelColumn !== undefined || (await holdsLabelledTables(root)),
    `${files[0].name} has no column of 0 and 1 that is named like a label. Name it with labelColumn, or use NAB's layout, with ${DATA_FOLDER}/ and ${LABELS_FILE}.`,
  );

  const encoders = [
    completeEncoder({ type: 'hashed', field: 'value' }),
    completeEncoder({ type: 'date', timeOfDay: {} }),
  ];
  const network = planRegion({ ...config, encoders, trivialPredictors: [] }, TYPICAL_ROWS);
  return {
    config,
    data: { name: path.basename(root), hash: hashOf(identity) },
    reasons: {},
    warnings: [
      ...warnings,
      ...(config.wholeFileRange
        ? ["Look-ahead: the detector is told each file's whole range beforehand."]
        : []),
      ...network.warnings,
    ],
    estimatedBytes: network.estimatedBytes,
    preview: [
      {
        id: 'corpus',
        panels: [
          {
            type: 'table',
            id: 'files',
            title: 'Files',
            help: `${formatCount(files.length, 'file')}, each run through a fresh detector.`,
            columns: [
              { title: 'File' },
              { title: isNabLayout ? 'Labelled anomalies' : 'Training rows', numeric: true },
            ],
            rows: files
              .slice(0, MAX_PREVIEW_ROWS)
              .map(({ name, windows, train }) => ({ cells: [name, windows?.length ?? train ?? null] })),
          },
        ],
      },
    ],
    details: files,
  };
}
