import { assertState } from '../../common/saved-state';
import { isMissing } from '../encoders/encoder';
import {
  type ByHorizon,
  type Forecast,
  type Prediction,
  isByHorizon,
  isDistribution,
  isValue,
} from './prediction';
import { DelayLine, type Part } from './scorer';

type SavedLine = (Forecast | null)[];

export interface ShifterState {
  lone: SavedLine;
  /** Each is as long as its horizon. */
  byHorizon: SavedLine[];
}

/** Holds predictions back until the record that they are about: a lone one by `delay`, others by their horizon. */
export class Shifter implements Part {
  private readonly lone: DelayLine<Forecast>;
  private readonly lines: DelayLine<Forecast>[] = [];
  private readonly due: Record<number, Forecast> = {};

  constructor(delay: number) {
    this.lone = new DelayLine(delay, isForecast);
  }

  /** Takes what was predicted at this record, and gives what had been predicted for it, in an object that it reuses. */
  shift(prediction: Prediction): Prediction {
    const byHorizon = isByHorizon(prediction) ? prediction : undefined;
    const lone = this.lone.push(byHorizon ? null : copyOf(prediction as Forecast));
    if (byHorizon) this.openLines(byHorizon);
    for (const line of this.lines) {
      const horizon = line.items.length;
      this.due[horizon] = line.push(copyOf(byHorizon?.[horizon]));
    }
    return this.lines.length > 0 ? this.due : lone;
  }

  save(): ShifterState {
    return { lone: this.lone.save(), byHorizon: this.lines.map((line) => line.save()) };
  }

  load(state: ShifterState): void {
    assertState(Array.isArray(state?.byHorizon) && state.byHorizon.every(Array.isArray), 'metric');
    this.lone.load(state.lone);
    for (const items of state.byHorizon) this.open(items.length).load(items);
  }

  private openLines(prediction: ByHorizon): void {
    for (const horizon in prediction) if (!(horizon in this.due)) this.open(Number(horizon));
  }

  private open(horizon: number): DelayLine<Forecast> {
    const line = new DelayLine<Forecast>(horizon, isForecast);
    this.lines.push(line);
    this.due[horizon] = null;
    return line;
  }
}

function isForecast(item: unknown): boolean {
  return isValue(item) || (isDistribution(item) && item.distribution.every(Array.isArray));
}

/** The caller may reuse its distribution for the next record. */
function copyOf(forecast: Forecast): Forecast {
  if (isMissing(forecast)) return null;
  return isDistribution(forecast)
    ? { distribution: forecast.distribution.map(([value, probability]) => [value, probability]) }
    : forecast;
}
