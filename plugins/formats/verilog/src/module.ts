import { firstIndex } from '@cellwright/model';
import type { PinDirection } from '@cellwright/model';
import type { Source } from '@cellwright/text';

/** A bit is its number within its module, or one of these. */
export const ZERO = -1;
export const ONE = -2;
export const FLOATING = -3;

/** A wire or a bus. Its bits are numbered from `first`, starting at the right of its range. */
export interface Wire {
  readonly name: string;
  readonly first: number;
  readonly width: number;
  readonly range?: readonly [left: number, right: number];
  direction?: PinDirection;
  isSigned?: boolean;
  /** Declared as supply0 or supply1. */
  isSupply?: boolean;
}

/** What an expression stands for. */
export interface Value {
  /** The least significant first. */
  readonly bits: readonly number[];
  /** What stands for the bits above those, where more are needed. */
  readonly fill: number;
  /** A constant that states no width, and so suits any. */
  readonly isUnsized?: boolean;
}

export const NOTHING: Value = { bits: [], fill: FLOATING };

/** A port is mostly a wire of its own name, but may be any selects and concatenation of wires. */
export interface ModulePort extends Value {
  /** Absent if it can be connected by position only. */
  readonly name?: string;
  /** Absent if its bits differ in it. */
  readonly direction?: PinDirection;
}

export interface Connection extends Value {
  /** Absent if it goes by position. */
  readonly port?: string;
}

export interface Instance {
  readonly type: string;
  readonly name: string;
  readonly connections: readonly Connection[];
  readonly offset: number;
  /** Of one in an array of instances: its place from the right of the range, and how many there are. */
  readonly array?: { readonly place: number; readonly count: number };
}

export interface Module {
  readonly name: string;
  readonly source: Source;
  readonly offset: number;
  readonly ports: ModulePort[];
  /** In the order of their bits. */
  readonly wires: Map<string, Wire>;
  readonly instances: Instance[];
  /** Pairs of bits that `assign` joins. */
  readonly joined: number[];
  /** Pairs of a bit of tri0 or tri1, and the constant that it has unless something drives it. */
  readonly pulled: number[];
  bitCount: number;
}

/** What the Verilog model of a library cell says, and a LEF does not. */
export interface CellModel {
  /** In their order. */
  readonly ports: readonly string[];
  /** For each bus, whether it is declared as [0:n]. */
  readonly ascends: ReadonlyMap<string, boolean>;
}

/** The wire that a bit of the module belongs to. `wires` are the module's, in order. */
export function wireOf(wires: readonly Wire[], bit: number): Wire {
  return wires[firstIndex(wires.length, (at) => wires[at].first > bit) - 1];
}

/** An identifier as the model spells names: what would mean a bus bit, hierarchy or DEF syntax is escaped. */
export function modelName(identifier: string): string {
  return identifier.replace(/[[\]/\\;"#*()]|^[-+]$/g, '\\$&');
}

/** The name of the bit that is `offset` from the right of the wire. */
export function bitName({ name, range }: Pick<Wire, 'name' | 'range'>, offset: number): string {
  if (!range) return modelName(name);
  const [left, right] = range;
  return `${modelName(name)}[${left >= right ? right + offset : right - offset}]`;
}
