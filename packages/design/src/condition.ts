import { CellwrightError } from './problem.js';

/** The value of a metric, and the share by which it has just improved. Both are NaN if it was not measured. */
export interface Readings {
  value(metric: string): number;
  gain(metric: string): number;
}

type Term = (readings: Readings) => number;

const TOKEN = /\s*(-?\d*\.?\d+(?:e[-+]?\d+)?|[a-z_][\w./#-]*|[<>=!]=|&&|\|\||\S)/gi;
const COMPARISONS = new Map<string, (a: number, b: number) => boolean>([
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a < b || a > b],
]);

/** Parses comparisons of metrics, `gain(metric)` and numbers, joined by `and`, `or` and `not`. Nothing runs as code. */
export function parseCondition(text: string): { metrics: string[]; holds(readings: Readings): boolean } {
  const tokens = [...text.matchAll(TOKEN)].map((match) => match[1]);
  const metrics: string[] = [];
  const accept = (...words: string[]): boolean => words.includes(tokens[0]) && tokens.shift() !== undefined;
  const fail = (wanted: string): never => {
    throw new CellwrightError({
      code: 'bad-condition',
      message: `The condition "${text}" has ${tokens.length > 0 ? `"${tokens[0]}"` : 'nothing'} where ${wanted} should be.`,
      remedy: 'Compare metrics and numbers, as in "gain(hpwl) < 0.001 or not legal".',
    });
  };
  const closed = (term: Term): Term => (accept(')') ? term : fail('")"'));
  const metric = (reading: keyof Readings): Term => {
    const name = /^[a-z_]/i.test(tokens[0] ?? '') ? tokens.splice(0, 1)[0] : fail('a metric or a number');
    metrics.push(name);
    return (readings) => readings[reading](name);
  };
  const operand = (): Term => {
    if (accept('(')) return closed(disjunction());
    if (accept('gain')) return accept('(') ? closed(metric('gain')) : fail('"("');
    if (!/^[-.]*\d/.test(tokens[0] ?? '')) return metric('value');
    const number = Number(tokens.shift());
    return () => number;
  };
  const comparison = (): Term => {
    const negated = accept('not', '!');
    const left = negated ? comparison() : operand();
    if (negated) return (readings) => Number(!left(readings));
    const compare = COMPARISONS.get(tokens[0]);
    const right = compare && accept(tokens[0]) && operand();
    return compare && right ? (readings) => Number(compare(left(readings), right(readings))) : left;
  };
  const joined = (part: () => Term, quantifier: 'some' | 'every', ...words: string[]): Term => {
    const terms = [part()];
    while (accept(...words)) terms.push(part());
    return terms.length === 1 ? terms[0] : (readings) => Number(terms[quantifier]((term) => term(readings)));
  };
  const disjunction = (): Term => joined(() => joined(comparison, 'every', 'and', '&&'), 'some', 'or', '||');

  if (tokens.length > 200) fail('something shorter');
  const whole = disjunction();
  if (tokens.length > 0) fail('a comparison, "and" or "or"');
  return { metrics, holds: (readings) => Boolean(whole(readings)) };
}
