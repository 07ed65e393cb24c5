import { logicValue } from '@cellwright/model';
import type { KnownPins } from '@cellwright/model';
import type { Circuit } from './circuit.js';

/** The nets that the Verilog reader makes for 1'b0 and 1'b1. */
const LITERAL = /^(zero|one)_+$/;

/** The pins that never switch: those that tie cells and case analysis hold, and what follows from them. */
export class Constants {
  private readonly held = new Set<number>();
  private readonly byCell = new Map<number, Map<string, boolean>>();

  constructor(circuit: Circuit) {
    const { design, models, names, drives, listener } = circuit;
    const { pins, nets } = design;
    const queue: [pin: number, value: boolean][] = [];
    const hold = (pin: number, value: boolean): void => {
      if (this.held.has(pin)) return;
      this.held.add(pin);
      const known = this.byCell.get(pins.cell[pin]) ?? new Map<string, boolean>();
      this.byCell.set(pins.cell[pin], known.set(names[pin], value));
      queue.push([pin, value]);
    };
    const holdNet = (net: number, value: boolean, drivers: number): void => {
      const [first, end] = [nets.pinStart[net], nets.pinStart[net + 1]];
      if (drives.subarray(first, end).reduce((sum, driving) => sum + driving, 0) !== drivers) return;
      for (let pin = first; pin < end; pin++) hold(pin, value);
    };

    for (const { terminal, value } of circuit.constraints.cases.toReversed())
      for (const pin of circuit.pinsAt(terminal)) hold(pin, value);
    models.forEach((model, pin) => typeof model?.function === 'boolean' && hold(pin, model.function));
    nets.names.forEach((name, net) => LITERAL.test(name) && holdNet(net, name.startsWith('one'), 0));
    for (const [pin, value] of queue) {
      if (drives[pin]) holdNet(pins.net[pin], value, 1);
      if (listener[pin] < 0) continue;
      const known = this.byCell.get(pins.cell[pin]) as KnownPins;
      for (const output of circuit.pinsOfCell(pins.cell[pin])) {
        const model = models[output];
        if (model?.function === undefined || logicValue(model.floatsWhen ?? false, known) !== false) continue;
        const settled = logicValue(model.function, known);
        if (settled !== undefined) hold(output, settled);
      }
    }
  }

  holds(pin: number): boolean {
    return this.held.has(pin);
  }

  /** Undefined for a cell with no constant pin. */
  ofCell(cell: number): KnownPins | undefined {
    return this.byCell.get(cell);
  }
}
