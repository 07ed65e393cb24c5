import { plainName } from '@cellwright/model';
import type { Master, MasterPin, TimingLibrary } from '@cellwright/model';
import type { CellModel } from './module.js';

/** A port of a library cell, as Verilog sees it. */
export interface CellPort {
  /** Indices into the master's pins, from the right of the range. -1 where the master lacks a bit. */
  readonly pins: readonly number[];
  /** Whether it is a bus that no file gives the order of. */
  readonly isGuessed: boolean;
}

/** A wider bus is no bus, but pins with odd names. */
const MAX_WIDTH = 2 ** 16;

export function isSupplyPin({ use }: MasterPin): boolean {
  return use === 'power' || use === 'ground';
}

/** `D[3]` as the bus D and the index 3. */
export function busBit(name: string): { bus: string; index: number } | undefined {
  const [, bus, index] = /^(.+)\[(-?\d{1,9})\]$/s.exec(name) ?? [];
  return bus === undefined ? undefined : { bus, index: Number(index) };
}

/** The ports of library cells. A LEF has only the bits of a bus; a Verilog model or Liberty has their order. */
export class CellPorts {
  private readonly known = new Map<Master, Map<string, CellPort>>();

  constructor(
    private readonly models: ReadonlyMap<string, CellModel>,
    private readonly timing: TimingLibrary | undefined,
  ) {}

  /** By name: every pin that is no bit of a bus, and every bus. */
  of(master: Master): ReadonlyMap<string, CellPort> {
    const ports = this.known.get(master) ?? this.portsOf(master);
    this.known.set(master, ports);
    return ports;
  }

  /** A port, or one bit by an escaped name such as `\D[0] `. */
  find(master: Master, name: string): CellPort | undefined {
    const port = this.of(master).get(name);
    if (port) return port;
    const pin = master.pins.findIndex((other) => plainName(other.name) === name);
    return pin < 0 ? undefined : { pins: [pin], isGuessed: false };
  }

  /** The name of the port at a position, if the cell has a Verilog model. */
  nameAt(master: Master, position: number): string | undefined {
    return this.models.get(plainName(master.name))?.ports[position];
  }

  private portsOf(master: Master): Map<string, CellPort> {
    const names = master.pins.map(({ name }) => plainName(name));
    const ports = new Map<string, CellPort>();
    const buses = new Map<string, Map<number, number>>();
    names.forEach((name, pin) => {
      const bit = busBit(name);
      if (!bit || names.includes(bit.bus)) ports.set(name, { pins: [pin], isGuessed: false });
      else buses.set(bit.bus, (buses.get(bit.bus) ?? new Map<number, number>()).set(bit.index, pin));
    });
    for (const [bus, bits] of buses) {
      const indices = [...bits.keys()].sort((a, b) => a - b);
      const width = indices[indices.length - 1] - indices[0] + 1;
      if (width > MAX_WIDTH) {
        for (const pin of bits.values()) ports.set(names[pin], { pins: [pin], isGuessed: false });
        continue;
      }
      const pins = Array.from({ length: width }, (_, at) => bits.get(indices[0] + at) ?? -1);
      const ascends = this.ascends(plainName(master.name), bus);
      ports.set(bus, {
        pins: ascends ? pins.reverse() : pins,
        isGuessed: ascends === undefined && width > 1,
      });
    }
    return ports;
  }

  private ascends(cell: string, bus: string): boolean | undefined {
    const modelled = this.models.get(cell)?.ascends.get(bus);
    if (modelled !== undefined) return modelled;
    const [left, next] = this.timing?.cells.get(cell)?.buses?.get(bus)?.slice(0, 2).map(busBit) ?? [];
    return left && next && left.index < next.index;
  }
}
