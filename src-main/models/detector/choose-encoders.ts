import { formatNumber } from '../../common/format';
import { robustSpan } from '../../common/statistics';
import { DAY } from '../../common/time';
import { incrementsOf } from '../counter';
import { asNumbers, findStrongCycle } from '../cycles';
import { completeEncoder, type EncoderConfig } from '../region/encoders';
import { tidy, typicalStep } from '../warm-up';
import type { DetectorMethod } from './settings';

interface Choice {
  encoder?: EncoderConfig;
  reason: string;
}

const USUAL_TAIL = 0.05;
const STEPS_IN_USUAL_SPAN = 30;
/** Numenta's: the range, widened by a fifth at each end, in 130 steps, but no finer than this when it is given. */
const CLASSIC = { widening: 1.4, steps: 130, finest: 0.001 };
const TIME_OF_DAY = { w: 21, radius: 9.49 };

/** The encoders of a stream, from its warm-up values and their times. */
export function chooseEncoders(
  config: DetectorMethod,
  field: string,
  isText: boolean,
  first: { values: readonly (number | string)[]; times: readonly number[] },
  isCounter = false,
): { encoders: EncoderConfig[]; reason: string } {
  const warmUp = isCounter ? { ...first, values: [...incrementsOf(asNumbers(first.values))] } : first;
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

function numberEncoder({ detector, range }: DetectorMethod, field: string, values: number[]): Choice {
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
  config: DetectorMethod,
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
  const cycle = findStrongCycle(asNumbers(values), typeof values[0] === 'string');
  if (!cycle) return undefined;
  const ratio = Math.max(rowsPerDay / cycle, cycle / rowsPerDay);
  return Math.abs(ratio - Math.round(ratio)) > 0.05 ? cycle : undefined;
}
