import { LIMITS, quote } from '@cellwright/text';
import { itemsOf, Mistake, nameOf } from '../values.js';
import { ScriptParser } from './script.js';
import type { Word } from './script.js';

/** As in Tcl, arithmetic on whole numbers stays whole: 5 / 2 is 2. A text that is no number has the value NaN. */
interface Quantity {
  readonly value: number;
  readonly whole: boolean;
  readonly text?: string;
}

type Operation = (a: Quantity, b: Quantity) => Quantity;

const TRUTHS = new Map(['false', 'true', 'no', 'yes', 'off', 'on'].map((word, at) => [word, at % 2]));

function quantityOf(text: string): Quantity {
  const bare = text.trim();
  const value = bare === '' ? NaN : (TRUTHS.get(bare.toLowerCase()) ?? Number(bare));
  return { value, whole: /^0x|^[^.]*$/i.test(bare) && !/^[-+]?\d+e/i.test(bare), text };
}

function shown({ value, whole, text }: Quantity): string {
  return text ?? (!whole && Number.isInteger(value) ? value.toFixed(1) : String(value));
}

const truth = (holds: boolean): Quantity => ({ value: Number(holds), whole: true });

const arithmetic =
  (apply: (a: number, b: number) => number): Operation =>
  (a, b) => {
    const whole = a.whole && b.whole;
    return { value: whole ? Math.floor(apply(a.value, b.value)) : apply(a.value, b.value), whole };
  };

/** Two numbers are compared as numbers, and anything else as text. */
const comparison =
  (holds: (a: number | string, b: number | string) => boolean): Operation =>
  (a, b) =>
    truth(Number.isNaN(a.value + b.value) ? holds(shown(a), shown(b)) : holds(a.value, b.value));

const isIn = (a: Quantity, b: Quantity): boolean => itemsOf(shown(b)).map(nameOf).includes(shown(a));

const OPERATORS = new Map<string, readonly [precedence: number, Operation]>([
  ['||', [1, arithmetic((a, b) => (Number.isNaN(a + b) ? NaN : Number(a !== 0 || b !== 0)))]],
  ['&&', [2, arithmetic((a, b) => (Number.isNaN(a + b) ? NaN : Number(a !== 0 && b !== 0)))]],
  ['|', [3, arithmetic((a, b) => a | b)]],
  ['^', [4, arithmetic((a, b) => a ^ b)]],
  ['&', [5, arithmetic((a, b) => a & b)]],
  ['in', [6, (a, b) => truth(isIn(a, b))]],
  ['ni', [6, (a, b) => truth(!isIn(a, b))]],
  ['eq', [6, (a, b) => truth(shown(a) === shown(b))]],
  ['ne', [6, (a, b) => truth(shown(a) !== shown(b))]],
  ['==', [6, comparison((a, b) => a === b)]],
  ['!=', [6, comparison((a, b) => a !== b)]],
  ['<', [7, comparison((a, b) => a < b)]],
  ['>', [7, comparison((a, b) => a > b)]],
  ['<=', [7, comparison((a, b) => a <= b)]],
  ['>=', [7, comparison((a, b) => a >= b)]],
  ['<<', [8, arithmetic((a, b) => a * 2 ** b)]],
  ['>>', [8, arithmetic((a, b) => a / 2 ** b)]],
  ['+', [9, arithmetic((a, b) => a + b)]],
  ['-', [9, arithmetic((a, b) => a - b)]],
  ['*', [10, arithmetic((a, b) => a * b)]],
  ['/', [10, arithmetic((a, b) => a / b)]],
  ['%', [10, arithmetic((a, b) => a - b * Math.floor(a / b))]],
  ['**', [11, arithmetic((a, b) => a ** b)]],
]);
const UNARY = 12;

/** Each function, and whether its result is whole; undefined where that follows its arguments. */
const FUNCTIONS = new Map<string, readonly [(...values: number[]) => number, whole?: boolean]>([
  ['abs', [Math.abs]],
  ['min', [Math.min]],
  ['max', [Math.max]],
  ['int', [Math.trunc, true]],
  ['round', [(value) => Math.sign(value) * Math.round(Math.abs(value)), true]],
  ['double', [(value) => value, false]],
  ['floor', [Math.floor, false]],
  ['ceil', [Math.ceil, false]],
  ['sqrt', [Math.sqrt, false]],
  ['pow', [Math.pow, false]],
  ['fmod', [(a, b) => a % b, false]],
  ['exp', [Math.exp, false]],
  ['log', [Math.log, false]],
  ['log10', [Math.log10, false]],
]);

function refusal(text: string, cause: string): Mistake {
  return new Mistake(
    'bad-expression',
    `${quote(text)} ${cause}.`,
    'Use numbers, variables, + - * / and brackets.',
  );
}

/** Whether a condition with that value holds. */
export function isTrue(text: string): boolean {
  const { value } = quantityOf(text);
  if (Number.isNaN(value)) throw refusal(text, 'is neither true nor false');
  return value !== 0;
}

/** The value of an expression. `fill` gives the text of a word in it; it is not asked of a branch that is not taken. */
export function calculate(text: string, fill: (word: Word) => string = String): string {
  const tokens = new ScriptParser(
    Buffer.from(text),
    (_, { code, message, remedy }) => new Mistake(code, message, remedy),
  ).expression();
  let at = 0;
  const refuse = (cause = 'is not an arithmetic expression'): never => {
    throw refusal(text, cause);
  };
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;

  const operand = (depth: number, live: boolean): Quantity => {
    const token = tokens[at++] ?? refuse();
    if (typeof token !== 'string') return quantityOf(live ? fill(token) : '0');
    if (token === '-' || token === '+' || token === '!') {
      const { value, whole } = expression(UNARY, depth, live);
      return token === '!' && !Number.isNaN(value)
        ? truth(value === 0)
        : { value: token === '-' ? -value : value, whole };
    }
    if (/^[\d.]/.test(token) || TRUTHS.has(token)) return { ...quantityOf(token), text: undefined };
    const called = FUNCTIONS.get(token);
    if (called ? !accept('(') : token !== '(') refuse();
    const inside = [expression(0, depth, live)];
    while (called && inside.length < LIMITS.nesting && accept(',')) inside.push(expression(0, depth, live));
    if (!accept(')')) refuse();
    if (!called) return inside[0];
    return {
      value: called[0](...inside.map(({ value }) => value)),
      whole: called[1] ?? inside.every(({ whole }) => whole),
    };
  };
  const expression = (least: number, depth: number, live: boolean): Quantity => {
    if (depth > LIMITS.nesting) refuse('is nested too deeply');
    let left = operand(depth + 1, live);
    for (let next; (next = OPERATORS.get(tokens[at] as string)) && next[0] >= least;) {
      const operator = tokens[at++];
      const settled = (operator === '&&' && left.value === 0) || (operator === '||' && left.value !== 0);
      left = next[1](left, expression(next[0] + Number(operator !== '**'), depth + 1, live && !settled));
      if (operator === '&&' || operator === '||') left = { value: left.value, whole: true };
      if (live && Number.isNaN(left.value)) refuse('has no finite value');
    }
    if (least > 0 || !accept('?')) return left;
    const holds = isTrue(shown(left));
    const chosen = expression(0, depth + 1, live && holds);
    const other = accept(':') ? expression(0, depth + 1, live && !holds) : refuse();
    return holds ? chosen : other;
  };

  const result = expression(0, 0, true);
  if (at < tokens.length) refuse();
  if (result.text === undefined && !(Math.abs(result.value) < LIMITS.magnitude))
    refuse('has no finite value');
  return shown(result);
}
