import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { dataDecisions, decisionLines } from '../../common/decisions';
import { InputError } from '../../common/errors';
import { isStreamAddress, liveAddressOf } from '../../common/live-address';
import type { RawConfig } from '../../common/key-paths';
import { parseDocument } from '../../data/json/documents';
import { loadKinds } from '../../experiments/load';
import type { Lab } from '../../lab/lab';
import { mapPaths } from '../../runner/config/config-paths';
import { formsAt, jsonSchemaOf } from '../../runner/config/json-schema';
import { withOverrides, type LoadedConfig } from '../../runner/config/load-config';
import type { ConfigOrigin } from '../../runner/config/parse-config';
import type { Plan } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import { assertUnusedFolder } from '../../runs/new-folder';
import { findRun } from '../find-run';
import { followRuns } from '../follow-runs';
import { attend, confirmSource, type LiveFlags, withLiveFlags } from '../live';
import { loadRunConfig } from '../run-config';
import { listOf, printNote, wholeNumber, type OpenLab } from '../terminal';

interface RunFlags extends LiveFlags {
  out?: string;
  log?: string;
  seed?: number[];
  set?: Record<string, string>;
  json?: boolean;
  redis?: string;
}

const OR_LIVE = ', a pipe (-) or mqtt://HOST/TOPIC';
const REDIS_FLAG = ['--redis <url>', 'hand the trials of a sweep to the workers of this Redis'] as const;

/** The command uses the Redis that it is given, and never the app's. One that cannot be reached is refused now. */
async function useRedis(lab: Lab, url: string | undefined, kinds: string[]): Promise<void> {
  lab.starter.redisUrl = () => url;
  if (url === undefined) return;
  const { connect } = await import('../../jobs/redis/connection');
  (await connect(url)).redis.disconnect();
  if (kinds.some((kind) => !kindNamed(kind).runsTrials)) {
    printNote('warning: Only the trials of a sweep go through Redis. Other runs stay on this machine.');
  }
}

function assignment(text: string, earlier: RunFlags['set'] = {}): RunFlags['set'] {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Write it as key.path=value.');
  return { ...earlier, [key.trim()]: value };
}

/** Values are YAML, except that a key for text takes what was typed, such as `2024` or `run #3`. */
function assignedValues(kind: unknown, texts: RunFlags['set'] = {}): RawConfig {
  const entries = Object.entries(texts).map(([key, text]) => {
    const types = formsAt(jsonSchemaOf(kindNamed(kind)), key.split('.')).flatMap(
      (form) => form.type ?? 'any',
    );
    const fitting = types.filter((type) => type !== 'array' || text.startsWith('['));
    const isText =
      fitting.length > 0 && fitting.every((type) => type === 'string') && !/^(["']).*\1$/.test(text);
    return [key, isText ? text : parseDocument(text, `The value of ${key}`).value];
  });
  return Object.fromEntries(entries);
}

/** A key from the command line has no line in the file. */
function withoutLinesOf(set: RunFlags['set'] = {}, origin?: ConfigOrigin): ConfigOrigin | undefined {
  const isSet = (key: string) => Object.keys(set).some((given) => `${given}.`.startsWith(`${key}.`));
  return origin && { ...origin, lineOf: (key) => (isSet(key.join('.')) ? undefined : origin.lineOf(key)) };
}

const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

function oneField(text: string, earlier?: string): string {
  if (earlier !== undefined)
    throw new InvalidArgumentError('A forecast has one column. For more inputs, set "inputs".');
  return text;
}

function withRunFlags(command: Command): Command {
  return command
    .option('--out <dir>', 'the run folder itself, new or empty (default: a new one in the workspace)')
    .option(
      '-s, --seed <n>',
      'the seed, or several as 0,1,2 for a run with each',
      listOf(wholeNumber(0, 0xffffffff)),
    )
    .option(
      '--set <key=value>',
      'set a config key, such as pooler.boostStrength=2; may be repeated',
      assignment,
    )
    .option('--json', 'print run.json instead of the summary');
}

/** `keys` are the command's own flags, under their config keys. */
async function run(
  openLab: OpenLab,
  configs: LoadedConfig[],
  keys: RawConfig,
  flags: RunFlags,
): Promise<void> {
  const seeds = flags.seed ?? [undefined];
  if (flags.out && configs.length * seeds.length > 1) {
    throw new InputError(
      '--out names the folder of one run. For several, leave it out: they go into the workspace.',
    );
  }
  if (flags.out) assertUnusedFolder(flags.out);
  const lab = openLab();
  const plans: Plan[] = [];
  for (const config of configs) {
    for (const seed of seeds) {
      const given = Object.entries({ ...keys, seed }).filter(([, value]) => value !== undefined);
      const raw = withOverrides(config.raw, {
        ...Object.fromEntries(given),
        ...assignedValues(config.raw.kind, flags.set),
      });
      plans.push(
        await lab.starter.plan({
          ...config,
          origin: withoutLinesOf(flags.set, config.origin),
          raw: mapPaths(raw, (file) => path.resolve(file)),
        }),
      );
    }
  }
  await useRedis(
    lab,
    flags.redis,
    plans.map(({ config }) => config.kind),
  );
  for (const line of new Set(plans.flatMap(({ reasons }) => decisionLines(dataDecisions(reasons)))))
    printNote(line);
  const attendance = await attend(
    plans.map(({ config }) => ({ kind: config.kind, address: liveAddressOf(config) })),
    flags,
  );
  const runs = plans.map((plan) =>
    lab.starter.start(plan, {
      out: flags.out,
      parent: flags.log,
      mayBlock: plans.length === 1,
      ...attendance,
    }),
  );
  await followRuns(lab, runs, flags);
}

export function addRunCommands(program: Command, openLab: OpenLab): void {
  const quickCommand = (name: string, kind: string, description: string) =>
    withRunFlags(program.command(`${name} <file>`).description(description)).action(
      async (data: string, { out, seed, set, json, emit, ...keys }: RunFlags) => {
        await loadKinds('kind' in (set ?? {}) ? undefined : kind);
        await run(
          openLab,
          [{ raw: { kind }, warnings: [] }],
          { data, ...keys },
          { out, seed, set, json, emit },
        );
      },
    );

  withLiveFlags(quickCommand('forecast', 'forecast', `forecast a column of a table${OR_LIVE}`))
    .option('--field <name>', 'the column to forecast (default: the first of measurements)', oneField)
    .option('--horizon <span>', 'how far the future goes: rows, or a duration such as 2d')
    .option('--holidays <list>', 'countries and dates, such as DE,2025-12-24', listOf(String))
    .option('--level <share>', 'what the interval should hold (default: 0.8)', Number)
    .option('--steps <list>', 'the rows ahead that the results record, such as 1,5', listOf(wholeNumber(1)));
  withLiveFlags(quickCommand('detect', 'anomaly', `find anomalies in a table${OR_LIVE}`))
    .option('--route', 'watch the path of the columns of latitude and longitude')
    .option(
      '--field <name>',
      'a column to watch; may be repeated (default: the first of measurements)',
      (name: string, earlier?: string | string[]) => (earlier ? [earlier, name].flat() : name),
    )
    .option('--all-fields', 'watch every column of measurements, apart and together');
  quickCommand('classify', 'classify', 'learn the labels of a table, a folder of images or IDX files')
    .option('--label <name>', "the table's column of classes (default: by its name, or the last)")
    .option('--test <data>', 'the records to score on (default: a fifth of each class is held out)');
  quickCommand('sequences', 'sequences', 'learn sequences, then predict fragments').option(
    '--test <file>',
    'the fragments to test',
  );
  quickCommand('evidence', 'evidence', 'make SDRs whose overlaps follow a similarity matrix');

  withLiveFlags(withRunFlags(program.command('run [configs...]')))
    .description("run configs of any kind, or NuPIC's and Monty's files as they are")
    .option('--data <file>', "the data, in place of the config's")
    .option('-i, --config <file>', 'a config, as a flag; may be repeated', repeated)
    .option('-o, --log <dir>', 'the folder under which run folders are made')
    .option(...REDIS_FLAG)
    .action(async (named: string[], flags: RunFlags & { data?: string; config?: string[] }) => {
      const files = [...named, ...(flags.config ?? [])];
      if (files.length === 0) throw new InputError('Name a config file: htm-lab run CONFIG');
      if ('kind' in (flags.set ?? {})) await loadKinds();
      await run(
        openLab,
        await Promise.all(files.map((file) => loadRunConfig(file, flags.data))),
        { data: flags.data, follow: flags.follow },
        flags,
      );
    });

  withLiveFlags(program.command('resume <run>'))
    .description('finish an interrupted run, or continue it on further rows')
    .option('--data <file>', `further rows${OR_LIVE}; or the original file if it has moved`)
    .option('--yes', "connect to the source that someone else's run names, without asking")
    .option('--json', 'print run.json instead of the summary')
    .option(...REDIS_FLAG)
    .action(async (name: string, flags: RunFlags & { data?: string }) => {
      await loadKinds();
      const lab = openLab();
      const id = findRun(lab, name);
      const { kind } = lab.catalogue.folder(id).readRecord();
      await useRedis(lab, flags.redis, [kind]);
      const data = flags.data && (isStreamAddress(flags.data) ? flags.data : path.resolve(flags.data));
      const wish = { data, follow: flags.follow };
      const source = lab.starter.liveSource(id, wish);
      if (source?.isForeign) await confirmSource(source.address, flags);
      const attendance = await attend([{ kind, address: source?.address }], flags);
      // A terminal is no pipe to go on with, unless it was asked for.
      attendance.readsStandardInput = data !== undefined || !process.stdin.isTTY;
      await followRuns(
        lab,
        [await lab.starter.resume(id, { ...wish, ...attendance, isConfirmed: true, mayBlock: true })],
        flags,
      );
    });
}
