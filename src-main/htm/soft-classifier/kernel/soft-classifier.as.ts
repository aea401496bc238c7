// The arithmetic of the soft classifier: several softmax layers, called outputs, over the same inputs.
//
//   | pattern | rates | target | guess | uses of output 0, 1, ... | weights of output 0, 1, ... |
//
// `pattern` lists the active inputs (u32). `rates` has an f32 per input, and each output's uses a u8 per input.
// An output's weights are one strip per input. A strip, like `target` and `guess`, is one f32 per bucket, padded
// with zeros to whole cache lines.

import { softmax } from '../../classifier/kernel/softmax.as';

const LINE: usize = 64;
const PAGE_BITS = 16;
const MOST_USES: u32 = 255;
/** A new input learns this many times faster on top of its rate, and half of that is gone after FADING_USES. */
const HEAD_START: f32 = 4;
const FADING_USES: f32 = 20;

export const pattern: usize = (__heap_base + LINE - 1) & ~(LINE - 1);
export let rates: usize = 0;
export let guess: usize = 0;
export let uses: usize = 0;
export let weights: usize = 0;
let target: usize = 0;
let stripBytes: usize = 0;
let inputCount: usize = 0;

// @inline
function wholeLines(bytes: usize): usize {
  return (bytes + LINE - 1) & ~(LINE - 1);
}

/** Lays out an empty classifier. Returns false if memory runs out. */
export function create(inputs: u32, outputs: u32, stripLength: u32): bool {
  inputCount = inputs;
  stripBytes = stripLength << 2;
  rates = pattern + wholeLines(inputs << 2);
  target = rates + wholeLines(inputs << 2);
  guess = target + stripBytes;
  uses = guess + stripBytes;
  weights = uses + wholeLines(inputs * outputs);
  const pages = ((<u64>weights + <u64>stripBytes * inputs * outputs) >> PAGE_BITS) + 1;
  return pages < 1 << (PAGE_BITS - 1) && memory.grow(max(0, <i32>pages - memory.size())) >= 0;
}

// @inline
function activeInput(position: u32): usize {
  return load<u32>(pattern + (position << 2));
}

/** Fills `guess` with the output's probabilities for the pattern. */
export function infer(output: u32, activeCount: u32, buckets: u32): void {
  const strips = weights + stripBytes * inputCount * output;
  for (let at: usize = 0; at < stripBytes; at += LINE) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let position: u32 = 0; position < activeCount; position++) {
      const line = strips + at + stripBytes * activeInput(position);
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

/** The input's learning rate for this lesson, which is counted as one more use. */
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

/** One step of gradient descent on the cross-entropy against a bell curve. */
export function learn(output: u32, activeCount: u32, buckets: u32, centre: f32, deviation: f32): void {
  infer(output, activeCount, buckets);
  measureError(buckets, centre, deviation);
  const strips = weights + stripBytes * inputCount * output;
  for (let position: u32 = 0; position < activeCount; position++) {
    const input = activeInput(position);
    const strip = strips + stripBytes * input;
    const rate = f32x4.splat(takeRate(output, input));
    for (let at: usize = 0; at < stripBytes; at += LINE) {
      nudge(strip, at, rate);
      nudge(strip, at + 16, rate);
      nudge(strip, at + 32, rate);
      nudge(strip, at + 48, rate);
    }
  }
}
