import type { z } from 'zod';
import type { RawConfig } from '../common/key-paths';
import type { Checkpoints } from '../runs/checkpoints';
import type { RunFolder } from '../runs/run-folder';
import type { DataSource, Metrics, Progress, RunRecord } from '../runs/run-record';
import type { Summary, SummaryPlan } from '../runs/summary/table-summary';
import type { RunTable, TableColumns } from '../runs/table-reader';
import type { TableWriter } from '../runs/table-writer';
import type { AlertMark, ControlValues, Panel, RunView, Section, ViewRequest } from '../views/panels';
import type { Replay } from './replay';
import type { HeldOutScorer } from './stream/held-out';
import type { StreamEvent, StreamExperiment } from './stream/stream-model';

export interface BaseConfig {
  kind: string;
  name?: string;
  seed: number;
}

/**
 * A kind of experiment: a schema, a runner and its views. The default export of `experiments/<name>/index.ts` is
 * one, and the form, validation, `--set`, sweeps, reports and the config reference all derive from it.
 */
export interface ExperimentKind<Config extends BaseConfig = BaseConfig, Details = unknown> {
  name: Config['kind'];
  title: string;
  /** One line for the start screen. */
  summary: string;
  /** Its page of the manual, if that is not named like the kind. */
  manual?: string;
  /** Its place in lists. */
  order: number;
  /** A `z.strictObject` that starts with `baseSettings`. Every key is described with `setting`. */
  schema: z.ZodType<Config> & { shape: Record<string, z.ZodType> };
  /** Chosen by the key `preset`, and laid under the user's own keys. */
  presets?: Record<string, Preset>;
  example: Example;
  /** Keys that a new draft in the window starts with. */
  draft?: RawConfig;
  liveExample?: LiveExample;

  /** Whether a dropped file or folder is plainly this kind's, by its content. The rest goes to the first kind. */
  claims?(path: string): Promise<boolean>;
  /** Translates another tool's config file. Returns nothing when the document is not that tool's. */
  importConfig?(document: RawConfig): { config: RawConfig; warnings: string[] } | undefined;
  /** A short config with the defaults of release 1.0.0 filled in, where those have changed. Old sweeps need it. */
  withFirstDefaults?(config: RawConfig): RawConfig;
  /** Only for paths that are not top-level keys marked as `file` or `folder`. */
  mapNestedPaths?(config: RawConfig, map: (path: string) => string): RawConfig;

  /**
   * Looks at the data, refuses what cannot run, and makes every automatic choice. It runs before a run folder
   * exists, and after each edit in the editor. Planning the config that it returns changes nothing.
   */
  plan(config: Config, context: PlanContext): Promise<Plan<Config, Details>>;
  /**
   * Does the work, in a worker thread. After an interruption it is called again on the same folder, and ends with
   * the results of an unbroken run, from a checkpoint or from the start.
   */
  run(config: Config, context: RunContext<Details>): Promise<void>;
  /** `run` only hands out work through `context.workers`, so it stays in the main thread. */
  coordinates?: boolean;
  /** It does so for this config alone. */
  handsOutWork?(config: Config): boolean;
  /** It hands out whole runs, with `workers.runTrial`, and those can go to other machines. */
  runsTrials?: boolean;
  /** One piece of such work, in a worker thread. */
  work?(input: unknown, throwIfStopped: () => void): Promise<unknown>;
  /** `run` honours `context.furtherData`. */
  continues?: boolean;
  /** What `run` gives to `runStream`. With it, the kind also reads live sources. */
  stream?: StreamExperiment<Config>;

  /** Works from the run folder alone, at any moment of the run, also before its first result. */
  view(run: SavedRun<Config>, request: ViewRequest): Promise<RunView>;
  /** What `view` asks of `run.summary`, that of the results first. The run saves these as its tables grow. */
  summaries?(config: Config): SummaryPlan[];
  /** Saves with the run what the user makes of its results. */
  review?(run: SavedRun<Config>, change: ReviewChange): Promise<void>;
  /** Where a control stands for a key of the config: how the view differs from the run's files, if it does. */
  adjustment?(run: SavedRun<Config>, controls: ControlValues): Promise<Adjustment | undefined>;
  /** Opens the run's model for the inspector, in a worker thread. */
  replay?(run: SavedRun<Config>): Promise<Replay>;
  /** For a run whose results are SDRs: the workbench takes them from here. `rowName` is what they are listed by. */
  sdrs?: { rowName: string; at(run: SavedRun<Config>, row: number): Promise<RunSdrs> };
  /** Lets a sweep pick its best setting on the earlier rows, and report on the later ones. */
  heldOut?: HeldOutScorer<Config>;
  /** Labels new records with the run's model. */
  labelData?(run: SavedRun<Config>, path: string, context: PlanContext): Promise<LabelledData>;
  describeMetric(key: string): MetricInfo;
  /** Where a run gives several results: the score of each, so that a comparison overlooks none. */
  mainScores?(run: SavedRun<Config>): Promise<MainScore[]>;
  /** How the results of the second of two runs on the same data differ from the first's. It calls them by `names`. */
  contrast?(runs: SavedRun<Config>[], names: string[]): Promise<{ text: string; panels: Panel[] }>;
  /** The key of the metric that stands for the run in lists. */
  headlineMetric(metrics: Metrics): string | undefined;
  /** Beyond HTML, PDF, CSV and JSON, which every kind has. By the name that `--format` takes. */
  exports?: Record<string, KindExport<Config>>;
}

export interface Preset {
  title: string;
  description: string;
  config: RawConfig;
}

/** Runs with one click, in a second or two. Its data is generated from a fixed seed. */
export interface Example {
  /** Says that the data is synthetic. */
  title: string;
  description: string;
  /** Paths are relative to `files`. */
  config: RawConfig;
  files?(): NamedFile[];
}

/** A made-up source without end, which the lab writes into a file for the run to follow. */
export interface LiveExample extends Omit<Example, 'files'> {
  header: string;
  /** So many rows are there from the start. */
  history: number;
  /** A row's line. `sinceFault` counts the rows since the user last asked for a fault, of which `faults` came before. */
  line(row: number, sinceFault: number, faults: number): string;
}

export interface NamedFile {
  /** Relative, with `/` between folders. */
  name: string;
  content: string | Uint8Array;
}

/** Marks a row's alert or clears its mark; or makes these controls the run's own. */
export type ReviewChange = { row: number; mark: AlertMark | null } | { keep: ControlValues };

/** Makes exports agree with a view. */
export interface Adjustment {
  /** The top-level keys with which a new run would give the view, and the metrics that would then change. */
  config: RawConfig;
  metrics: Metrics;
  /** Says so to a reader. */
  note: string;
  /** Where the control stands, such as "sensitivity 46". */
  setting: string;
  /** For the name of a file of results. */
  suffix: string;
  results(header: readonly string[]): { header: readonly string[]; cells(cells: string[]): string[] };
}

export interface KindExport<Config> {
  title: string;
  /** Several files become a folder on the command line, and a zip archive in the window. */
  create(run: SavedRun<Config>, request: ViewRequest): Promise<NamedFile[]>;
}

/** The SDRs of one of a run's `rows`. */
export interface RunSdrs {
  rows: number;
  sdrs: { name: string; size: number; bits: readonly number[] }[];
}

export interface LabelledData {
  /** A sentence or two. */
  summary: string;
  warnings: string[];
  /** The first records, for the window. */
  panels: Panel[];
  /** All of them. */
  file: NamedFile;
}

export interface MetricInfo {
  label: string;
  better?: 'lower' | 'higher';
  /** It runs from 0 to 1, and the list of runs shows it as a percentage, as the dashboard does. */
  isShare?: boolean;
}

/** It need not be among the run's metrics. */
export interface MainScore extends MetricInfo {
  key: string;
  value: number;
  /** The line that shows it: its chart's id and its name, with `/` between. */
  curve?: string;
  /** For a score of few trials: the share of its size that a gap must exceed to decide anything. */
  leastGap?: number;
}

export interface PlanContext {
  /** Throws unless the path may be read. The config's own paths have passed; ask for any found through them. */
  checkPath(path: string): void;
}

export interface Plan<Config = BaseConfig, Details = unknown> {
  /** With every automatic choice filled in. It becomes `config.yaml`. */
  config: Config;
  data?: DataSource;
  /** The automatic choices, by dotted key, each with its reason in one line. */
  reasons: Record<string, string>;
  warnings: string[];
  /** The most memory that the model is expected to take. */
  estimatedBytes?: number;
  /** Shown in the editor. */
  preview?: Section[];
  /** The lab adds the YAML that was planned, and what the list of runs says of it. */
  written?: { text: string } & Partial<Pick<RunRecord, 'name' | 'copyOf' | 'changes'>>;
  /** Plain data for `run`, which saves it a second look at the files. */
  details: Details;
}

export interface RunContext<Details = unknown> {
  folder: RunFolder;
  checkpoints: Checkpoints;
  workers: Workers;
  /** The plan's details. After an interruption this plans again, and refuses data that has changed. */
  details(): Promise<Details>;
  /** The file given to `resume --data` that the run has not seen. */
  furtherData?: string;
  /** Model time between a stream's checkpoints, where they should be rarer than usual. */
  checkpointEveryMs?: number;
  /** Opens a CSV file of the run. It is flushed with each `progress`, and at the end. */
  table(name: string, columns: readonly string[], keptBytes?: number): TableWriter;
  /** Cheap: call it often. */
  stopRequested(): boolean;
  /** Ends the run as cancelled or interrupted if that was asked for. Call it at least ten times a second. */
  throwIfStopped(): void;
  /** Cheap: it is passed on a few times a second, and only then is `metrics` called. */
  progress(progress: Progress, metrics?: () => Metrics): void;
  /** Sets fields of `run.json`: at the least, the final metrics. */
  record(
    changes: Partial<Pick<RunRecord, 'metrics' | 'continuedOn' | 'live'>> & { modelMicrosPerRow?: number },
  ): void;
  /** Replaces `config.yaml`, when a choice was made during the run. */
  saveConfig(config: BaseConfig): void;
  /** Someone follows a stream's rows or alerts as they come. */
  listener?: Listener;
  warn(text: string): void;
  log(text: string): void;
}

export interface Listener {
  wants: 'alerts' | 'rows';
  /** Gives false once nobody reads them any more. */
  tell(events: StreamEvent[]): Promise<boolean> | boolean;
  /** A sentence about a live run's source or warm-up. */
  note?(text: string): void;
}

/** The other cores, or machines. Work that is handed out stops when the run does. */
export interface Workers {
  /** How many pieces to keep under way. */
  size: number;
  /** Calls the kind's `work`. */
  work(input: unknown): Promise<unknown>;
  /** Takes the run in a folder (see `createRun`) to its end, or resumes it. A failure is in the record. */
  runTrial(folder: RunFolder): Promise<RunRecord>;
}

export interface SavedRun<Config = BaseConfig> {
  id: string;
  folder: RunFolder;
  record: RunRecord;
  config: Config;
  /** Whole columns of a short CSV file of the run, as far as it is written. Cached, so ask the same way each time. */
  table(name: string, columns: TableColumns): Promise<RunTable>;
  /** A stream's table, however long it is. */
  summary<Totals>(plan: SummaryPlan<Totals>): Promise<Summary<Totals>>;
}
