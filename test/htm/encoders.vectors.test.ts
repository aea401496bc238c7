import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as encoders from '../../src-main/htm/encoders';
import { InputError } from '../../src-main/common/errors';
import { readVectors } from '../support/vectors';

const close = (actual, expected) => expect(actual).toBeCloseTo(expected, 9);
const allClose = (actual, expected) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => close(actual[i], value));
};
const spaceless = ({ name, offset, width }) => ({ name: name.replaceAll(' ', ''), offset, width });

const ENCODER_CHECKS = {
  width: (encoder, width) => expect(encoder.size).toBe(width),
  resolution: (encoder, resolution) => close(encoder.resolution, resolution),
  radius: (encoder, radius) => close(encoder.radius, radius),
  fields: (encoder, fields) => expect(encoder.fields.map(spaceless)).toEqual(fields.map(spaceless)),
};

const OUTPUT_CHECKS = {
  bits: ({ bits }, expected) => expect(bits).toEqual(expected),
  bucket: ({ encoder, value }, expected) => expect(encoder.bucket(value)).toBe(expected),
  buckets: ({ encoder, value }, expected) => expect(encoder.buckets(value)).toEqual(expected),
  scalars: ({ encoder, value }, expected) => allClose(encoder.scalars(value), expected),
  range: ({ encoder }, expected) => allClose(encoder.range, expected),
};

/** The options that a case gives although they do nothing, in NuPIC too. */
const IGNORED = {
  'log clips even with clipInput off': ['clipInput'],
  'reject adaptive: n missing': ['radius'],
};

describe("NuPIC's encoders", () => {
  test.each(readVectors('encoders').cases)('$name', ({ name, encoder: kind, params, inputs, expected }) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    const build = () => {
      try {
        return new encoders[kind](params);
      } finally {
        expect(warn.mock.calls.map(([text]) => /"(\w+)"/.exec(text)[1])).toEqual(IGNORED[name] ?? []);
      }
    };
    if (expected.constructorError) return expect(build).toThrow(InputError);

    const encoder = build();
    const { outputs, ...facts } = expected;
    for (const [fact, value] of Object.entries(facts)) ENCODER_CHECKS[fact](encoder, value);
    inputs.forEach((input, i) => {
      const value = input === 'NaN' ? NaN : input;
      if (input?.setLearning !== undefined) encoder.learning = input.setLearning;
      else if (outputs[i].error) expect(() => encoder.encode(value)).toThrow(InputError);
      else {
        const step = { encoder, value, bits: encoder.encode(value).toArray() };
        for (const [key, output] of Object.entries(outputs[i])) OUTPUT_CHECKS[key](step, output);
      }
    });
  });
});
