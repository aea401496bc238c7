import { setImmediate } from 'node:timers/promises';
import type { z } from 'zod';
import { dataDecisions, decisionLines } from '../../common/decisions';
import { assertInput } from '../../common/errors';
import { formatCount } from '../../common/format';
import { liveAddressOf } from '../../common/live-address';
import type { LiveStatus } from '../../runs/run-record';
import type { ParsedConfig } from '../config/parse-config';
import { logPlan } from '../create-run';
import type { Plan, RunContext } from '../kind';
import { assertSameFields, type StreamConfig } from '../stream/gather-input';
import { InputStore } from '../stream/input-store';
import { Feed, type LiveStart } from './feed';
import { Head } from './head';
import { Intake } from './intake';
import { Learner } from './learner';
import { HeadPlanner, type LiveKind } from './plan-head';

/** The record follows a change of the status within this time. */
const STATUS_EVERY_MS = 500;
/** A source that cannot wait is read for up to this long before the model has its turn. */
const INTAKE_MS = 30;
/** The settings that a config listed for series, of which `config.yaml` keeps only those that have come. */
const LISTED_FILE = 'listed-streams.state';

type LiveContext = RunContext & { adopt(plan: Plan): void };

/** Writes a live run's status into its record, when it has changed. An idle run writes nothing. */
class StatusWriter {
  private written = '';
  private writtenAt = -Infinity;

  constructor(
    private readonly feed: Feed,
    private readonly context: RunContext,
  ) {}

  get isDue(): boolean {
    return performance.now() - this.writtenAt >= STATUS_EVERY_MS;
  }

  /** `report` is called if there is news, in the status or in `counts`. A dashboard draws again after that. */
  write(own: Pick<LiveStatus, 'warmingUp' | 'silent'>, counts: number[], report: () => void): void {
    const live = { ...this.feed.status, ...own } as LiveStatus;
    const text = JSON.stringify([live, counts]);
    if (text === this.written) return;
    [this.written, this.writtenAt] = [text, performance.now()];
    report();
    this.context.record({ live });
  }
}

/** Runs a streaming kind on a live source, until that ends, nobody reads its events, or the run is stopped. */
export async function runLive(opened: ParsedConfig, start: LiveStart, context: LiveContext): Promise<void> {
  const { kind } = opened;
  const { folder } = context;
  const live = { kind, experiment: kind.stream } as LiveKind;
  let config = opened.config as StreamConfig;
  let input = InputStore.open(folder);
  assertInput(
    input !== undefined || liveAddressOf(config) !== undefined,
    'The run has not read its own data yet. Resume it first.',
  );
  const head = input ? undefined : new Head(folder);
  const feed = new Feed(start, input?.cursor ?? head?.cursor, context, config.read.encoding);
  const status = new StatusWriter(feed, context);
  try {
    let intake: Intake<StreamConfig>;
    if (input) {
      assertSameFields(input, live.experiment.fields(config));
      intake = new Intake(live.experiment, config, input, feed);
    } else {
      if (config.streams && !folder.has(LISTED_FILE)) folder.writeState(LISTED_FILE, config.streams);
      ({ config, input, intake } = await warmUp(live, config, head as Head, feed, status, context));
    }
    Head.remove(folder);
    const listed = folder.readValidState(
      LISTED_FILE,
      kind.schema.shape.streams as z.ZodType<StreamConfig['streams']>,
    );
    const learner = await Learner.open(live.experiment, config, input, context, listed);
    await follow(learner, intake, feed, status, context);
  } finally {
    await feed.close();
    const last = folder.readRecord().live;
    context.record({
      live: { warmingUp: 0, silent: [], ...last, ...feed.status, state: 'ended' } as LiveStatus,
    });
  }
}

/** Holds the first messages until the run can be planned, and then stores their rows. */
async function warmUp(
  live: LiveKind,
  given: StreamConfig,
  head: Head,
  feed: Feed,
  status: StatusWriter,
  context: LiveContext,
) {
  const planner = new HeadPlanner(live, given, feed.start.address, context.folder);
  feed.note(
    `The settings are chosen from the first ${formatCount(planner.warmUp, 'row')}, and results begin after those. (warmUp)`,
  );
  if (feed.isNew) head.startOver();
  const { messages } = head;
  let doubt: string | undefined;
  for (;;) {
    const delivery = await feed.take();
    if (delivery) head.add(delivery, feed.cursor);
    const settled = await planner.plan(messages, feed.hasEnded);
    if (settled) {
      const { plan, layout, texts, first } = settled;
      const { config } = plan;
      logPlan(context.folder, plan);
      context.adopt({ ...plan, data: undefined });
      for (const line of decisionLines(dataDecisions(plan.reasons))) context.listener?.note?.(line);
      Object.assign(feed.cursor, { layout, reading: config.read });
      const input = InputStore.empty(context.folder, live.experiment.fields(config));
      const intake = new Intake(live.experiment, config, input, feed, texts);
      await intake.store({ messages: messages.splice(0).slice(first) });
      return { config, input, intake };
    }
    if (planner.doubt && !doubt) feed.note(`Waiting for more rows. ${(doubt = planner.doubt)}`);
    const progress = { done: messages.length, total: planner.needed, unit: 'rows of the warm-up' };
    if (status.isDue || context.stopRequested())
      status.write({ warmingUp: 1, silent: [] }, [messages.length], () => context.progress(progress));
    context.throwIfStopped();
    await (delivery ? setImmediate() : feed.wait());
  }
}

async function follow(
  learner: Learner,
  intake: Intake<StreamConfig>,
  feed: Feed,
  status: StatusWriter,
  context: RunContext,
): Promise<void> {
  const report = () =>
    status.write(learner.status, [learner.done, learner.closedRows], () => learner.report());
  const isOver = () => feed.hasEnded || learner.isUnheard;
  let hasWaited = false;
  try {
    while (!context.stopRequested() && (learner.isBehind || !isOver())) {
      let hasTaken = false;
      if (!isOver() && (!learner.isBehind || !feed.canWait)) {
        const began = performance.now();
        hasTaken = await intake.take();
        if (hasTaken) learner.silence.arrive(hasWaited);
        // What a broker cannot hand over, it drops unseen. So the rows go to disk first, and wait for the model there.
        for (let more = hasTaken; more && !feed.canWait && performance.now() - began < INTAKE_MS;) {
          await setImmediate();
          more = await intake.take();
        }
      }
      hasWaited = !hasTaken && !learner.isBehind && !isOver();
      await (hasWaited ? learner.watchSilence() : learner.learn());
      learner.tidy(!hasWaited);
      if (status.isDue) report();
      await (hasWaited ? feed.wait() : setImmediate());
    }
    if (feed.hasEnded && !learner.isBehind) await learner.settleAll();
  } finally {
    learner.close();
    report();
  }
  if (learner.isBehind || !isOver()) context.throwIfStopped();
  const { skipped, dropped, late, covered } = feed.cursor;
  const notes: [number, string][] = [
    [
      skipped,
      `Skipped ${formatCount(skipped, 'line or payload', 'lines or payloads')} that could not be used. log.txt has the causes.`,
    ],
    [dropped, `The broker seems to have dropped ${formatCount(dropped, 'message')}.`],
    [late, `The time steps back in ${formatCount(late, 'row')}. The order of arrival is kept.`],
    [covered, `Left out ${formatCount(covered, 'row')} that the run had covered already.`],
  ];
  for (const warning of [
    ...notes.filter(([count]) => count > 0).map(([, text]) => text),
    ...learner.warnings(),
  ])
    context.warn(warning);
}
