import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { assertInput } from '../../common/errors';
import { formatCount, quote, quoteAll } from '../../common/format';
import { hashFile } from '../../data/file-bytes';
import { planRegion } from '../../models/region/layout';
import type { Plan, PlanContext } from '../../runner/kind';
import { completeEncoder } from '../../models/region/encoders';
import { readWindowsFile, type TimeWindow } from '../anomaly/labels/windows';
import type { BenchmarkConfig } from './schema';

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
  windows: TimeWindow[];
}

const statOf = (file: string) => stat(file).catch(() => undefined);

export async function hasNabLayout(folder: string): Promise<boolean> {
  const [labels, data] = await Promise.all(
    [LABELS_FILE, DATA_FOLDER].map((part) => statOf(path.join(folder, part))),
  );
  return Boolean(labels?.isFile() && data?.isDirectory());
}

/** Whether a name stays below the folder that it is joined to, on any system. */
export function isPlainPath(name: string): boolean {
  return name.split('/').every((part) => /^[^\\:\p{Cc}]+$/u.test(part) && !/^[. ]+$/.test(part));
}

export function hashOf(parts: readonly (string | NodeJS.ArrayBufferView)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

/** The labels say which files belong to the corpus. They run in the order of their names. */
export async function planBenchmark(
  config: BenchmarkConfig,
  { checkPath }: PlanContext,
): Promise<Plan<BenchmarkConfig, CorpusFile[]>> {
  const root = config.data;
  assertInput(
    await hasNabLayout(root),
    `${root} is not in NAB's layout: it needs ${DATA_FOLDER}/ and ${LABELS_FILE}.`,
  );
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
  const unlabelled = (await listSeries(dataPath)).filter((name) => !byFile.has(name));

  const encoders = [
    completeEncoder({ type: 'hashed', field: 'value' }),
    completeEncoder({ type: 'date', timeOfDay: {} }),
  ];
  const network = planRegion({ ...config, encoders, trivialPredictors: [] }, TYPICAL_ROWS);
  const leftOut = (names: string[], why: string) =>
    names.length > 0 ? [`Left out ${formatCount(names.length, 'file')} ${why}: ${quoteAll(names)}.`] : [];
  return {
    config,
    data: { name: path.basename(root), hash: hashOf(identity) },
    reasons: {},
    warnings: [
      ...leftOut(absent, 'that only the labels name'),
      ...leftOut(unlabelled, 'that the labels do not name'),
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
            columns: [{ title: 'File' }, { title: 'Labelled anomalies', numeric: true }],
            rows: files
              .slice(0, MAX_PREVIEW_ROWS)
              .map(({ name, windows }) => ({ cells: [name, windows.length] })),
          },
        ],
      },
    ],
    details: files,
  };
}

/** The CSV files in the data folder and in its categories. */
async function listSeries(folder: string, depth = 1): Promise<string[]> {
  const names: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isFile() && /\.csv$/i.test(entry.name)) names.push(entry.name);
    if (!entry.isDirectory() || depth === 0) continue;
    for (const name of await listSeries(path.join(folder, entry.name), depth - 1))
      names.push(`${entry.name}/${name}`);
  }
  return names.sort();
}
