import { formatCount, formatNumber } from '../../common/format';
import { clamp } from '../../common/statistics';
import type { AlertMark, ControlValues } from '../../views/panels';

export const SENSITIVITY = { min: 0, max: 90, step: 1 };

/** A missed anomaly is taken to cost as much as this many false alarms. */
const MISS_COST = 2;

/** A sensitivity of 70 is the threshold 0.3. */
export const thresholdAt = (sensitivity: number) => (100 - sensitivity) / 100;

export const sensitivityOf = (threshold: number) => Math.round(100 * (1 - threshold));

/** Where the slider stands, or else where it was kept, or else the run's `own` threshold. */
export function thresholdOf(own: number, kept: number | undefined, controls: ControlValues = {}): number {
  const sensitivity = controls.sensitivity ?? kept;
  if (typeof sensitivity !== 'number' || sensitivity === sensitivityOf(own)) return own;
  return thresholdAt(clamp(Math.round(sensitivity), SENSITIVITY.min, SENSITIVITY.max));
}

/** The sensitivity that best parts the real alerts from the false. Of equals, the nearest to the present one. */
export function suggestSensitivity(
  marks: readonly { mark: AlertMark; score: number }[],
  own: number,
  threshold: number,
): { value: number; text: string } | undefined {
  if (marks.length === 0) return undefined;
  const [reals, mistaken] = ['real', 'false'].map((kind) => marks.filter(({ mark }) => mark === kind));
  const present = sensitivityOf(threshold);
  const offered = Array.from({ length: SENSITIVITY.max + 1 }, (_, sensitivity) => sensitivity);
  const [{ value, kept, dropped }] = [present, ...offered]
    .map((sensitivity) => {
      const tried = thresholdOf(own, sensitivity);
      const caught = reals.filter(({ score }) => score >= tried).length;
      const silenced = mistaken.filter(({ score }) => score < tried).length;
      return { value: sensitivity, kept: caught, dropped: silenced, worth: MISS_COST * caught + silenced };
    })
    .sort((a, b) => b.worth - a.worth || Math.abs(a.value - present) - Math.abs(b.value - present));
  const effects = [
    reals.length > 0 && `keeps ${formatNumber(kept)} of ${formatCount(reals.length, 'real alert')}`,
    mistaken.length > 0 && `drops ${formatNumber(dropped)} of ${formatCount(mistaken.length, 'false alarm')}`,
  ];
  return { value, text: `${value} fits your marks best: it ${effects.filter(Boolean).join(' and ')}.` };
}
