import type { TimingPin } from '@cellwright/model';
import type { Group } from './syntax.js';
import type { Tables } from './tables.js';
import type { Units } from './units.js';

/** Finds the group that gives a pin an attribute: its own, or that of its bus. */
type Owner = (attribute: string) => Group;

export function capacitancesOf(
  owner: Owner,
  direction: string,
  library: Group,
  { units, scaling }: Tables,
): Pick<TimingPin, 'capacitance' | 'leastCapacitance'> {
  const numbers = (name: string): number[] | undefined => owner(name).numbers(name);
  const number = (name: string): number | undefined => owner(name).number(name);
  const both = number('capacitance') ?? library.number(`default_${direction}_pin_cap`) ?? 0;
  const scale = units.capacitance * scaling.factor('pin_cap');
  const [rise, fall] = ['rise', 'fall'].map((edge) => {
    const range = numbers(`${edge}_capacitance_range`) ?? [number(`${edge}_capacitance`) ?? both];
    return { least: scale * range[0], most: scale * range[range.length - 1] };
  });
  const ranges = rise.least !== rise.most || fall.least !== fall.most;
  return {
    capacitance: [rise.most, fall.most],
    leastCapacitance: ranges ? [rise.least, fall.least] : undefined,
  };
}

export function limitsOf(
  owner: Owner,
  direction: string,
  library: Group,
  units: Units,
): Pick<TimingPin, 'maxSlew' | 'maxCapacitance' | 'maxFanout' | 'fanoutLoad'> {
  const number = (name: string, unit: number): number | undefined => {
    const value = owner(name).number(name) ?? library.number(`default_${name}`);
    // Some libraries write a default of 0 for no limit.
    return value === undefined || (value <= 0 && name.startsWith('max_')) ? undefined : value * unit;
  };
  const drives = direction !== 'input';
  return {
    maxSlew: number('max_transition', units.time),
    maxCapacitance: drives ? number('max_capacitance', units.capacitance) : undefined,
    maxFanout: drives ? number('max_fanout', 1) : undefined,
    fanoutLoad: number('fanout_load', 1),
  };
}
