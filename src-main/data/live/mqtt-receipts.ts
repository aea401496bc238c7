import { z } from 'zod';

/** Messages are numbered from 1 to this. So many may be unacknowledged, and so may be sent again. */
export const MESSAGE_IDS = 65_535;
/** The latest so many messages are remembered, and all that came in this time. */
const [REMEMBERED, REMEMBERED_MS] = [4096, 30_000];
/** A gap counts only after so many ids in a row, since not every broker numbers its messages in turn. */
const IN_TURN = 100;

export const receiptsSchema = z.object({
  /** Of the latest messages, the id and checksum in one number. */
  recent: z.instanceof(Float64Array),
  lastId: z.number().default(0),
  inTurn: z.number().default(0),
});
type Saved = z.infer<typeof receiptsSchema>;

/** What the ids of a session's QoS 1 messages tell: which came twice, and how many never came. */
export class Receipts {
  private readonly recent: Map<number, number>;
  private lastId: number;
  private inTurn: number;

  constructor(saved?: Saved) {
    const now = performance.now();
    this.recent = new Map(Array.from(saved?.recent ?? [], (key) => [key, now]));
    [this.lastId, this.inTurn] = [saved?.lastId ?? 0, saved?.inTurn ?? 0];
  }

  /** The broker has lost the session, and numbers anew. */
  restart(): void {
    this.inTurn = 0;
  }

  /** Gives nothing for a message that has come before, and else how many the broker has dropped before it. */
  add(id: number, checksum: number, isResent: boolean): number | undefined {
    const key = id * 2 ** 32 + checksum;
    const isKnown = this.recent.delete(key);
    this.recent.set(key, performance.now());
    if (isKnown && isResent) return undefined;
    // Mosquitto gives a message its id before it finds the queue full.
    const gap = (id - this.lastId - 1 + MESSAGE_IDS) % MESSAGE_IDS;
    const isDrop = this.inTurn >= IN_TURN && id > 1 && gap < MESSAGE_IDS - REMEMBERED;
    this.inTurn = gap === 0 || isDrop ? this.inTurn + 1 : 0;
    this.lastId = id;
    return isDrop ? gap : 0;
  }

  save(): Saved {
    const { recent, lastId, inTurn } = this;
    const outdated = performance.now() - REMEMBERED_MS;
    for (const [key, at] of recent) {
      if (recent.size <= REMEMBERED || (recent.size <= MESSAGE_IDS && at > outdated)) break;
      recent.delete(key);
    }
    return { recent: Float64Array.from(recent.keys()), lastId, inTurn };
  }
}
