// The arithmetic of the soft classifier: several softmax layers, called outputs, over the same inputs.
//
// An input gets a row of weights when it first learns. A row has one strip per output. A strip, like `target` and
// `guess`, is one f32 per bucket, padded with zeros to whole cache lines.

import { softmax } from '../../classifier/kernel/softmax.as';
import { claim, claimTable, get, set } from '../../heap.as';

const LINE: usize = 64;
const MOST_USES: u32 = 255;
/** A new input learns this many times faster on top of its rate, and half of that is gone after FADING_USES. */
const HEAD_START: f32 = 4;
const FADING_USES: f32 = 20;

/** u32 [input]: the active inputs. */
export let pattern: usize = 0;
/** f32 [input] */
export let rates: usize = 0;
/** u8 [output][input]: how often each has learned. */
export let uses: usize = 0;
export let guess: usize = 0;
let target: usize = 0;
/** u32 [input]: the address of each row, or 0. */
let rows: usize = 0;
/** u32 [input]: the strips of the active inputs that have a row. */
let strips: usize = 0;
let stripBytes: usize = 0;
let rowBytes: usize = 0;
let inputCount: u32 = 0;

export function initialize(inputs: u32, outputs: u32, stripLength: u32): void {
  inputCount = inputs;
  stripBytes = stripLength << 2;
  rowBytes = stripBytes * outputs;
  pattern = claim(inputs << 2);
  rates = claim(inputs << 2);
  rows = claim(inputs << 2);
  strips = claim(inputs << 2);
  uses = claim(inputs * outputs);
  target = claim(stripBytes);
  guess = claim(stripBytes);
}

/** Gives the input a row if it has none. */
// @inline
export function stripOf(output: u32, input: u32): usize {
  if (!get(rows, input)) set(rows, input, <u32>claimTable(rowBytes));
  return get(rows, input) + stripBytes * output;
}

/** Fills `guess` with the output's probabilities for the pattern. Returns false if an input is out of range. */
export function infer(output: u32, activeCount: u32, buckets: u32): bool {
  const first = strips;
  let end = first;
  for (let position: u32 = 0; position < activeCount; position++) {
    const input = get(pattern, position);
    if (input >= inputCount) return false;
    const row = get(rows, input);
    store<usize>(end, row + stripBytes * output);
    end += (<usize>(row != 0)) << 2;
  }
  for (let at: usize = 0; at < stripBytes; at += LINE) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let strip = first; strip < end; strip += 4) {
      const line = load<usize>(strip) + at;
      a = f32x4.add(a, v128.load(line));
      b = f32x4.add(b, v128.load(line, 16));
      c = f32x4.add(c, v128.load(line, 32));
      d = f32x4.add(d, v128.load(line, 48));
    }
    v128.store(guess + at, a);
    v128.store(guess + at, b, 16);
    v128.store(guess + at, c, 32);
    v128.store(guess + at, d, 48);
  }
  softmax(guess, buckets);
  return true;
}

/** Leaves in `target` a bell curve over the buckets, less the guess. */
function measureError(buckets: u32, centre: f32, deviation: f32): void {
  for (let bucket: u32 = 0; bucket < buckets; bucket++) {
    const distance = (<f32>bucket - centre) / deviation;
    store<f32>(target + (bucket << 2), -0.5 * distance * distance);
  }
  softmax(target, buckets);
  for (let at: usize = 0; at < stripBytes; at += 16) {
    v128.store(target + at, f32x4.sub(v128.load(target + at), v128.load(guess + at)));
  }
}

/** Returns the input's present learning rate, and counts one more use. */
// @inline
function takeRate(output: u32, input: usize): f32 {
  const counter = uses + inputCount * output + input;
  const used = <u32>load<u8>(counter);
  store<u8>(counter, min(used + 1, MOST_USES));
  return load<f32>(rates + (input << 2)) * (1 + (HEAD_START * FADING_USES) / (FADING_USES + <f32>used));
}

// @inline
function nudge(strip: usize, at: usize, rate: v128): void {
  v128.store(strip + at, f32x4.add(v128.load(strip + at), f32x4.mul(rate, v128.load(target + at))));
}

/** One step of gradient descent on the cross-entropy against a bell curve. Returns what `infer` does. */
export function learn(output: u32, activeCount: u32, buckets: u32, centre: f32, deviation: f32): bool {
  if (!infer(output, activeCount, buckets)) return false;
  measureError(buckets, centre, deviation);
  for (let position: u32 = 0; position < activeCount; position++) {
    const input = get(pattern, position);
    const strip = stripOf(output, input);
    const rate = f32x4.splat(takeRate(output, input));
    for (let at: usize = 0; at < stripBytes; at += LINE) {
      nudge(strip, at, rate);
      nudge(strip, at + 16, rate);
      nudge(strip, at + 32, rate);
      nudge(strip, at + 48, rate);
    }
  }
  return true;
}
