import { defineArtifact, PinDirection } from '@cellwright/model';
import { bitName, wireOf } from './module.js';
import type { CellModel, Module, Wire } from './module.js';

/** What a design has no place for, and a netlist needs to stand in for the one that was read. */
export interface ModuleInterface {
  /** The bits of the top module's ports, in the order of the port list and each bus from its left. */
  readonly portBits: readonly string[];
  readonly models: ReadonlyMap<string, CellModel>;
}

export const INTERFACE = defineArtifact<ModuleInterface>({ name: 'verilog-interface' });

/** One bit of a port of the top module, which is a port of the design. */
export interface PortBit {
  readonly name: string;
  readonly bit: number;
  readonly direction: PinDirection;
  readonly isSupply: boolean;
}

/** By port, and within each from the right. A port that is an expression is a bus [n:0] of its own name. */
export function portBitsOf({ ports, wires: byName }: Module): PortBit[][] {
  const wires = [...byName.values()];
  const seen = new Set<string>();
  return ports.map(({ name, bits }) => {
    const own = name === undefined ? undefined : byName.get(name);
    const isOwnWire = own?.width === bits.length && bits.every((bit, at) => bit === own.first + at);
    const range: Wire['range'] = bits.length > 1 ? [bits.length - 1, 0] : undefined;
    return bits
      .map((bit, at) => {
        const wire = wireOf(wires, bit);
        return {
          name:
            name === undefined || isOwnWire ? bitName(wire, bit - wire.first) : bitName({ name, range }, at),
          bit,
          direction: wire.direction ?? PinDirection.Unknown,
          isSupply: wire.isSupply ?? false,
        };
      })
      .filter((port) => seen.size < seen.add(port.name).size);
  });
}
