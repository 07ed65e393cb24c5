import { plainName } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { matchesGlob } from '../glob.js';
import { itemsOf, nameOf, textOf, Unsupported } from '../values.js';
import { family } from './control.js';
import type { Scope, Vocabulary } from './interpreter.js';
import { placeIn } from './lists.js';

const text = (call: Call, place = 1): string => call.word(place, 'a string');

/** The last two arguments, in lower case after `-nocase`. */
function pairIn(call: Call): [string, string] {
  const fold = (word: string): string => (call.rest[1] === '-nocase' ? word.toLowerCase() : word);
  if (call.rest.length !== (call.rest[1] === '-nocase' ? 4 : 3))
    throw new Unsupported(`This form of ${call.name} is not known`);
  return [fold(text(call, call.rest.length - 2)), fold(text(call, call.rest.length - 1))];
}

function trimmed(call: Call, left: boolean, right: boolean): string {
  const whole = text(call);
  const unwanted = new Set(textOf(call.rest[2] ?? ' \t\r\n'));
  let start = 0;
  let end = whole.length;
  while (left && start < end && unwanted.has(whole[start])) start++;
  while (right && end > start && unwanted.has(whole[end - 1])) end--;
  return whole.slice(start, end);
}

function mapped(call: Call, { budget }: Scope): string {
  const [table, whole] = pairIn(call);
  const pairs = itemsOf(table).map(nameOf);
  budget.items(pairs.length * whole.length);
  let result = '';
  for (let at = 0; at < whole.length;) {
    const key = pairs.findIndex(
      (from, index) => index % 2 === 0 && from !== '' && whole.startsWith(from, at),
    );
    result += key < 0 ? whole[at] : (pairs[key + 1] ?? '');
    at += key < 0 ? 1 : pairs[key].length;
    budget.bound(result);
  }
  return result;
}

function formatted(call: Call): string {
  let next = 1;
  return text(call, 0).replace(
    /%(-?)(0?)(\d{0,3})(?:\.(\d\d?))?(.)/g,
    (field, left, zero, width, digits = '6', type) => {
      if (type === '%') return '%';
      if (!'sdif'.includes(type)) throw new Unsupported(`The field ${quote(field)} of format is not known`);
      const value = call.argument(next++, 'a value for each field');
      const number = (): number => call.number(value, 'a number');
      const shown =
        type === 's'
          ? textOf(value)
          : type === 'f'
            ? number().toFixed(Number(digits))
            : String(Math.trunc(number()));
      return left ? shown.padEnd(Number(width)) : shown.padStart(Number(width), zero || ' ');
    },
  );
}

/** Variables, arithmetic and text. */
export const STRINGS: Vocabulary = {
  set: {
    most: 2,
    thrifty: true,
    apply(call, { variables }) {
      const name = call.word(0, 'the name of a variable');
      if (call.rest.length > 1) variables.set(name, call.rest[1]);
      return variables.get(name);
    },
  },
  unset: {
    usage: '-nocomplain',
    apply(call, { variables, budget }) {
      budget.items(variables.count * call.rest.length);
      for (const name of call.rest) variables.unset(textOf(name));
    },
  },
  incr: {
    most: 2,
    apply(call, { variables }) {
      const name = call.word(0, 'a variable');
      const sum =
        call.number(variables.has(name) ? variables.get(name) : '0', 'a number') +
        call.number(call.rest[1] ?? '1', 'a number');
      variables.set(name, String(sum));
      return String(sum);
    },
  },
  append: {
    thrifty: true,
    apply(call, { variables, budget }) {
      const name = call.word(0, 'a variable');
      const more = call.rest.slice(1).map((value) => budget.value(textOf(value)));
      const whole = (variables.has(name) ? textOf(variables.get(name)) : '') + more.join('');
      budget.bound(whole);
      variables.set(name, whole);
      return whole;
    },
  },
  array: family({
    set(call, { variables }) {
      const pairs = itemsOf(call.argument(2, 'a list')).map(nameOf);
      for (let at = 0; at < pairs.length; at += 2)
        variables.set(`${text(call)}(${pairs[at]})`, pairs[at + 1] ?? '');
      return '';
    },
    names(call, { variables, budget }) {
      budget.items(variables.count);
      return variables.indices(text(call));
    },
    get(call, { variables, budget }) {
      budget.items(variables.count);
      return variables
        .indices(text(call))
        .flatMap((index) => [index, textOf(variables.get(`${text(call)}(${index})`))]);
    },
  }),
  expr: { apply: (call, scope) => scope.calculate(call.rest.map(textOf).join(' ')) },
  format: { apply: formatted },
  join: {
    most: 2,
    apply(call, { budget }) {
      const items = itemsOf(call.argument(0, 'a list'));
      const between = textOf(call.rest[1] ?? ' ');
      budget.boundText(items.length * between.length);
      return items.map(nameOf).join(between);
    },
  },
  split: {
    most: 2,
    apply(call) {
      const marks = [...new Set(textOf(call.rest[1] ?? ' \t\n'))].slice(0, 64);
      if (text(call, 0) === '' || marks.length === 0) return [...text(call, 0)];
      return marks.reduce((parts, mark) => parts.flatMap((part) => part.split(mark)), [text(call, 0)]);
    },
  },
  string: family({
    length: (call) => String(text(call).length),
    equal: (call) => new Set(pairIn(call)).size === 1,
    compare: (call) => String(pairIn(call).reduce((a, b) => String(Number(a > b) - Number(a < b)))),
    match(call, { budget }) {
      const [pattern, name] = pairIn(call);
      budget.items((pattern.length * name.length) / 64);
      return matchesGlob(plainName(pattern), name);
    },
    first: (call) =>
      String(
        text(call, 2).indexOf(text(call), call.rest.length > 3 ? placeIn(call, 3, text(call, 2).length) : 0),
      ),
    last: (call) => String(text(call, 2).lastIndexOf(text(call))),
    index: (call) => text(call)[placeIn(call, 2, text(call).length)] ?? '',
    range: (call) =>
      text(call).slice(
        Math.max(0, placeIn(call, 2, text(call).length)),
        Math.max(0, placeIn(call, 3, text(call).length) + 1),
      ),
    tolower: (call) => text(call).toLowerCase(),
    toupper: (call) => text(call).toUpperCase(),
    trim: (call) => trimmed(call, true, true),
    trimleft: (call) => trimmed(call, true, false),
    trimright: (call) => trimmed(call, false, true),
    map: mapped,
  }),
};
