import type { ExperimentKind, NamedFile, SavedRun } from '../runner/kind';
import type { ViewRequest } from '../views/panels';
import { kindNamed } from '../runner/registry';
import { InputError } from '../common/errors';
import { slug } from '../runs/new-folder';
import { adjustmentOf, runReport, type Report } from './report';
import { resultsCsv, resultsJson } from './result-exports';

/** Longer results go straight to a file, and not through the window. */
const LARGE_RESULT_BYTES = 1 << 24;

type ReportFormat = 'html' | 'pdf';

// The renderers are large, and load only when they are used.
export async function reportFile(report: Report, format: ReportFormat): Promise<NamedFile> {
  const content =
    format === 'html'
      ? (await import('./html-report')).htmlReport(report)
      : await (await import('./pdf-report')).pdfReport(report);
  return { name: `${slug(report.title)}.${format}`, content };
}

/** The results come piece by piece, since they may not fit in memory. */
export interface ExportedFile {
  name: string;
  content: NamedFile['content'] | Iterable<string>;
}

interface Export {
  title: string;
  comesInPieces?: boolean;
  create(run: SavedRun, request: ViewRequest): Promise<ExportedFile[]>;
}

export const isWhole = (content: ExportedFile['content']) =>
  typeof content === 'string' || content instanceof Uint8Array;

const reportExport = (format: ReportFormat): Export => ({
  title: `Report (${format.toUpperCase()})`,
  create: async (run, request) => [await reportFile(await runReport(run, request), format)],
});

const resultsExport = (format: 'csv' | 'json'): Export => ({
  title: `Results (${format.toUpperCase()})`,
  comesInPieces: true,
  async create(run, request) {
    const adjustment = await adjustmentOf(run, request);
    const content = (format === 'csv' ? resultsCsv : resultsJson)(run, adjustment);
    return [
      { name: `${slug(run.record.name)}${adjustment ? `-${adjustment.suffix}` : ''}.${format}`, content },
    ];
  },
});

function exportsOf(kind: ExperimentKind): Map<string, Export> {
  const common = {
    html: reportExport('html'),
    pdf: reportExport('pdf'),
    csv: resultsExport('csv'),
    json: resultsExport('json'),
  };
  return new Map(Object.entries<Export>({ ...common, ...kind.exports }));
}

export function exportFormats(kind: ExperimentKind, resultBytes = 0) {
  return [...exportsOf(kind)].map(([format, { title, comesInPieces = false }]) => ({
    format,
    title,
    isLarge: comesInPieces && resultBytes > LARGE_RESULT_BYTES,
  }));
}

export const bytesOf = ({ content }: ExportedFile) =>
  isWhole(content) ? Buffer.from(content) : Buffer.concat(Array.from(content, (piece) => Buffer.from(piece)));

/** Whether an export is a tree of files rather than one. */
export const isFolder = (files: ExportedFile[]) => files.length !== 1 || files[0].name.includes('/');

export async function exportRun(
  run: SavedRun,
  format: string,
  request: ViewRequest,
): Promise<ExportedFile[]> {
  const offered = exportsOf(kindNamed(run.record.kind));
  const files = await offered.get(format)?.create(run, request);
  if (!files) {
    throw new InputError(
      `A run of the kind ${run.record.kind} exports as ${[...offered.keys()].join(', ')}, not "${format}".`,
    );
  }
  // Some names come from the run, which may be a stranger's.
  const stray = files.find(
    ({ name }) => /[\\:\0]/.test(name) || name.split('/').some((part) => /^\.*$/.test(part)),
  );
  if (stray) throw new InputError(`The run names a file "${stray.name}", which cannot be exported.`);
  return files;
}
