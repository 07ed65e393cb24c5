import type { Call } from '../call.js';
import { matchesGlob } from '../glob.js';
import { asElements, itemsOf, leavesOf, nameOf, textOf, valueOfItem } from '../values.js';
import type { Item, Value } from '../values.js';
import type { Meaning, Vocabulary } from './interpreter.js';

const listIn = (call: Call, place = 0): readonly Item[] => itemsOf(call.argument(place, 'a list'));
const elementsFrom = (call: Call, place: number): Item[] => call.rest.slice(place).flatMap(asElements);

/** A place among that many: a number or `end`, perhaps with a number added or taken away. */
export function placeIn(call: Call, argument: number, length: number): number {
  const text = call.word(argument, 'an index');
  const [, base, offset = '0'] = /^(end|-?\d+)([-+]\d+)?$/.exec(text) ?? [text, text];
  return (base === 'end' ? length - 1 : call.number(base, 'an index')) + Number(offset);
}

/** A command that takes no longer for a longer list, once that is one. */
function quick(apply: (list: readonly Item[], call: Call) => Value): Meaning {
  return {
    thrifty: true,
    apply(call, { budget }) {
      if (typeof call.rest[0] === 'string') budget.value(call.rest[0]);
      return apply(listIn(call), call);
    },
  };
}

const counted = quick((list) => String(list.length));
const indexed = quick((list, call) =>
  call.rest.slice(1).reduce<Value>((outer, _, at) => {
    const items = itemsOf(outer);
    return valueOfItem(items[placeIn(call, at + 1, items.length)] ?? '');
  }, list),
);

function appending(usage?: string): Meaning {
  return {
    usage,
    thrifty: true,
    apply(call, { variables, budget }) {
      const added = call.rest.slice(1).flatMap((value) => asElements(budget.value(value)));
      const list = variables.append(call.word(0, 'a variable'), added);
      budget.bound(list);
      return list;
    },
  };
}

/** Lists, and the collections of timing tools, which are the same thing here. */
export const LISTS: Vocabulary = {
  list: { apply: (call) => elementsFrom(call, 0) },
  concat: { apply: (call) => call.rest.flatMap(itemsOf) },
  llength: counted,
  lindex: indexed,
  lappend: appending(),
  lrange: {
    most: 3,
    apply(call) {
      const list = listIn(call);
      return list.slice(
        Math.max(0, placeIn(call, 1, list.length)),
        Math.max(0, placeIn(call, 2, list.length) + 1),
      );
    },
  },
  linsert: {
    apply(call) {
      const list = listIn(call);
      const at = Math.max(0, placeIn(call, 1, list.length + 1));
      return [...list.slice(0, at), ...elementsFrom(call, 2), ...list.slice(at)];
    },
  },
  lreplace: {
    apply(call) {
      const list = listIn(call);
      const start = Math.max(0, placeIn(call, 1, list.length));
      const end = Math.max(start, placeIn(call, 2, list.length) + 1);
      return [...list.slice(0, start), ...elementsFrom(call, 3), ...list.slice(end)];
    },
  },
  lreverse: { most: 1, apply: (call) => listIn(call).toReversed() },
  lassign: {
    apply(call, { variables }) {
      const list = listIn(call);
      call.rest.slice(1).forEach((name, at) => variables.set(textOf(name), valueOfItem(list[at] ?? '')));
      return list.slice(call.rest.length - 1);
    },
  },
  lsort: {
    usage: '-unique -ascii -integer -real -increasing -decreasing',
    most: 1,
    apply(call) {
      const numeric = call.has('-integer') || call.has('-real');
      const keyed = listIn(call).map((item): [string | number, Item] => [
        numeric ? call.number(nameOf(item), 'numbers') : nameOf(item),
        item,
      ]);
      const sorted = (call.has('-unique') ? [...new Map(keyed)] : keyed).sort(
        ([a], [b]) => Number(a > b) - Number(a < b),
      );
      return (call.has('-decreasing') ? sorted.reverse() : sorted).map(([, item]) => item);
    },
  },
  lsearch: {
    usage: '-all -inline -not -exact -glob',
    most: 2,
    apply(call) {
      const list = listIn(call);
      const sought = call.word(1, 'a pattern');
      const fits = (name: string): boolean =>
        call.has('-exact') ? name === sought : matchesGlob(sought, name);
      const places = [...list.keys()].filter((at) => fits(nameOf(list[at])) !== call.has('-not'));
      const found = call.has('-all') ? places : places.slice(0, 1);
      if (call.has('-inline')) return found.map((at) => list[at]);
      return call.has('-all') ? found.map(String) : String(found[0] ?? -1);
    },
  },
  sizeof_collection: counted,
  index_collection: indexed,
  append_to_collection: appending('-unique'),
  add_to_collection: { usage: '-unique', apply: (call) => [...new Set(call.rest.flatMap(leavesOf))] },
  remove_from_collection: {
    usage: '-intersect',
    most: 2,
    apply(call, { budget }) {
      const list = listIn(call);
      const names = new Set(leavesOf(call.argument(1, 'a list')).map(nameOf));
      const patterns = [...names].filter((name) => /[*?]/.test(name));
      budget.items(list.length * patterns.length);
      const named = (name: string): boolean =>
        names.has(name) ||
        names.has(name.replace(/\[\d+\]$/, '')) ||
        patterns.some((pattern) => matchesGlob(pattern, name));
      return list.filter((item) => named(nameOf(item)) === call.has('-intersect'));
    },
  },
};
