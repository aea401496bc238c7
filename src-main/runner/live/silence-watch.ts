import { formatDuration } from '../../common/format';
import { formatTime } from '../../common/time';
import { Pauses, Silence } from '../../models/detector/silence';
import type { StreamRow } from '../../models/stream';
import type { StreamEvent, StreamModel } from '../stream/stream-model';

/** A busy machine or network makes shorter pauses. */
const SHORTEST_SILENCE_MS = 2000;
/** The pace of arrivals is known after so many, and follows about so many of the latest. */
const PACE_ARRIVALS = 10;

class Pace {
  /** For a model that has no view of its own on the gaps between stamps. */
  readonly stamps = new Silence();
  readonly pauses = new Pauses();
  arrivals = 0;
  /** Between arrivals: the typical time on the clock, and on the stamps. */
  step = 0;
  stampStep = 0;
  time = NaN;
  zoneMinutes = NaN;
  isSilent = false;

  constructor(public heardAt: number) {}

  /** How long after the latest row a silence is an alert, on the clock. */
  allowed(model: StreamModel): number {
    const isKnown = this.arrivals >= PACE_ARRIVALS;
    const byArrivals = isKnown ? this.pauses.allowed(this.step) : 0;
    if (Number.isNaN(this.time)) return isKnown ? Math.max(byArrivals, SHORTEST_SILENCE_MS) : Infinity;
    // The stamps of a replay run faster than the clock.
    const speed = isKnown && this.stampStep > 2 * this.step ? this.stampStep / this.step : 1;
    const byStamps = (model.allowedSilence?.() ?? this.stamps.allowed()) / speed;
    return Math.max(byStamps, byArrivals, SHORTEST_SILENCE_MS);
  }
}

/** Notices by the clock that a series has fallen silent, which its model can only learn from the next row. */
export class SilenceWatch {
  private readonly paces = new Map<string, Pace>();
  private now = performance.now();
  private hasWaited = false;

  /** `name` is that of the one stream of a run that is not split. */
  constructor(private readonly name: string) {}

  get silent(): string[] {
    return [...this.paces].flatMap(([id, { isSilent }]) => (isSilent ? id || this.name : []));
  }

  /** The following rows came just now. Only if the run has waited for them do they tell the source's pace. */
  arrive(hasWaited: boolean): void {
    [this.now, this.hasWaited] = [performance.now(), hasWaited];
  }

  add(id: string, { time, wallClock, zoneMinutes }: StreamRow): void {
    const pace = this.paces.get(id) ?? new Pace(this.now);
    if (pace.arrivals === 0) this.paces.set(id, pace);
    const pause = this.now - pace.heardAt;
    if (pause > 0 && this.hasWaited) {
      const rate = 1 / Math.min(++pace.arrivals, PACE_ARRIVALS);
      pace.pauses.add(pause, pace.arrivals <= PACE_ARRIVALS);
      if (!pace.isSilent) pace.step += (pause - pace.step) * rate;
      pace.stampStep += ((time - pace.time || 0) - pace.stampStep) * rate;
    }
    pace.stamps.strength(time, wallClock, false);
    if (!Number.isNaN(time)) [pace.time, pace.zoneMinutes] = [time, zoneMinutes];
    [pace.heardAt, pace.isSilent] = [this.now, false];
  }

  /** An alert for each series that has just fallen silent. Its time is that of the last row, plus the silence. */
  check(modelOf: (id: string) => StreamModel | undefined): StreamEvent[] {
    const now = performance.now();
    const alerts: StreamEvent[] = [];
    for (const [id, pace] of this.paces) {
      const [silence, model] = [now - pace.heardAt, modelOf(id)];
      if (pace.isSilent || silence < SHORTEST_SILENCE_MS || !model || silence <= pace.allowed(model))
        continue;
      pace.isSilent = true;
      alerts.push({
        time: formatTime(pace.time + silence, pace.zoneMinutes) || null,
        ...{ stream: id || this.name, value: null, expected: null, reason: 'silence', alert: true },
        detail: `no data for ${formatDuration(silence / 1000)}`,
        row: null,
      });
    }
    return alerts;
  }
}
