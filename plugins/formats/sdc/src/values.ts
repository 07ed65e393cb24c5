import type { Terminal } from '@cellwright/model';

export type ObjectKind = 'clock' | 'port' | 'pin' | 'cell' | 'net';

/** What the `get_*` commands find. Each exists once, so objects are compared by identity. */
export interface DesignObject {
  readonly kind: ObjectKind;
  readonly name: string;
  /** Of the clock, the net, or else the cell. */
  readonly index: number;
  readonly masterPin?: number;
}

export type Item = string | DesignObject;

/** As in Tcl, a string may be read as a list. Lists of lists are flattened. */
export type Value = string | readonly Item[];

export function nameOf(item: Item): string {
  return typeof item === 'string' ? item : item.name;
}

export function textOf(value: Value): string {
  return typeof value === 'string' ? value : value.map(nameOf).join(' ');
}

export function itemsOf(value: Value): readonly Item[] {
  return typeof value === 'string' ? (value.match(/[^\s{}"]+/g) ?? []) : value;
}

export function terminalOf({ index, masterPin }: DesignObject): Terminal {
  return { cell: index, masterPin };
}

/** A fault in the command at hand. The interpreter adds the file and the line. */
export class Mistake extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

/** Something valid that is not read. The command is left out, with a warning. */
export class Unsupported extends Error {}
