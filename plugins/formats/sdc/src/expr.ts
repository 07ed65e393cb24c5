import { LIMITS, quote } from '@cellwright/text';
import { Mistake } from './values.js';

/** As in Tcl, arithmetic on whole numbers stays whole: 5 / 2 is 2. */
interface Quantity {
  readonly value: number;
  readonly whole: boolean;
}

type Operation = (a: Quantity, b: Quantity) => Quantity;

const arithmetic =
  (apply: (a: number, b: number) => number): Operation =>
  (a, b) => {
    const [value, whole] = [apply(a.value, b.value), a.whole && b.whole];
    return { value: whole ? Math.floor(value) : value, whole };
  };
const test =
  (holds: (a: number, b: number) => boolean): Operation =>
  (a, b) => ({ value: Number(holds(a.value, b.value)), whole: true });

const OPERATORS = new Map<string, readonly [precedence: number, Operation]>([
  ['||', [1, test((a, b) => a !== 0 || b !== 0)]],
  ['&&', [2, test((a, b) => a !== 0 && b !== 0)]],
  ['==', [3, test((a, b) => a === b)]],
  ['!=', [3, test((a, b) => a !== b)]],
  ['<', [4, test((a, b) => a < b)]],
  ['>', [4, test((a, b) => a > b)]],
  ['<=', [4, test((a, b) => a <= b)]],
  ['>=', [4, test((a, b) => a >= b)]],
  ['+', [5, arithmetic((a, b) => a + b)]],
  ['-', [5, arithmetic((a, b) => a - b)]],
  ['*', [6, arithmetic((a, b) => a * b)]],
  ['/', [6, arithmetic((a, b) => a / b)]],
  ['%', [6, arithmetic((a, b) => a - b * Math.floor(a / b))]],
  ['**', [7, arithmetic((a, b) => a ** b)]],
]);
const UNARY = 8;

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
  ['exp', [Math.exp, false]],
  ['log', [Math.log, false]],
]);

/** The value of an arithmetic expression whose variables have been filled in. */
export function calculate(text: string): string {
  const tokens: string[] = text.match(/[\d.]+(?:e[-+]?\d+)?|\w+|\*\*|[<>=!]=|&&|\|\||\S/gi) ?? [];
  let at = 0;
  const refuse = (cause = 'is not an arithmetic expression'): never => {
    throw new Mistake(
      'bad-expression',
      `${quote(text)} ${cause}.`,
      'Use numbers, variables, + - * / and brackets.',
    );
  };
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;

  const operand = (depth: number): Quantity => {
    const token = tokens[at++] ?? refuse();
    if (token === '-' || token === '+' || token === '!') {
      const { value, whole } = expression(UNARY, depth);
      return token === '!'
        ? { value: Number(!value), whole: true }
        : { value: token === '-' ? -value : value, whole };
    }
    if (/^[\d.]/.test(token)) return { value: Number(token), whole: /^\d+$/.test(token) };
    const called = FUNCTIONS.get(token);
    if (called ? !accept('(') : token !== '(') refuse();
    const inside = [expression(0, depth)];
    while (called && inside.length < LIMITS.nesting && accept(',')) inside.push(expression(0, depth));
    if (!accept(')')) refuse();
    if (!called) return inside[0];
    return {
      value: called[0](...inside.map(({ value }) => value)),
      whole: called[1] ?? inside.every(({ whole }) => whole),
    };
  };
  const expression = (least: number, depth: number): Quantity => {
    if (depth > LIMITS.nesting) refuse('is nested too deeply');
    let left = operand(depth + 1);
    for (let next; (next = OPERATORS.get(tokens[at])) && next[0] >= least;) {
      const groupsLeft = tokens[at++] !== '**';
      left = next[1](left, expression(next[0] + Number(groupsLeft), depth + 1));
    }
    if (least > 0 || !accept('?')) return left;
    const chosen = expression(0, depth + 1);
    const other = accept(':') ? expression(0, depth + 1) : refuse();
    return left.value ? chosen : other;
  };

  const { value, whole } = expression(0, 0);
  if (at < tokens.length) refuse();
  if (!(Math.abs(value) < LIMITS.magnitude)) refuse('has no finite value');
  return !whole && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
