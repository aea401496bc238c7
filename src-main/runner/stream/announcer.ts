import { formatTime } from '../../common/time';
import type { StreamRow } from '../../models/stream';
import type { Cell } from '../../runs/table-writer';
import type { Listener, RunContext } from '../kind';
import { writtenRows } from './results-writer';
import type { RowReport, StreamEvent } from './stream-model';

/** Tells a run's listener of its rows or alerts. Make it before the results are cut back to a checkpoint. */
export class Announcer {
  /** Nobody reads the events any more. */
  isClosed = false;
  /** The rows before it were told of in an earlier go. */
  readonly from: number;
  private events: StreamEvent[] = [];
  private readonly listener?: Listener;

  constructor(
    context: RunContext,
    private readonly describe: (cells: readonly Cell[]) => RowReport,
  ) {
    this.listener = context.listener;
    this.from = this.listener ? writtenRows(context) : Infinity;
  }

  get hasNews(): boolean {
    return this.events.length > 0;
  }

  /** `isWarmingUp` says that the row's series has no model yet. */
  addRow({ index, time, zoneMinutes, values }: StreamRow, cells: readonly Cell[], isWarmingUp = false): void {
    if (index < this.from || this.isClosed) return;
    const report = this.describe(cells);
    if (!report.alert && this.listener?.wants !== 'rows') return;
    if (isWarmingUp) Object.assign(report, { value: values[0], reason: 'warm-up' });
    this.add({ time: formatTime(time, zoneMinutes) || null, ...report, row: index });
  }

  add(event: StreamEvent): void {
    this.events.push(event);
  }

  async tell(): Promise<void> {
    const { events } = this;
    this.events = [];
    if (events.length > 0 && (await this.listener?.tell(events)) === false) this.isClosed = true;
  }
}
