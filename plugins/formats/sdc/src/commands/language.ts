import { parseUnit, quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { calculate } from '../expr.js';
import { matchesGlob } from '../glob.js';
import { variableIn } from '../interpreter.js';
import type { Meaning, Vocabulary } from '../interpreter.js';
import { itemsOf, Mistake, nameOf, textOf } from '../values.js';
import type { Item } from '../values.js';

const UNITS = [
  ['time', 's', 1e-9],
  ['capacitance', 'f', 1e-12],
  ['resistance', 'ohm', 1e3],
] as const;

/** Commands with no bearing on the slack of a setup check. */
const HARMLESS =
  `current_design puts set_min_delay set_max_area set_max_fanout set_max_transition set_max_capacitance
  set_min_capacitance set_max_dynamic_power set_max_leakage_power set_fanout_load set_wire_load_mode
  set_wire_load_model set_dont_touch set_dont_touch_network set_dont_use group_path`.split(/\s+/);

const listIn = (call: Call, place = 0): readonly Item[] => itemsOf(call.argument(place, 'a list'));
const joined: Meaning = { apply: (call) => call.rest.flatMap(itemsOf) };
const counted: Meaning = { most: 1, apply: (call) => String(listIn(call).length) };

/** A place in a list: a number, `end` or `end-N`. */
function placeIn(call: Call, argument: number): number {
  const text = textOf(call.argument(argument, 'an index'));
  if (!text.startsWith('end')) return call.number(text, 'an index');
  return listIn(call).length - 1 + call.number(text.slice(3) || '0', 'an index');
}

/** Variables, arithmetic, lists and units. */
export const LANGUAGE: Vocabulary = {
  ...Object.fromEntries(HARMLESS.map((name): [string, Meaning] => [name, { apply: () => '' }])),
  set: {
    most: 2,
    apply(call, scope) {
      const name = textOf(call.argument(0, 'the name of a variable')).replace(/^::/, '');
      if (call.rest.length > 1) scope.variables.set(name, call.rest[1]);
      return variableIn(scope, name);
    },
  },
  expr: { apply: (call, scope) => calculate(scope.substitute(call.rest.map(textOf).join(' '))) },
  list: joined,
  concat: joined,
  add_to_collection: { ...joined, usage: '-unique' },
  llength: counted,
  sizeof_collection: counted,
  lindex: { most: 2, apply: (call) => [listIn(call)[placeIn(call, 1)] ?? []].flat() },
  lreplace: {
    apply(call) {
      const [list, first, last] = [listIn(call), placeIn(call, 1), placeIn(call, 2)];
      const start = Math.max(0, first);
      return [
        ...list.slice(0, start),
        ...call.rest.slice(3).flatMap(itemsOf),
        ...list.slice(Math.max(start, last + 1)),
      ];
    },
  },
  lsearch: {
    usage: '-all -inline -not -exact -glob',
    most: 2,
    apply(call) {
      const [list, sought] = [listIn(call), textOf(call.argument(1, 'a pattern'))];
      const fits = (name: string): boolean =>
        call.has('-exact') ? name === sought : matchesGlob(sought, name);
      const places = [...list.keys()].filter((at) => fits(nameOf(list[at])) !== call.has('-not'));
      const found = call.has('-all') ? places : places.slice(0, 1);
      if (call.has('-inline')) return found.map((at) => list[at]);
      return call.has('-all') ? found.map(String) : String(found[0] ?? -1);
    },
  },
  remove_from_collection: {
    most: 2,
    apply(call) {
      const patterns = listIn(call, 1).map(nameOf);
      return listIn(call).filter((item) => !patterns.some((pattern) => matchesGlob(pattern, nameOf(item))));
    },
  },
  set_units: {
    usage: '-time= -capacitance= -resistance= -voltage= -current= -power= -distance=',
    most: 0,
    apply(call, { draft }) {
      for (const [quantity, base, ours] of UNITS) {
        const text = call.text(`-${quantity}`);
        if (text === undefined) continue;
        const size = parseUnit(text, base) ?? parseUnit(text + base, base);
        if (size === undefined)
          throw new Mistake(
            'bad-unit',
            `${quote(text)} is not a unit of ${quantity}.`,
            'Write it like ns, 10ps, fF or kOhm.',
          );
        draft.units[quantity] = Number((size / ours).toPrecision(12));
      }
    },
  },
};
