import { CellwrightError } from '@cellwright/kernel';
import { CellKind, directionInside, literalValue, NetUse, PinDirection, plainName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { quote, TextWriter } from '@cellwright/text';
import { isSupplyPin } from '../cell-ports.js';
import type { CellPorts } from '../cell-ports.js';
import { fallingRange, identifier, Namespace } from './names.js';
import type { Declaration, Named } from './names.js';
import { Supplies } from './supplies.js';

export interface NetlistSettings {
  readonly powerPins: boolean;
  readonly physicalCells: boolean;
  readonly cellPorts: CellPorts;
  /** The order of the ports that were read, if they were. */
  readonly portBits: readonly string[];
}

interface ModulePort extends Named {
  readonly direction: PinDirection;
  /** An index into the nets, or -1. */
  readonly net: number;
  /** The special net that it feeds. */
  readonly supply?: string;
}

const DIRECTIONS: Readonly<Record<number, string>> = {
  [PinDirection.Input]: 'input',
  [PinDirection.Output]: 'output',
};

/** One flat module, and the names that it had to change. */
export function formatNetlist(
  design: Design,
  settings: NetlistSettings,
): { content: Buffer; renamed: string[] } {
  const writer = new NetlistWriter(design, settings);
  return { content: writer.format(), renamed: writer.scope.renamed };
}

class NetlistWriter {
  readonly scope = new Namespace();
  private readonly supplies: Supplies;
  private readonly order: ReadonlyMap<string, number>;
  private readonly components: number[];
  /** What stands for each net, and for each special net by its name. */
  private readonly netText: string[] = [];
  private readonly supplyText = new Map<string, string>();
  private readonly openWires: string[] = [];

  constructor(
    private readonly design: Design,
    private readonly settings: NetlistSettings,
  ) {
    this.order = new Map(settings.portBits.map((name, at) => [name, at]));
    this.supplies = new Supplies(design);
    this.components = [...design.cells.names.keys()].filter((cell) => this.isWritten(cell));
  }

  format(): Buffer {
    const { design, scope } = this;
    const ports = scope.declare(this.modulePorts(), (indices, bits) => this.portRange(indices, bits));
    const instanceNames = this.components.map((cell) => scope.claim(design.cells.names[cell]));
    const assigns = this.nameNetsAfterPorts(ports);
    const wires = this.declareWires();
    const instances = this.components.map((cell, at) => this.instance(cell, instanceNames[at]));

    const text = new TextWriter();
    const list = ports.map((port) => `\n  ${port.identifier}`).join(',');
    text.line(`module ${identifier(plainName(design.name))} (${list}\n);`);
    for (const { identifier: name, range, items } of ports)
      text.line(`  ${DIRECTIONS[items[0].direction] ?? 'inout'} ${range}${name};`);
    for (const { identifier: name, range } of wires) text.line(`  wire ${range}${name};`);
    for (const name of this.openWires) text.line(`  wire ${name};`);
    text.line();
    for (const line of [...instances, ...assigns]) text.line(`  ${line}`);
    text.line('endmodule');
    return text.toBytes();
  }

  private isWritten(cell: number): boolean {
    const { cells, library } = this.design;
    const master = library.masters[cells.master[cell]];
    if (cells.kind[cell] === CellKind.Port) return false;
    if (master) return this.settings.physicalCells || !master.pins.every(isSupplyPin);
    throw unwritable(`Cell ${quote(cells.names[cell])} has no master`);
  }

  /** The supplies first, and then the others as they were read. */
  private modulePorts(): ModulePort[] {
    const { cells, pins, ports: described } = this.design;
    const signals: ModulePort[] = [];
    const supplies = new Map<string, string>();
    for (let cell = 0; cell < cells.count; cell++) {
      if (cells.kind[cell] !== CellKind.Port) continue;
      const name = cells.names[cell];
      const pin = cells.pinStart[cell] < cells.pinStart[cell + 1] ? cells.pins[cells.pinStart[cell]] : -1;
      // A pad's direction is known only from its pin, which sees it the other way round.
      const facing = directionInside((pins.direction[pin] ?? PinDirection.Unknown) as PinDirection);
      const { direction = facing, specialNet } = described?.get(cell) ?? {};
      const net = pins.net[pin] ?? -1;
      if (specialNet === undefined) signals.push({ name, direction, net });
      else if (!supplies.has(specialNet)) supplies.set(specialNet, name);
    }
    const { order } = this;
    const place = ({ name }: Named): number => order.get(name) ?? order.size;
    signals.sort((a, b) => place(a) - place(b));
    if (!this.settings.powerPins) return signals;

    for (const name of this.usedSupplies()) if (!supplies.has(name)) supplies.set(name, name);
    const names = new Set(signals.map(({ name }) => name));
    const feeds = [...supplies]
      .filter(([, name]) => !names.has(name))
      .map(([supply, name]) => ({ name, supply, direction: PinDirection.Inout, net: -1 }));
    return [...feeds, ...signals];
  }

  private usedSupplies(): Set<string> {
    const { cells, library } = this.design;
    const used = new Set<string>();
    for (const cell of this.components) {
      const connected = this.netsOn(cell);
      library.masters[cells.master[cell]].pins.forEach((pin, index) => {
        const name = connected.has(index) ? undefined : this.supplies.netOf(cell, pin);
        if (name !== undefined) used.add(name);
      });
    }
    return used;
  }

  /** A bus of ports has every bit of its range, all of one direction. It rises only if it was read so. */
  private portRange(indices: number[], bits: ModulePort[]): [number, number] | undefined {
    const range = fallingRange(indices);
    if (!range || range[0] - range[1] + 1 !== bits.length) return undefined;
    if (bits.some(({ direction }) => direction !== bits[0].direction)) return undefined;
    const wasRead = this.order.has(bits[0].name);
    return wasRead && indices[0] < indices[1] ? [range[1], range[0]] : range;
  }

  /** A net with ports is the one that drives it, or its namesake, or the first. The others are assigned from it. */
  private nameNetsAfterPorts(declarations: readonly Declaration<ModulePort>[]): string[] {
    const { scope, netText } = this;
    const rank = ({ direction, name, net }: ModulePort): number =>
      (direction === PinDirection.Input ? 0 : direction === PinDirection.Output ? 4 : 2) +
      (name === this.design.nets.names[net] ? 0 : 1);
    const assigns: string[] = [];
    for (let net = 0; net < this.design.nets.count; net++) {
      const constant = this.constantOf(net);
      if (constant !== undefined) netText[net] = constant;
    }
    for (const port of declarations.flatMap(({ items }) => items).sort((a, b) => rank(a) - rank(b))) {
      const text = scope.references.get(port) as string;
      this.supplyText.set(port.supply ?? port.name, text);
      if (port.net < 0) continue;
      if (netText[port.net] === undefined) netText[port.net] = text;
      else assigns.push(`assign ${text} = ${netText[port.net]};`);
    }
    return assigns;
  }

  /** The literal for a net that stands for one, or for a supply that only ties inputs off and has no port to be. */
  private constantOf(net: number): string | undefined {
    const { nets, pins } = this.design;
    const use = nets.use?.[net];
    const isSupply = (use === NetUse.Power || use === NetUse.Ground) && !this.settings.powerPins;
    const value = isSupply ? use === NetUse.Power : literalValue(nets.names[net]);
    if (value === undefined) return undefined;
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++)
      if (pins.direction[pin] !== PinDirection.Input && !this.isOnSupplyPin(pin)) return undefined;
    return value ? "1'b1" : "1'b0";
  }

  private isOnSupplyPin(pin: number): boolean {
    const { cells, pins, library } = this.design;
    const described = library.masters[cells.master[pins.cell[pin]]]?.pins[pins.masterPin[pin]];
    return described !== undefined && isSupplyPin(described);
  }

  private declareWires(): Declaration<Named>[] {
    const { nets, special } = this.design;
    const supplies = new Set(special?.nets.map(({ name }) => name));
    const inner: (Named & { net: number })[] = [];
    nets.names.forEach((name, net) => {
      // A net with the name of a special net is part of it.
      if (supplies.has(name)) this.netText[net] ??= this.supplyText.get(name) as string;
      if (this.netText[net] === undefined) inner.push({ name, net });
    });
    const wires = this.scope.declare(inner, fallingRange);
    for (const wire of inner) this.netText[wire.net] = this.scope.references.get(wire) as string;
    return wires;
  }

  /** By index into the pins of the cell's master. Of pins that share a name, the last stands for all. */
  private netsOn(cell: number): Map<number, number> {
    const { cells, pins, library } = this.design;
    const own = library.masters[cells.master[cell]].pins;
    const nets = new Map<number, number>();
    for (const pin of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
      if (pins.masterPin[pin] < 0)
        throw unwritable(`Cell ${quote(cells.names[cell])} has a pin that its master lacks`);
      const { name } = own[pins.masterPin[pin]];
      nets.set(
        own.findLastIndex((other) => other.name === name),
        pins.net[pin],
      );
    }
    return nets;
  }

  private instance(cell: number, name: string): string {
    const master = this.design.library.masters[this.design.cells.master[cell]];
    const nets = this.netsOn(cell);
    const textOf = (index: number): string | undefined => {
      const pin = master.pins[index];
      if (!pin || (isSupplyPin(pin) && !this.settings.powerPins)) return undefined;
      const net = nets.get(index);
      if (net !== undefined) return this.netText[net];
      return this.settings.powerPins ? this.supplyText.get(this.supplies.netOf(cell, pin) ?? '') : undefined;
    };
    const connections: string[] = [];
    for (const [port, { pins }] of this.settings.cellPorts.of(master)) {
      const bits = pins.map(textOf);
      if (bits.every((bit) => bit === undefined)) continue;
      const isInput = master.pins[pins[0]].direction === PinDirection.Input;
      const filled = bits.map((bit) => bit ?? (isInput ? "1'bz" : this.openWire())).reverse();
      connections.push(`.${identifier(port)}(${filled.length > 1 ? `{${filled.join(', ')}}` : filled[0]})`);
    }
    return `${identifier(plainName(master.name))} ${name} (${connections.join(', ')});`;
  }

  /** A bit of an output bus cannot be left out, so it gets a wire to nowhere. */
  private openWire(): string {
    const name = this.scope.invent(`open_${this.openWires.length}`);
    this.openWires.push(name);
    return name;
  }
}

function unwritable(cause: string): CellwrightError {
  return new CellwrightError({
    code: 'unwritable-edit',
    message: `${cause}, which Verilog cannot hold.`,
    remedy:
      'Use verilog/write only where every cell is of a library. For other designs there is bookshelf/write.',
  });
}
