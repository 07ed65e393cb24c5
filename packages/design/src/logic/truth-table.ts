import { PinDirection } from '../library.js';
import type { TimingCell } from '../timing/library.js';
import { logicValue } from '../timing/logic.js';

/** A cell with more inputs than this is not tabulated. */
const MOST_INPUTS = 10;

/** What a cell without state computes. */
export interface GateFunction {
  /** Sorted by name. Input k is bit k of a row's number. */
  readonly inputs: readonly string[];
  /** By the name of the output, its value in each row. */
  readonly tables: ReadonlyMap<string, Uint8Array>;
}

const tabulated = new WeakMap<TimingCell, GateFunction | undefined>();

/** Undefined unless every output is always driven, and is a function of the inputs alone. */
export function gateFunction(cell: TimingCell): GateFunction | undefined {
  if (!tabulated.has(cell)) tabulated.set(cell, tabulate(cell));
  return tabulated.get(cell);
}

function tabulate({ pins, storage, stateRules }: TimingCell): GateFunction | undefined {
  const inputs = [...pins.keys()].filter((name) => pins.get(name)?.direction === PinDirection.Input).sort();
  if (storage || stateRules || inputs.length > MOST_INPUTS || inputs.length === pins.size) return undefined;
  const tables = new Map<string, Uint8Array>();
  for (const [name, pin] of pins) {
    if (pin.direction === PinDirection.Input) continue;
    if (pin.direction !== PinDirection.Output || pin.function === undefined) return undefined;
    if (pin.floatsWhen !== undefined) return undefined;
    const table = new Uint8Array(2 ** inputs.length);
    for (let row = 0; row < table.length; row++) {
      const known = new Map(inputs.map((input, bit) => [input, ((row >> bit) & 1) === 1]));
      const value = logicValue(pin.function, known);
      if (value === undefined) return undefined;
      table[row] = Number(value);
    }
    tables.set(name, table);
  }
  return { inputs, tables };
}

/** Equal for two cells exactly if one can stand for the other pin by pin. Undefined if the library does not say. */
export function behaviourOf(cell: TimingCell): string | undefined {
  const gate = gateFunction(cell);
  if (gate) {
    const tables = [...gate.tables].map(([name, table]) => `${name}=${table.join('')}`);
    return `${gate.inputs.join()} ${tables.sort().join()}`;
  }
  const described = [...cell.pins.values()].some((pin) => pin.floatsWhen !== undefined);
  if (!cell.stateRules && (cell.storage || !described)) return undefined;
  const pins = [...cell.pins].map(([name, pin]) =>
    JSON.stringify([name, pin.direction, pin.function, pin.floatsWhen]),
  );
  return `${cell.stateRules} ${pins.sort().join()}`;
}
