import type { Readable } from 'node:stream';
import { type LineCount, takeLastLines, takeLines } from './lines';
import type { Delivery, LiveSource, SourceEvents } from './source';

/** The lines of a stream, such as the standard input. Without one, it has ended. */
export class Pipe implements LiveSource {
  state: LiveSource['state'];
  readonly canWait = true;
  private readonly count: LineCount = { line: 0, isSkipping: false };
  private rest = Buffer.alloc(0);
  private hasEnded = false;

  constructor(
    private readonly stream: Readable | undefined,
    { wake, note }: SourceEvents,
    private readonly encoding?: string,
  ) {
    this.state = stream ? 'connected' : 'ended';
    const end = () => {
      this.hasEnded = true;
      wake();
    };
    stream?.on('readable', wake).on('end', end);
    stream?.on('error', (error) => {
      note(`The pipe broke: ${error.message}`);
      end();
    });
  }

  take(): Delivery | undefined {
    if (this.state === 'ended') return undefined;
    const chunk = this.stream?.read() as Buffer | null;
    if (chunk) {
      const bytes = Buffer.concat([this.rest, chunk]);
      const delivery = takeLines(bytes, this.count, this.encoding);
      this.rest = bytes.subarray(delivery.used);
      return delivery;
    }
    if (!this.hasEnded) return undefined;
    this.state = 'ended';
    return takeLastLines(this.rest, this.count, this.encoding);
  }

  close(): void {
    this.stream?.destroy();
  }
}
