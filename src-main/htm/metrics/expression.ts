import jsep from 'jsep';
import { InputError, assertInput } from '../../common/errors';
import { exp, log } from '../../common/portable-math';
import type { CustomErrorInput } from './metric-spec';
import { type Value, expectation, toNumber } from './prediction';

type Term = (input: CustomErrorInput) => Value;

/** It also bounds the depth of the tree, and the time that a record takes. */
export const MAX_EXPRESSION_LENGTH = 500;

const VARIABLES = new Map<string, Term>([
  ['prediction', (input) => input.prediction],
  ['groundTruth', (input) => input.groundTruth],
  ['EXP', (input) => expectation(input, toNumber)],
  ['probability', (input) => expectation(input, (value) => Number(value === input.groundTruth))],
]);

/** Each takes as many arguments as it declares. */
const FUNCTIONS = new Map<string, (a: number, b: number) => number>(
  Object.entries({
    abs: Math.abs,
    sign: Math.sign,
    sqrt: Math.sqrt,
    floor: Math.floor,
    ceil: Math.ceil,
    round: Math.round,
    min: Math.min,
    max: Math.max,
    exp,
    log,
    pow,
  }),
);

const ARITHMETIC = new Map<string, (a: number, b: number) => number | boolean>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a - b * Math.floor(a / b)],
  ['**', pow],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['&&', (a, b) => a && b],
  ['||', (a, b) => a || b],
]);

/**
 * Turns text such as `abs(prediction - groundTruth)` into a function. The text is never run as code: only the names
 * and operators listed here have a meaning, and anything else is refused now, not at the first record.
 */
export function compileExpression(text: string): (input: CustomErrorInput) => number {
  assertInput(typeof text === 'string' && text.trim() !== '', 'The expression is empty.');
  assertInput(
    text.length <= MAX_EXPRESSION_LENGTH,
    `The expression is over ${MAX_EXPRESSION_LENGTH} characters long.`,
  );
  const term = new Compiler(text).compile(parse(text));
  return (input) => toNumber(term(input));
}

function parse(text: string): jsep.Expression {
  try {
    return jsep(text);
  } catch (error) {
    const { description, index } = error as { description: string; index: number };
    throw complaint(description.trim(), index);
  }
}

function complaint(problem: string, index: number): InputError {
  return new InputError(`In the expression${index < 0 ? '' : `, at character ${index + 1}`}: ${problem}.`);
}

class Compiler {
  constructor(private readonly text: string) {}

  compile(expression: jsep.Expression): Term {
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        return this.literal(node);
      case 'Identifier':
        return this.lookUp(VARIABLES, node.name, 'name');
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression':
        return this.binary(node);
      case 'CallExpression':
        return this.call(node);
      case 'ConditionalExpression': {
        const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) =>
          this.compile(part),
        );
        return (input) => (test(input) ? yes(input) : no(input));
      }
      case 'MemberExpression':
        throw this.refuse(node.computed ? /\[/ : /\.\s*[^\d\s]/, 'values have no properties');
      case 'ArrayExpression':
        throw this.refuse(/\[/, 'lists are not allowed');
      default:
        throw this.refuse(
          /;|\bthis\b|\b(if|and|or|not)\b/,
          'write one formula; a choice is written a ? b : c',
        );
    }
  }

  private literal({ value }: jsep.Literal): Term {
    if (value === null) throw this.refuse(/\bnull\b/, 'null is not allowed');
    const constant = typeof value === 'string' ? value : Number(value);
    return () => constant;
  }

  private unary({ operator, argument }: jsep.UnaryExpression): Term {
    const term = this.compile(argument);
    if (operator === '-') return (input) => -toNumber(term(input));
    if (operator === '!') return (input) => Number(!term(input));
    if (operator === '+') return term;
    throw this.refuseOperator(operator);
  }

  private binary(node: jsep.BinaryExpression): Term {
    const [left, right] = [this.compile(node.left), this.compile(node.right)];
    if (node.operator === '==') return (input) => Number(left(input) === right(input));
    if (node.operator === '!=') return (input) => Number(left(input) !== right(input));
    const apply = ARITHMETIC.get(node.operator);
    if (!apply) throw this.refuseOperator(node.operator);
    // The parser binds a sign tighter than a power, and mathematics does not.
    if (node.operator === '**' && node.left.type === 'UnaryExpression') {
      throw this.refuse(/\*\*/, 'a sign before a power is ambiguous; write -(a ** b) or pow(-a, b)');
    }
    return (input) => Number(apply(toNumber(left(input)), toNumber(right(input))));
  }

  private call(node: jsep.CallExpression): Term {
    const callee = node.callee as jsep.CoreExpression;
    if (callee.type !== 'Identifier') {
      throw this.refuse(/\.\s*[^\d\s]|\[|\)\s*\(/, 'call a function by its plain name, as in sqrt(x)');
    }
    const apply = this.lookUp(FUNCTIONS, callee.name, 'function');
    if (node.arguments.length !== apply.length) {
      throw this.refuse(
        wholeName(callee.name),
        `${callee.name} takes ${apply.length === 1 ? 'one value' : 'two values'}`,
      );
    }
    const [first, second] = node.arguments.map((argument) => this.compile(argument));
    if (!second) return (input) => apply(toNumber(first(input)), NaN);
    return (input) => apply(toNumber(first(input)), toNumber(second(input)));
  }

  private lookUp<Entry>(table: Map<string, Entry>, name: string, kind: string): Entry {
    const entry = table.get(name);
    if (entry) return entry;
    throw this.refuse(
      wholeName(name),
      `"${name}" is not a known ${kind}; use ${[...table.keys()].join(', ')}`,
    );
  }

  private refuseOperator(operator: string): InputError {
    const hint = operator === '^' ? '; a power is written a ** b' : '';
    return complaint(`the operator ${operator} is not allowed${hint}`, this.text.indexOf(operator));
  }

  /** The tree holds no positions, so the culprit is looked up in the text. */
  private refuse(culprit: RegExp, problem: string): InputError {
    return complaint(problem, this.text.search(culprit));
  }
}

function wholeName(name: string): RegExp {
  return new RegExp(`(?<!\\w)${name.replaceAll('$', '\\$')}(?!\\w)`);
}

/** The same on every machine, and exact for small whole powers. */
function pow(base: number, exponent: number): number {
  if (!Number.isSafeInteger(exponent)) return exp(exponent * log(base));
  let result = 1;
  for (
    let rest = Math.abs(exponent), square = base;
    rest > 0;
    rest = Math.floor(rest / 2), square *= square
  ) {
    if (rest % 2 === 1) result *= square;
  }
  return exponent < 0 ? 1 / result : result;
}
