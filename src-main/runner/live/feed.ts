import { z } from 'zod';
import { isMqtt, type LiveAddress } from '../../common/live-address';
import { FollowedFile } from '../../data/live/followed-file';
import { layoutSchema } from '../../data/live/message-cells';
import { PASSWORD_VARIABLE, parseMqttAddress } from '../../data/live/mqtt-address';
import { Pipe } from '../../data/live/pipe';
import type { Delivery, LiveSource } from '../../data/live/source';
import { readOptionsSchema } from '../../data/table/read-options';
import { guessedEncoding } from '../../data/text/file-text';
import type { LiveStatus } from '../../runs/run-record';
import type { RunContext } from '../kind';
import { overlapSchema } from './overlap';

/** How long an idle run waits before it looks for a request to stop, a silence, or a change that nobody told of. */
const IDLE_MS = 250;
/** Of the faults of one go, so many are logged, and after those every so-manieth. */
const LOGGED_FAULTS = 1000;
const SHOWN_FAULTS = 10;

/** What only this start of a live run knows. Plain data, which is never saved. */
export interface LiveStart {
  address: LiveAddress;
  password?: string;
  /** Without it, a pipe has ended. */
  readsStandardInput?: boolean;
}

const count = z.int().min(0).default(0);
const cursorSchema = z.object({
  data: z.string().optional(),
  position: z.unknown().optional(),
  layout: layoutSchema.optional(),
  /** Absent until a row of this source has been read. */
  reading: readOptionsSchema.optional(),
  overlap: overlapSchema.optional(),
  skipped: count,
  dropped: count,
  late: count,
  covered: count,
});

/** Where a run stands in its source. It is stored in one step with the rows, so that the two always agree. */
export type Cursor = z.infer<typeof cursorSchema>;

/** A live run's source, with the run's place in it and its faults. */
export class Feed {
  readonly cursor: Cursor;
  /** The source has no place to go on from, and so may repeat rows that the run has. */
  readonly isNew: boolean;
  lastRowAt?: string;
  private lastFault?: string;
  private faults = 0;
  private source?: LiveSource;
  private isAwake = false;
  private wake?: () => void;

  constructor(
    readonly start: LiveStart,
    saved: unknown,
    private readonly context: RunContext,
    private readonly encoding?: string,
  ) {
    const { data } = start.address;
    const cursor = cursorSchema.safeParse(saved).data ?? cursorSchema.parse({});
    this.isNew = cursor.data !== data || cursor.position === undefined;
    this.cursor = this.isNew ? { ...cursor, data, position: undefined, reading: undefined } : cursor;
    const { live } = context.folder.readRecord();
    [this.lastRowAt, this.lastFault] = [live?.lastRowAt, live?.lastFault];
  }

  get hasEnded(): boolean {
    return this.source?.state === 'ended';
  }

  get canWait(): boolean {
    return this.source?.canWait ?? true;
  }

  get status(): Omit<LiveStatus, 'warmingUp' | 'silent'> {
    const { skipped, dropped, late, covered } = this.cursor;
    const { lastRowAt, lastFault, source } = this;
    return {
      ...this.start.address,
      state: source?.state ?? 'connecting',
      lastRowAt,
      skipped,
      dropped,
      late,
      covered,
      lastFault,
    };
  }

  /** What the source has at hand. Store the cursor with it, and then acknowledge it. */
  async take(): Promise<Delivery | undefined> {
    this.isAwake = false;
    const delivery = (this.source ??= await this.open()).take();
    if (!delivery) return undefined;
    this.cursor.position = delivery.position;
    if (delivery.dropped && this.cursor.dropped === 0)
      this.note('The broker seems to drop messages, since its queue is full. They are counted.');
    this.cursor.dropped += delivery.dropped ?? 0;
    if (delivery.guessedEncoding) this.context.warn(guessedEncoding('The source'));
    for (const fault of delivery.faults) this.skip(fault);
    if (delivery.messages.length > 0) this.lastRowAt = new Date().toISOString();
    return delivery;
  }

  /** Until the source may have more. */
  async wait(): Promise<void> {
    if (this.isAwake) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, IDLE_MS);
    });
    clearTimeout(timer);
  }

  skip(fault: string): void {
    this.cursor.skipped++;
    this.lastFault = fault;
    const faults = ++this.faults;
    if (faults <= SHOWN_FAULTS) this.note(`Skipped. ${fault}`);
    else if (faults <= LOGGED_FAULTS) this.context.log(`Skipped. ${fault}`);
    else if (faults % LOGGED_FAULTS === 0)
      this.context.log(`Skipped ${LOGGED_FAULTS} more. The latest: ${fault}`);
    if (faults === SHOWN_FAULTS)
      this.context.listener?.note?.('Any further ones are counted, and named in log.txt.');
  }

  readonly note = (text: string): void => {
    this.context.log(text);
    this.context.listener?.note?.(text);
  };

  async close(): Promise<void> {
    await this.source?.close();
  }

  private async open(): Promise<LiveSource> {
    const { address, password, readsStandardInput } = this.start;
    const { position } = this.cursor;
    const events = {
      note: this.note,
      wake: () => {
        this.isAwake = true;
        this.wake?.();
      },
    };
    if (address.follow) return new FollowedFile(address.data, position, events, this.encoding);
    if (!isMqtt(address.data))
      return new Pipe(readsStandardInput ? process.stdin : undefined, events, this.encoding);
    const { MqttSource } = await import('../../data/live/mqtt');
    return new MqttSource(
      parseMqttAddress(address.data),
      position,
      events,
      password ?? process.env[PASSWORD_VARIABLE],
    );
  }
}
