import { z } from 'zod';
import { formatNumber, formatPercent } from '../../common/format';
import type { LabelledData, MetricInfo, PlanContext, SavedRun } from '../../runner/kind';
import { allKinds, kindNamed } from '../../runner/registry';
import { assertInput, InputError } from '../../common/errors';
import { PIPE } from '../../common/live-address';
import { latestRange } from '../../runner/live/latest-range';
import { exportFormats } from '../../reports/export-run';
import { CONFIG_FILE, LOG_FILE, RESULTS_FILE, REVIEW_FILE } from '../../runs/run-folder';
import type { RunRecord } from '../../runs/run-record';
import type { RunView } from '../../views/panels';
import type { Lab } from '../lab';
import type { LiveExample } from '../live-example';
import { request, viewRequestSchema } from '../request';
import { canResume } from '../run-starter';

const id = z.string();
const reviewChange = z.union([
  z.strictObject({ row: z.int().min(0), mark: z.enum(['real', 'false']).nullable() }),
  z.strictObject({ keep: viewRequestSchema.shape.controls }),
]);

/** A line of the run list. A run that cannot be read has a problem, and little else. */
export interface RunSummary extends Partial<
  Pick<RunRecord, 'kind' | 'seed' | 'createdAt' | 'progress' | 'notes' | 'copyOf' | 'changes'>
> {
  id: string;
  name: string;
  tags: string[];
  status: RunRecord['status'] | 'waiting' | 'unreadable';
  dataName?: string;
  seconds?: number;
  isLive?: boolean;
  headline?: { label: string; value: number; text: string };
  problem?: string;
}

function headlineOf(value: number, { label, isShare }: MetricInfo, { status }: RunRecord) {
  const text = isShare ? formatPercent(value, 1) : formatNumber(value);
  return { value, text, label: status === 'finished' ? label : `${label}, so far` };
}

export function labelNewData(run: SavedRun, file: string, context: PlanContext): Promise<LabelledData> {
  const { labelData, title } = kindNamed(run.record.kind);
  if (!labelData)
    throw new InputError(`Only a run of classify can label data. This one's kind is "${title}".`);
  return labelData(run, file, context);
}

export function runRequests({ workspace, catalogue, jobs, starter, events }: Lab, liveExample: LiveExample) {
  function summarise(runId: string, record: RunRecord): RunSummary {
    const { name, tags, kind, seed, createdAt, metrics, notes, copyOf, changes } = record;
    const job = record.status === 'running' ? jobs.find(catalogue.folder(runId)) : undefined;
    const known = allKinds().find((candidate) => candidate.name === kind);
    const key = known?.headlineMetric(metrics) ?? '';
    const value = metrics[key];
    return {
      ...{ id: runId, name, tags, kind, seed, createdAt, notes, copyOf, changes },
      status: job?.waiting ? 'waiting' : record.status,
      progress: job?.progress ?? record.progress,
      isLive: record.live !== undefined,
      dataName: record.data?.name,
      seconds: record.timing.seconds,
      problem: record.error,
      headline:
        known && typeof value === 'number' ? headlineOf(value, known.describeMetric(key), record) : undefined,
    };
  }

  /** By run, since finding one reads the run's results. */
  const keptHeadlines = new Map<string, { stamp: string; headline: RunSummary['headline'] }>();

  /** With the figure that the run's screen opens on, where the user has kept another setting than it ran with. */
  async function asKept(summary: RunSummary, record: RunRecord): Promise<RunSummary> {
    try {
      const folder = catalogue.folder(summary.id);
      if (!summary.headline || !folder.has(REVIEW_FILE)) return summary;
      const stamp = JSON.stringify([
        record.status,
        record.metrics,
        record.timing,
        folder.readText(REVIEW_FILE),
      ]);
      let known = keptHeadlines.get(summary.id);
      if (known?.stamp !== stamp) {
        const kind = kindNamed(record.kind);
        const kept = await kind.adjustment?.(catalogue.open(summary.id), {});
        const own =
          kept &&
          summarise(summary.id, { ...record, metrics: { ...record.metrics, ...kept.metrics } }).headline;
        const headline = own && {
          ...own,
          label: `${own.label} at the kept ${kept.setting} (${summary.headline.text} as it ran)`,
        };
        keptHeadlines.set(summary.id, (known = { stamp, headline }));
      }
      return { ...summary, headline: known.headline ?? summary.headline };
    } catch (error) {
      // The run's own screen says what is damaged.
      if (error instanceof InputError) return summary;
      throw error;
    }
  }

  function changed<Value>(value: Value): Value {
    events.emit({ type: 'runs-changed' });
    return value;
  }

  return {
    /** Newest first. */
    'runs.list': request({}, async () => {
      const lines = catalogue.list().map(async (entry): Promise<RunSummary> => {
        if ('record' in entry) return asKept(summarise(entry.id, entry.record), entry.record);
        return { id: entry.id, name: entry.id, tags: [], status: 'unreadable', problem: entry.problem };
      });
      return (await Promise.all(lines)).sort((a, b) => (b.createdAt ?? '').localeCompare(a.createdAt ?? ''));
    }),

    'runs.get': request({ id }, (input) => {
      const folder = catalogue.folder(input.id);
      const record = folder.readRecord();
      const kind = kindNamed(record.kind);
      return {
        summary: summarise(input.id, record),
        record,
        folder: folder.path,
        canCancel: jobs.find(folder) !== undefined,
        canResume: canResume(record),
        canContinue: Boolean(kind.continues),
        canLabelData: Boolean(kind.labelData) && record.status === 'finished',
        canGoLive: Boolean(kind.stream),
        canInjectFault: liveExample.isFeeding(input.id),
        canInspect: Boolean(kind.replay),
        manual: kind.manual ?? kind.name,
        exports: exportFormats(kind, folder.resultBytes()),
      };
    }),

    /** With `latest`, a stream's charts show its newest rows. */
    'runs.view': request({ id, view: viewRequestSchema, latest: z.boolean().optional() }, async (input) => {
      const run = catalogue.open(input.id);
      const kind = kindNamed(run.record.kind);
      if (run.record.live && !run.folder.has(RESULTS_FILE)) return { figures: [], sections: [] } as RunView;
      const range = input.view.range ?? (input.latest ? await latestRange(kind, run) : undefined);
      return kind.view(run, { ...input.view, range });
    }),

    'runs.labelData': request({ id, path: z.string() }, (input) =>
      labelNewData(catalogue.open(input.id), workspace.checkPath(input.path), workspace),
    ),

    'runs.review': request({ id, change: reviewChange }, async (input) => {
      const run = catalogue.open(input.id);
      const { review, title } = kindNamed(run.record.kind);
      if (!review) throw new InputError(`A run of the kind "${title}" has no alerts to mark.`);
      await review(run, input.change);
      if ('keep' in input.change) changed(undefined);
    }),

    'runs.text': request({ id, file: z.enum([CONFIG_FILE, LOG_FILE]) }, (input) =>
      catalogue.folder(input.id).readText(input.file),
    ),

    'runs.cancel': request({ id }, async (input) => {
      const folder = catalogue.folder(input.id);
      const job = jobs.find(folder);
      if (!job && folder.readRecord().status === 'running') {
        throw new InputError('Another process is working on this run. Cancel it there.');
      }
      job?.stop('cancelled');
      await job?.ended;
    }),

    'runs.resume': request(
      {
        id,
        data: z.string().optional(),
        follow: z.boolean().optional(),
        isConfirmed: z.boolean().optional(),
        password: z.string().optional(),
      },
      async ({ id: runId, ...options }) => {
        assertInput(options.data !== PIPE, 'Only the command reads a pipe.');
        await starter.resume(runId, options);
        liveExample.feedIfFollowed(runId);
      },
    ),

    'runs.label': request(
      {
        id,
        name: z.string().trim().min(1).max(200),
        tags: z.array(z.string().trim().min(1).max(50)).max(20),
        notes: z.string().trim().max(10_000).optional(),
      },
      ({ id: runId, name, tags, notes }) => {
        changed(
          catalogue
            .folder(runId)
            .updateRecord({ name, tags: [...new Set(tags)], ...(notes !== undefined && { notes }) }),
        );
      },
    ),

    /** Returns the tickets that undo it. */
    'runs.delete': request({ ids: z.array(id) }, ({ ids }) => changed(catalogue.remove(ids))),

    'runs.restore': request({ tickets: z.array(z.string()) }, ({ tickets }) =>
      changed(catalogue.restore(tickets)),
    ),
  };
}
