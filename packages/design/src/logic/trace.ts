import { CellKind } from '../design.js';
import type { Design } from '../design.js';
import { plainName } from '../instances.js';
import { PinDirection } from '../library.js';
import type { TimingCell, TimingLibrary } from '../timing/library.js';
import { masterPinName } from '../timing/names.js';
import { literalValue } from './constants.js';
import type { Literal, SignalTable } from './signals.js';
import { gateFunction } from './truth-table.js';
import type { GateFunction } from './truth-table.js';

const UNKNOWN = -1;

/**
 * Works out the signal on each net of one design. Gates are seen through. Ports, registers, macros and one gate
 * of each loop are boundaries: they are known by name, and their outputs are taken as given.
 */
export class LogicTrace {
  /** By cell. */
  readonly types: readonly (TimingCell | undefined)[];
  /** For each signal that this design was the first to have, the earliest gate that led to it. */
  readonly origins = new Map<number, number>();
  private readonly gates: readonly (GateFunction | undefined)[];
  private readonly literals: Int32Array;
  private readonly entered: Uint8Array;

  /** `loopBreakers` names the gates that are boundaries. A loop that has none adds one. */
  constructor(
    readonly design: Design,
    library: TimingLibrary | undefined,
    private readonly signals: SignalTable,
    private readonly loopBreakers: Set<string>,
  ) {
    const byMaster = design.library.masters.map(({ name }) => library?.cells.get(plainName(name)));
    this.types = Array.from(design.cells.master, (master) => byMaster[master]);
    this.gates = this.types.map((type) => type && gateFunction(type));
    this.literals = new Int32Array(design.nets.count).fill(UNKNOWN);
    this.entered = new Uint8Array(design.nets.count);
  }

  /** A port and a cell may share a name. */
  keyOf(cell: number): string {
    const { names, kind } = this.design.cells;
    return `${kind[cell] === CellKind.Port ? 'port' : 'cell'} ${plainName(names[cell])}`;
  }

  isBoundary(cell: number): boolean {
    return !this.gates[cell] || (this.loopBreakers.size > 0 && this.loopBreakers.has(this.keyOf(cell)));
  }

  pinsOf(cell: number): number[] {
    const { pins, pinStart } = this.design.cells;
    return [...pins.subarray(pinStart[cell], pinStart[cell + 1])];
  }

  drives(pin: number): boolean {
    const direction = this.direction(pin);
    return direction === PinDirection.Output || direction === PinDirection.Inout;
  }

  /** What a boundary depends on: the signal at each of its inputs, or for a gate, what it makes of them. */
  observe(cell: number): Map<string, Literal> {
    const gate = this.gates[cell];
    const { net } = this.design.pins;
    if (!gate) {
      const inputs = this.pinsOf(cell).filter((pin) => this.direction(pin) !== PinDirection.Output);
      return new Map(inputs.map((pin) => [this.nameOf(pin), this.literalOf(net[pin])]));
    }
    for (const input of this.inputNets(cell)) if (input >= 0) this.literalOf(input);
    return new Map([...gate.tables.keys()].map((output) => [output, this.evaluate(cell, output)]));
  }

  /** Depth first, on a stack of its own, since a chain of gates may be very long. */
  private literalOf(wanted: number): Literal {
    const { literals, entered } = this;
    const path = [wanted];
    while (literals[wanted] === UNKNOWN) {
      const net = path[path.length - 1];
      entered[net] = 1;
      const gates = this.gatesOn(net);
      const next = gates
        .flatMap((cell) => this.inputNets(cell))
        .find((input) => input >= 0 && literals[input] === UNKNOWN);
      if (next === undefined) {
        literals[net] = this.resolve(net);
        path.pop();
      } else if (entered[next]) this.breakLoop(path, path.lastIndexOf(next));
      else path.push(next);
    }
    return literals[wanted];
  }

  /** A gate of several inputs is preferred, because buffers and inverters come and go. */
  private breakLoop(path: number[], start: number): void {
    const isLogic = (cell: number): boolean => this.inputNets(cell).length > 1;
    const found = path.findIndex((net, at) => at >= start && this.gatesOn(net).some(isLogic));
    const at = Math.max(start, found);
    for (const cell of this.gatesOn(path[at])) this.loopBreakers.add(this.keyOf(cell));
    for (const net of path.splice(at + 1)) this.entered[net] = 0;
  }

  private resolve(net: number): Literal {
    const outputs = this.driversOf(net).map((pin) => {
      const cell = this.design.pins.cell[pin];
      if (!this.isBoundary(cell)) return this.evaluate(cell, this.nameOf(pin));
      return this.signals.source(`${this.keyOf(cell)} ${this.nameOf(pin)}`);
    });
    const distinct = [...new Set(outputs)].sort((a, b) => a - b);
    if (distinct.length === 1) return distinct[0];
    if (distinct.length > 1) return this.signals.source(`wired ${distinct.join()}`);
    const name = plainName(this.design.nets.names[net]);
    const constant = literalValue(name);
    return constant === undefined ? this.signals.source(`floating ${name}`) : Number(constant);
  }

  private evaluate(cell: number, output: string): Literal {
    const { signals, origins } = this;
    const table = this.gates[cell]?.tables.get(output);
    if (!table) return signals.source(`${this.keyOf(cell)} ${output}`);
    const inputs = this.inputNets(cell).map((net) => (net < 0 ? signals.source('open') : this.literals[net]));
    const known = signals.count;
    const literal = signals.gate(table, inputs);
    if (signals.count > known) {
      const inherited = inputs.map((input) => origins.get(input >> 1)).find((origin) => origin !== undefined);
      origins.set(known, inherited ?? cell);
    }
    return literal;
  }

  /** In the order of the gate's table, with -1 for an open pin. */
  private inputNets(cell: number): number[] {
    const pins = this.pinsOf(cell);
    return (this.gates[cell]?.inputs ?? []).map((name) => {
      const pin = pins.find((own) => this.nameOf(own) === name);
      return pin === undefined ? -1 : this.design.pins.net[pin];
    });
  }

  private gatesOn(net: number): number[] {
    const cells = this.driversOf(net).map((pin) => this.design.pins.cell[pin]);
    return cells.filter((cell) => !this.isBoundary(cell));
  }

  private driversOf(net: number): number[] {
    const { pinStart } = this.design.nets;
    const drivers: number[] = [];
    for (let pin = pinStart[net]; pin < pinStart[net + 1]; pin++) if (this.drives(pin)) drivers.push(pin);
    return drivers;
  }

  private nameOf(pin: number): string {
    return plainName(masterPinName(this.design, pin) ?? '');
  }

  private direction(pin: number): number {
    const { cell, direction } = this.design.pins;
    return this.types[cell[pin]]?.pins.get(this.nameOf(pin))?.direction ?? direction[pin];
  }
}
