import { labelShape, OUTLINE_LAYER } from '@cellwright/model';
import { LIMITS, quote } from '@cellwright/text';
import type { CifScanner } from './scanner.js';
import { PATH_ENDS } from './scope.js';
import type { Scope } from './scope.js';

/** The most copies that the arrays of one symbol may come to. */
const MAX_CALLS = 1_000_000;

/** Carries out a user extension that is in common use. Returns the number of any other. */
export function extend(text: string, scanner: CifScanner, scope: Scope): string | undefined {
  const [, number, first = '', rest = ''] = /^(\d+)\s*(?:("[^"]*"|'[^']*'|\S+)(.*))?$/s.exec(text) ?? [];
  const name = first.replace(/^(["'])(.*)\1$/s, '$2');
  const bad = (form: string): Error =>
    scanner.error('bad-syntax', `${quote(text.trim())} is not of the form "${number} ${form}".`);
  const wordsOf = (part: string): string[] => part.split(/[\s,]+/).filter(Boolean);
  const numbers = (words: readonly string[], count: number, form: string): number[] => {
    const found = words.slice(0, count).map(Number);
    if (found.length < count || !found.every((value) => Math.abs(value) <= LIMITS.magnitude)) throw bad(form);
    return found;
  };

  if (number === '9') scope.definition.name = name || scope.definition.name;
  else if (number === '91') scope.nextCall = { ...scope.nextCall, name: name || undefined };
  else if (number === '94' || number === '95') {
    const words = wordsOf(rest);
    const [count, form] = number === '94' ? [2, 'text x y'] : [4, 'text length width x y'];
    const [x, y] = numbers(words, count, form).slice(-2);
    // After the point, some tools give a layer and others the size of the letters.
    const layer = words.slice(count).find((word) => /^[A-Za-z][\w$.]*$/.test(word));
    scope.definition.shapes.push(
      labelShape(layer ?? scope.layer ?? OUTLINE_LAYER, name, scope.place({ x, y })),
    );
  } else if (number === '93') {
    const form = 'columns step rows step';
    const [across, dx, up, dy] = numbers(wordsOf(first + rest), 4, form);
    const [columns, rows] = [across, up].map((count) => Math.max(1, Math.floor(count)));
    if (scope.definition.calls.length + columns * rows > MAX_CALLS)
      throw scanner.error('array-too-large', `An array of ${columns} by ${rows} is too large.`, 'Nest it.');
    const shifts = Array.from({ length: columns * rows }, (_, at) =>
      scope.place({ x: dx * (at % columns), y: dy * Math.floor(at / columns) }),
    );
    scope.nextCall = { ...scope.nextCall, shifts };
  } else if (number === '98') {
    if (!/^[012]$/.test(first)) throw bad('0, 1 or 2');
    scope.ends = PATH_ENDS[Number(first)];
  } else return number;
  return undefined;
}
