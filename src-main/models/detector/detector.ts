import { assertInteger, assertInput, withLocation } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import { withDefaults } from '../../common/options';
import { assertState, isCount, restoring } from '../../common/saved-state';
import { type HeldRows, type Time, readTime, readValue, restoreHeldRows, rowOf, type Value } from '../stream';
import { MOST_WARM_UP_ROWS } from '../warm-up';
import { isCounter } from '../counter';
import { asNumbers } from '../cycles';
import { chooseEncoders } from './choose-encoders';
import { FieldDetector, type SavedField } from './field-detector';
import { type Reason, WARM_UP } from './scorer';
import { SeriesVerdict } from './series-verdict';
import { DETECTOR_DEFAULTS, type DetectorMethod, type FieldSettings } from './settings';

export interface DetectorOptions {
  /** How many values of a field are only learned from. Default 750, which the app takes for a long file. */
  warmUp?: number;
  /** A row is an alert when its score is at least this. Default 0.5. */
  threshold?: number;
  /** Whether numbers are running totals, which are watched by their increments. By default the warm-up decides. */
  counter?: boolean | 'auto';
  seed?: number;
}

export interface Detection {
  /** From 0 to 1. An episode scores only where it begins or grows worse, so that it raises one alert. */
  score: number;
  /** From 0 to 1: how new this row is, whether or not that is news. */
  novelty: number;
  alert: boolean;
  /** The cause of a score above 0, or `warm-up`. */
  reason: Reason | 'warm-up' | null;
  /** The key of the value that scored highest. A lone value is called `value`. */
  field: string;
  /** The number of the alerting episode that the row lies in, from 1. */
  episode: number | null;
  /** What that value was expected to be, if it is a number. */
  expected: number | null;
  /** The particulars of the reason in words, such as "no data for 50 hours". */
  detail: string | null;
}

/** Plain data, with typed arrays. Its keys are no promise, but every later release restores it. */
export interface DetectorState {
  options: Required<DetectorOptions>;
  fields: unknown[];
  verdict: unknown;
}

type Reading = number | string | null | undefined;

interface Watched {
  type?: 'number' | 'string';
  held: HeldRows;
  /** For each held value, how many missing ones came before it. The last is for the next value. */
  skipped: number[];
  model?: FieldDetector;
}

const DEFAULTS = {
  warmUp: MOST_WARM_UP_ROWS,
  threshold: DETECTOR_DEFAULTS.threshold,
  counter: 'auto' as boolean | 'auto',
  seed: 0,
};

/**
 * Watches a series, and alerts when it behaves unlike itself: the app's own model. The surprise of an HTM region
 * (Ahmad, Lavin, Purdy and Agha, 2017, "Unsupervised real-time anomaly detection for streaming data") is weighed
 * beside the shape of the latest stretch, the calendar, gaps, plain statistics and the relation between fields.
 * Time and memory are bounded for each field. It adapts, so a fault that
 * lasts or returns stops alerting.
 *
 * @example
 * ```js
 * import { Detector } from 'htm-lab';
 *
 * const detector = new Detector({ warmUp: 200 });
 * for (let row = 0; row < 500; row++) detector.step(row % 10);
 * const { alert, reason } = detector.step(99);
 * console.log(alert, reason); // true high
 * ```
 */
export class Detector {
  readonly options: Readonly<Required<DetectorOptions>>;
  private readonly method: DetectorMethod;
  private verdict: SeriesVerdict;
  private readonly watched = new Map<string, Watched>();

  constructor(options: DetectorOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'Detector' });
    const { warmUp, threshold, counter, seed } = this.options;
    assertInteger('warmUp', warmUp, 1);
    assertInteger('seed', seed, 0, 0xffffffff);
    assertInput(
      threshold > 0 && threshold <= 1,
      `threshold must be above 0 and at most 1, not ${threshold}.`,
    );
    assertInput(
      [true, false, 'auto'].includes(counter),
      `counter must be true, false or "auto", not ${counter}.`,
    );
    this.method = { ...DETECTOR_DEFAULTS, seed };
    this.verdict = new SeriesVerdict(this.method, threshold, warmUp);
  }

  /**
   * Takes the next row: a number, a category, or a record of them, whose keys are watched apart and together. A
   * missing value (`null`, `undefined` or `NaN`) is neither learned nor scored.
   */
  step(reading: Reading | Readonly<Record<string, Reading>>, time?: Time): Detection {
    const instant = readTime(time);
    const record = new Map(Object.entries(isRecord(reading) ? reading : { value: reading }));
    const names = [...new Set([...this.watched.keys(), ...record.keys()])];
    assertInput(record.size > 0, 'The record has no values to watch.');
    // Checked first, so that a refused row changes nothing.
    const values = names.map((name) =>
      withLocation(name, () => readValue(record.get(name), this.watched.get(name)?.type)),
    );
    const models = names.flatMap((name, at) => this.stepField(name, values[at], instant) ?? []);
    this.verdict.step(models, names, values);
    const { leader, novelty, episode } = this.verdict;
    const { score = 0, reason = WARM_UP, field = names[0], expected = NaN, finding } = leader ?? {};
    return {
      score: score || 0,
      novelty: novelty || 0,
      alert: score >= this.options.threshold,
      reason,
      field,
      episode,
      expected: Number.isNaN(expected) ? null : expected,
      detail: finding?.detail ?? null,
    };
  }

  save(): DetectorState {
    const fields = [...this.watched].map(([name, { type = null, held, skipped, model }]) => ({
      name,
      type,
      held: structuredClone(held),
      skipped: [...skipped],
      model: model ? { settings: structuredClone(model.settings), state: model.save() } : null,
    }));
    return { options: { ...this.options }, fields, verdict: this.verdict.save() };
  }

  static restore(state: DetectorState): Detector {
    assertState(isRecord(state?.options), 'detector');
    const detector = new Detector(state.options);
    type Saved = Omit<Watched, 'model'> & {
      name: string;
      model: { settings: FieldSettings; state: SavedField } | null;
    };
    return restoring('detector', () => {
      for (const { name, type, held, skipped, model } of state.fields as Saved[]) {
        assertState(
          skipped.length === held.values.length + 1 && skipped.every((rows) => isCount(rows)),
          'detector',
        );
        detector.watched.set(name, {
          type,
          held: restoreHeldRows(held, 'detector'),
          skipped: [...skipped],
          model:
            model === null
              ? undefined
              : new FieldDetector(
                  detector.method,
                  structuredClone(model.settings),
                  [name],
                  model.state ?? {},
                ),
        });
      }
      const { threshold, warmUp } = detector.options;
      const verdict = (state.verdict ?? null) as ReturnType<SeriesVerdict['save']>;
      detector.verdict = new SeriesVerdict(detector.method, threshold, warmUp, verdict);
      return detector;
    });
  }

  /** Gives the field's model, once it has one. */
  private stepField(field: string, value: Value, time: number): FieldDetector | undefined {
    const watched = this.watched.get(field) ?? nothingHeld();
    this.watched.set(field, watched);
    if (value !== null) watched.type = typeof value === 'string' ? 'string' : 'number';
    watched.model?.step(rowOf(0, time, [value]));
    if (watched.model) return watched.model;

    const { warmUp } = this.options;
    const { type, held, skipped } = watched;
    const { values, times } = held;
    if (value === null) return void skipped[values.length]++;
    values.push(value);
    skipped.push(0);
    if (times.push(time) < Math.min(warmUp, MOST_WARM_UP_ROWS)) return undefined;
    const present = values.filter((each) => each !== null);
    const given = this.options.counter;
    const counter = type === 'number' && (given === 'auto' ? isCounter(asNumbers(present)) : given);
    const { encoders } = chooseEncoders(
      this.method,
      field,
      type === 'string',
      { values: present, times },
      counter,
    );
    const model = new FieldDetector(this.method, { field, warmUp, counter, encoders }, [field]);
    values.forEach((each, at) => {
      for (let row = 0; row < skipped[at]; row++) model.step(rowOf(0, NaN, [null]));
      model.step(rowOf(0, times[at], [each]));
    });
    this.watched.set(field, { ...nothingHeld(), type, model });
    return model;
  }
}

const nothingHeld = (): Watched => ({ held: { values: [], times: [] }, skipped: [0] });
