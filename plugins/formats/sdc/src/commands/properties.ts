import { PinDirection } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { deriveClocks } from '../generated.js';
import { matchesGlob } from '../glob.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { leavesOf, nameOf, Unsupported } from '../values.js';
import type { DesignObject, Value } from '../values.js';

const DIRECTIONS = new Map<number | undefined, string>([
  [PinDirection.Input, 'input'],
  [PinDirection.Output, 'output'],
  [PinDirection.Inout, 'inout'],
]);
/** Tools spell these values in two ways. */
const SPELLINGS = new Map([
  ['in', 'input'],
  ['out', 'output'],
  ['bidirect', 'inout'],
  ['1', 'true'],
  ['0', 'false'],
]);

function propertyOf(object: DesignObject, property: string, scope: Scope): string {
  const { draft, objects } = scope;
  const { kind, name, index, masterPin = -1 } = object;
  const { library, cells, ports } = objects.design;
  const pinName = name.slice(name.lastIndexOf('/') + 1);
  if (property === 'full_name' || (property === 'name' && kind !== 'pin')) return name;
  if (property === 'is_hierarchical') return 'false';
  if (kind === 'clock' && property === 'period')
    return scope.calculate(`${deriveClocks(scope)[index]?.period ?? 0} / double(${draft.units.time})`);
  if (kind === 'port' && /^(port_)?direction$/.test(property))
    return DIRECTIONS.get(ports?.get(index)?.direction) ?? '';
  if (kind === 'cell' && property === 'ref_name') return objects.masterName(index);
  if (kind === 'cell' && property === 'is_sequential')
    return String(objects.timingCell(index)?.storage !== undefined);
  if (kind === 'pin' && /^(name|(lib|ref)_pin_name)$/.test(property)) return pinName;
  if (kind === 'pin' && /^(pin_)?direction$/.test(property))
    return DIRECTIONS.get(library.masters[cells.master[index]].pins[masterPin].direction) ?? '';
  if (kind === 'pin' && /^is_(clock_pin|register_clock)$/.test(property))
    return String(objects.timingCell(index)?.pins.get(pinName)?.isClock === true);
  throw new Unsupported(`The property ${quote(property)} of a ${kind} is not known`);
}

/** A filter is tests such as `direction == input` or `name =~ d*`, joined by `&&` and `||`. */
export function filtered(objects: readonly DesignObject[], filter: string, scope: Scope): DesignObject[] {
  const testOf = (text: string): ((object: DesignObject) => boolean) => {
    const found = /^(!?)@?(\w+) ?(?:([=!])([=~]) ?("[^"]*"|[^\s()]+))?$/.exec(
      text
        .trim()
        .replace(/\s+/g, ' ')
        .replace(/^\((.*)\)$/, '$1')
        .trim(),
    );
    if (!found) throw new Unsupported(`The filter ${quote(filter)} is not understood`);
    const [, not, property, is = '=', how = '=', written = 'true'] = found;
    const wanted = written.replace(/["\\]/g, '');
    return (object) => {
      const value = propertyOf(object, property, scope);
      const fits =
        how === '~' ? matchesGlob(wanted, value) : value === wanted || value === SPELLINGS.get(wanted);
      return fits === ((is === '=') === (not === ''));
    };
  };
  const choices = filter.split('||').map((choice) => choice.split('&&').map(testOf));
  scope.budget.items(objects.length * choices.flat().length);
  return objects.filter((object) => choices.some((tests) => tests.every((test) => test(object))));
}

const objectsIn = (value: Value, scope: Scope): DesignObject[] =>
  scope.objects.resolve(value, ['clock', 'port', 'pin', 'cell', 'net'], scope.warn);

const property: Meaning = {
  usage: '-quiet',
  most: 2,
  apply: (call, scope) =>
    objectsIn(call.argument(0, 'an object'), scope).map((object) =>
      propertyOf(object, call.word(1, 'a property'), scope),
    ),
};
const names: Meaning = { most: 1, apply: (call) => leavesOf(call.argument(0, 'an object')).map(nameOf) };

export const PROPERTIES: Vocabulary = {
  get_property: property,
  get_attribute: property,
  get_name: names,
  get_full_name: names,
  get_object_name: names,
  filter_collection: {
    most: 2,
    apply: (call, scope) =>
      filtered(objectsIn(call.argument(0, 'a list'), scope), call.word(1, 'a filter'), scope),
  },
};
