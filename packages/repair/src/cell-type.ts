import { gateFunction, lookUp, PinDirection, plainName, Sense, TRANSITIONS } from '@cellwright/model';
import type { DelayModel, LookupTable, Master, TimingCell, TimingPin, Transition } from '@cellwright/model';

/** One transition's way through a cell. Pins are slots: indices into `CellType.pins`. */
export interface Arc extends DelayModel {
  readonly from: number;
  readonly input: Transition;
  /** It starts at a clock pin. */
  readonly launches: boolean;
}

export interface TypePin extends TimingPin {
  /** As the master spells it. */
  readonly name: string;
  /** The arcs that end here, by the transition that they cause. */
  readonly ways: readonly (readonly Arc[])[];
}

/** A master joined to its timing. Types that can stand for each other have the same pins in the same slots. */
export interface CellType {
  readonly master: number;
  readonly name: string;
  /** In square microns. */
  readonly area: number;
  readonly timing: TimingCell;
  readonly pins: readonly TypePin[];
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** Set for a buffer or an inverter. */
  readonly inverts?: boolean;
}

/** Undefined if the master lacks a pin that the timing library names. */
export function cellType(
  master: Master,
  index: number,
  timing: TimingCell,
  scale: number,
): CellType | undefined {
  const names = [...timing.pins.keys()].sort();
  const spelled = new Map(master.pins.map(({ name }) => [plainName(name), name]));
  if (names.some((name) => !spelled.has(name))) return undefined;
  const pins = names.map((name): TypePin => {
    const pin = timing.pins.get(name) as TimingPin;
    const ways = TRANSITIONS.map((output) => arcsTo(pin, output, names));
    return { ...pin, name: spelled.get(name) as string, ways };
  });
  const slots = (direction: PinDirection): number[] =>
    [...pins.keys()].filter((slot) => pins[slot].direction === direction);
  const tables = [...(gateFunction(timing)?.tables.values() ?? [])].map((table) => table.join('')).join();
  const timed = pins.some(({ ways }) => ways.every((arcs) => arcs.length > 0));
  return {
    master: index,
    name: master.name,
    area: (master.width * master.height) / scale ** 2,
    timing,
    pins,
    inputs: slots(PinDirection.Input),
    outputs: slots(PinDirection.Output),
    inverts: timed && (tables === '01' || tables === '10') ? tables === '10' : undefined,
  };
}

/** Arcs that differ only in their `when` become one, with the worst of their values. */
function arcsTo(pin: TimingPin, output: Transition, names: readonly string[]): Arc[] {
  const merged = new Map<number, Arc>();
  for (const { from: name, kind, sense, trigger, models } of pin.arcs) {
    const model = models[output];
    const from = names.indexOf(name);
    if (!model || from < 0 || kind === 'set-reset' || kind === 'transparent') continue;
    for (const input of TRANSITIONS) {
      const follows = sense & (input === output ? Sense.Positive : Sense.Negative);
      if (trigger === undefined ? !follows : trigger !== input) continue;
      const twin = merged.get(2 * from + input) ?? model;
      const tables = { delay: worse(twin.delay, model.delay), slew: worse(twin.slew, model.slew) };
      merged.set(2 * from + input, { from, input, launches: kind === 'launch', ...tables });
    }
  }
  return [...merged.values()];
}

function worse(a: LookupTable, b: LookupTable): LookupTable {
  if (a === b) return a;
  const values = a.x.flatMap((x) => a.y.map((y) => Math.max(lookUp(a, x, y), lookUp(b, x, y))));
  return { ...a, values };
}

/** The worst over all arcs and both transitions. */
export function worstOf(type: CellType, table: keyof DelayModel, slew: number, load: number): number {
  let worst = 0;
  for (const output of type.outputs) {
    for (const arcs of type.pins[output].ways)
      for (const arc of arcs) worst = Math.max(worst, lookUp(arc[table], slew, load));
  }
  return worst;
}

/** Beyond this many inputs there are too many orders to try. */
const MOST_SWAPPED = 6;

/** The exchanges of inputs that leave the function as it is. Each gives every slot its partner, or itself. */
export function pinSwaps({ timing, inputs, pins }: CellType): number[][] {
  const gate = gateFunction(timing);
  if (!gate || inputs.length > MOST_SWAPPED) return [];
  const keepsTable = (order: readonly number[]): boolean =>
    [...gate.tables.values()].every((table) =>
      table.every(
        (value, row) => value === table[order.reduce((sum, to, bit) => sum | (((row >> bit) & 1) << to), 0)],
      ),
    );
  return pairings([...inputs.keys()], 0)
    .slice(1)
    .filter(keepsTable)
    .map((order) => pins.map((_, slot) => inputs[order[inputs.indexOf(slot)]] ?? slot));
}

/** Every way to exchange disjoint pairs from `first` on, beginning with no exchange. */
function pairings(order: readonly number[], first: number): (readonly number[])[] {
  if (first >= order.length) return [order];
  const found = pairings(order, first + 1);
  for (let other = first + 1; other < order.length && order[first] === first; other++)
    if (order[other] === other)
      found.push(...pairings(order.with(first, other).with(other, first), first + 1));
  return found;
}
