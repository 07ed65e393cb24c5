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
}

export interface Connection {
  /** Absent if it goes by position. */
  readonly port?: string;
  /** The least significant first. */
  readonly bits: readonly number[];
}

export interface Instance {
  readonly type: string;
  readonly name: string;
  readonly connections: readonly Connection[];
  readonly offset: number;
}

export interface Module {
  readonly name: string;
  readonly source: Source;
  readonly offset: number;
  readonly ports: string[];
  /** In the order of their bits. */
  readonly wires: Map<string, Wire>;
  readonly instances: Instance[];
  /** Pairs of bits that `assign` joins. */
  readonly joined: number[];
  bitCount: number;
}

/** An identifier as the model spells names: what would mean a bus bit, hierarchy or DEF syntax is escaped. */
export function modelName(identifier: string): string {
  return identifier.replace(/[[\]/\\;"#*()]|^[-+]$/g, '\\$&');
}

/** The name of the bit that is `offset` from the right of the wire. */
export function bitName({ name, range }: Wire, offset: number): string {
  if (!range) return modelName(name);
  const [left, right] = range;
  return `${modelName(name)}[${left >= right ? right + offset : right - offset}]`;
}
