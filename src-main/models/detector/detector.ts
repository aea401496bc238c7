import { assertInteger, assertInput, withLocation } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import { withDefaults } from '../../common/options';
import { assertState, restoring } from '../../common/saved-state';
import { type HeldRows, type Time, readTime, readValue, restoreHeldRows, rowOf, type Value } from '../stream';
import { MOST_WARM_UP_ROWS } from '../warm-up';
import { chooseEncoders } from './choose-encoders';
import { FieldDetector, type SavedField, leadingField } from './field-detector';
import { type Reason, WARM_UP } from './scorer';
import { DETECTOR_DEFAULTS, type DetectorMethod, type FieldSettings } from './settings';

export interface DetectorOptions {
  /** How many values of a field are only learned from. Default 750, which the app takes for a long file. */
  warmUp?: number;
  /** A row is an alert when its score is at least this. Default 0.5. */
  threshold?: number;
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
}

/** Plain data, with typed arrays. Its keys are no promise, but every later release restores it. */
export interface DetectorState {
  options: Required<DetectorOptions>;
  fields: unknown[];
}

type Reading = number | string | null | undefined;

interface Watched {
  type?: 'number' | 'string';
  held: HeldRows;
  model?: FieldDetector;
}

const DEFAULTS = { warmUp: MOST_WARM_UP_ROWS, threshold: DETECTOR_DEFAULTS.threshold, seed: 0 };

/**
 * Watches a series, and alerts when it behaves unlike itself: the app's own model. The surprise of an HTM region
 * (Ahmad, Lavin, Purdy and Agha, 2017, "Unsupervised real-time anomaly detection for streaming data") is weighed
 * beside plain statistics of the values. Time and memory are bounded for each field. It adapts, so a fault that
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
  private readonly watched = new Map<string, Watched>();

  constructor(options: DetectorOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'Detector' });
    const { warmUp, threshold, seed } = this.options;
    assertInteger('warmUp', warmUp, 1);
    assertInteger('seed', seed, 0, 0xffffffff);
    assertInput(
      threshold > 0 && threshold <= 1,
      `threshold must be above 0 and at most 1, not ${threshold}.`,
    );
    this.method = { ...DETECTOR_DEFAULTS, seed };
  }

  /**
   * Takes the next row: a number, a category, or a record of them, of which each key gets a model of its own. A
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
    if (models.length === 0) return { score: 0, novelty: 0, alert: false, reason: WARM_UP, field: names[0] };
    const { score, rawScore, reason, settings } = leadingField(models);
    return {
      score: score || 0,
      novelty: reason === WARM_UP ? 0 : rawScore || 0,
      alert: score >= this.options.threshold,
      reason,
      field: settings.field,
    };
  }

  save(): DetectorState {
    const fields = [...this.watched].map(([name, { type = null, held, model }]) => ({
      name,
      type,
      held: structuredClone(held),
      model: model ? { settings: structuredClone(model.settings), state: model.save() } : null,
    }));
    return { options: { ...this.options }, fields };
  }

  static restore(state: DetectorState): Detector {
    assertState(isRecord(state?.options), 'detector');
    const detector = new Detector(state.options);
    type Saved = Omit<Watched, 'model'> & {
      name: string;
      model: { settings: FieldSettings; state: SavedField } | null;
    };
    return restoring('detector', () => {
      for (const { name, type, held, model } of state.fields as Saved[]) {
        detector.watched.set(name, {
          type,
          held: restoreHeldRows(held, 'detector'),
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
      return detector;
    });
  }

  /** Gives the field's model, once it has one. */
  private stepField(field: string, value: Value, time: number): FieldDetector | undefined {
    const watched = this.watched.get(field) ?? { held: { values: [], times: [] } };
    this.watched.set(field, watched);
    if (value !== null) watched.type = typeof value === 'string' ? 'string' : 'number';
    watched.model?.step(rowOf(0, time, [value]));
    if (watched.model || value === null) return watched.model;

    const { warmUp } = this.options;
    const { values, times } = watched.held;
    values.push(value);
    if (times.push(time) < Math.min(warmUp, MOST_WARM_UP_ROWS)) return undefined;
    const present = values.filter((each) => each !== null);
    const { encoders } = chooseEncoders(this.method, field, watched.type === 'string', {
      values: present,
      times,
    });
    const model = new FieldDetector(this.method, { field, warmUp, encoders }, [field]);
    values.forEach((each, row) => model.step(rowOf(row, times[row], [each])));
    this.watched.set(field, { type: watched.type, held: { values: [], times: [] }, model });
    return model;
  }
}
