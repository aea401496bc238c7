import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { compileExpression } from '../../../src-main/htm/metrics/expression';

const INPUT = {
  groundTruth: 4,
  prediction: 7,
  distribution: [
    [7, 0.75],
    [4, 0.25],
  ],
};

test.each([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['(groundTruth - prediction) ** 2', 9],
  ['2 ** 3 ** 2', 512],
  ['pow(groundTruth, 0.5) + pow(-2, -1)', 1.5],
  ['-prediction % 3', 2],
  ['prediction > groundTruth && !(groundTruth >= 5) ? 10 : 1', 10],
  ['max(abs(-3), sqrt(groundTruth)) + min(floor(1.5), ceil(1.5))', 4],
  ['EXP', 6.25],
  ['exp(-log(probability))', 4],
  ['"a" == "a"', 1],
])('%s is %d', (text, value) => {
  expect(compileExpression(text)(INPUT)).toBeCloseTo(value, 12);
});

test.each([
  ['abs(predicton)', /character 5: "predicton" is not a known name; use prediction/],
  ['1 + constructor', /character 5: "constructor" is not a known name/],
  ['toString(1)', /character 1: "toString" is not a known function/],
  ['1.5 + prediction.constructor', /character 17: values have no properties/],
  ['prediction["__proto__"]', /character 11: values have no properties/],
  ['math.sqrt(4)', /character 5: call a function by its plain name/],
  ['1 + min(1)', /character 5: min takes two values/],
  ['prediction ^ 2', /character 12: .*a \*\* b/],
  ['-prediction ** 2', /character 13: .*ambiguous/],
  ['1 if prediction else 0', /character 3: .*a \? b : c/],
  ['this', /character 1/],
  ['abs(1', /character 6: Expected \)/],
  [' ', /empty/],
  ['('.repeat(501), /over 500 characters/],
])('%s is refused, with its place', (text, reason) => {
  expect(() => compileExpression(text)).toThrow(reason);
});

test('any text gives a number or a complaint', () => {
  const token = fc.constantFrom(
    ...'prediction abs min 1 .5 "a" ( ) [ ] . , ; ? : + - ** == ! ~ null true $ ??'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
      let outcome;
      try {
        outcome = compileExpression(tokens.join(' '))(INPUT);
      } catch (error) {
        outcome = error;
      }
      expect(typeof outcome === 'number' || outcome instanceof InputError, String(outcome)).toBe(true);
    }),
    { numRuns: 5000 },
  );
});
