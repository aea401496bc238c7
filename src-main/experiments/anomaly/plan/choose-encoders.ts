import { formatNumber } from '../../../common/format';
import { robustSpan, tidy, typicalStep } from '../../../common/statistics';
import { DAY } from '../../../common/time';
import { completeEncoder, type EncoderConfig } from '../../../runner/settings/encoder';
import type { AnomalyConfig } from '../schema';

interface Choice {
  encoder?: EncoderConfig;
  reason: string;
}

const USUAL_TAIL = 0.05;
const STEPS_IN_USUAL_SPAN = 30;
/** Numenta's: the range, widened by a fifth at each end, in 130 steps, but no finer than this when it is given. */
const CLASSIC = { widening: 1.4, steps: 130, finest: 0.001 };
const TIME_OF_DAY = { w: 21, radius: 9.49 };

/** A lag is a cycle when values differ across it by less than this share of what they do across shorter ones. */
const CYCLE_LIKENESS = 0.3;

/** The encoders of a stream, from its warm-up values and their times. */
export function chooseEncoders(
  config: AnomalyConfig,
  field: string,
  isText: boolean,
  warmUp: { values: readonly (number | string)[]; times: readonly number[] },
): { encoders: EncoderConfig[]; reason: string } {
  const numbers = warmUp.values.filter((value) => typeof value === 'number');
  const value = isText
    ? {
        encoder: completeEncoder({ type: 'hashedCategory', field }),
        reason: 'Each category gets bits of its own',
      }
    : numberEncoder(config, field, numbers);
  const time = timeEncoder(config, warmUp.values, warmUp.times);
  return {
    encoders: [value.encoder ?? [], time.encoder ?? []].flat(),
    reason: `${value.reason}; ${time.reason}.`,
  };
}

function numberEncoder({ detector, range }: AnomalyConfig, field: string, values: number[]): Choice {
  const isClassic = detector.type === 'likelihood';
  const span = range ? robustSpan([range.min, range.max], 0) : robustSpan(values, isClassic ? 0 : USUAL_TAIL);
  const source = range ? 'The given range' : `The warm-up's ${isClassic ? 'range' : 'usual spread'}`;
  const divided = (steps: string) => `${source}, ${formatNumber(span)}, is ${steps}`;
  if (!isClassic) {
    const resolution = tidy(span / STEPS_IN_USUAL_SPAN);
    return {
      encoder: completeEncoder({ type: 'hashed', field, resolution }),
      reason: divided(`cut into ${STEPS_IN_USUAL_SPAN} steps`),
    };
  }
  const resolution = Math.max(range ? CLASSIC.finest : 0, tidy((span / CLASSIC.steps) * CLASSIC.widening));
  return {
    encoder: completeEncoder({ type: 'rdse', field, resolution }),
    reason: divided(`widened by a fifth at each end and cut into ${CLASSIC.steps} steps`),
  };
}

function timeEncoder(
  config: AnomalyConfig,
  values: readonly (number | string)[],
  times: readonly number[],
): Choice {
  const step = typicalStep(times);
  if (step === 0) return { reason: 'there are too few distinct timestamps to use the time of day' };
  if (step >= DAY) return { reason: 'rows a day or more apart have no time of day' };
  const cycle = config.detector.type === 'triggers' ? cycleApartFromDay(values, DAY / step) : undefined;
  if (cycle) return { reason: `the time of day is left out, since it would blur the cycle of ${cycle} rows` };
  return {
    encoder: completeEncoder({ type: 'date', timeOfDay: TIME_OF_DAY }),
    reason: 'the time of day tells what is usual when',
  };
}

/** The length of a clear cycle that does not keep step with the day, if the values have one. */
function cycleApartFromDay(values: readonly (number | string)[], rowsPerDay: number): number | undefined {
  let sum = 0;
  let best: { lag: number; difference: number } | undefined;
  for (let lag = 1; lag <= values.length / 2; lag++) {
    const difference = differenceAcross(values, lag);
    sum += difference;
    if (best && difference >= best.difference) break;
    if (difference < (CYCLE_LIKENESS * sum) / lag) best = { lag, difference };
  }
  if (!best) return undefined;
  const ratio = Math.max(rowsPerDay / best.lag, best.lag / rowsPerDay);
  return Math.abs(ratio - Math.round(ratio)) > 0.05 ? best.lag : undefined;
}

function differenceAcross(values: readonly (number | string)[], lag: number): number {
  let sum = 0;
  for (let row = lag; row < values.length; row++) {
    const value = values[row];
    const earlier = values[row - lag];
    sum += typeof value === 'number' ? Math.abs(value - Number(earlier)) : Number(value !== earlier);
  }
  return sum / (values.length - lag);
}
