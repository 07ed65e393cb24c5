import type { Terminal } from '@cellwright/model';

export type ObjectKind = 'clock' | 'port' | 'pin' | 'cell' | 'net' | 'master' | 'design';

/** What the `get_*` commands find. Each exists once, so objects are compared by identity. */
export interface DesignObject {
  readonly kind: ObjectKind;
  readonly name: string;
  /** Of the clock, the net, or else the cell. A master is known by its name. */
  readonly index: number;
  readonly masterPin?: number;
}

export type Item = string | DesignObject;

/** As in Tcl, a string may be read as a list. Lists of lists of objects are flattened. */
export type Value = string | readonly Item[];

export function nameOf(item: Item): string {
  return typeof item === 'string' ? item : item.name;
}

function element(item: Item): string {
  return typeof item === 'string' && !/^\S+$/.test(item) ? `{${item}}` : nameOf(item);
}

export function textOf(value: Value): string {
  return typeof value === 'string' ? value : value.map(element).join(' ');
}

/** The elements of a list, of which each may be a list again. */
export function itemsOf(value: Value): readonly Item[] {
  if (typeof value !== 'string') return value;
  if (!/[{"]/.test(value)) return value.match(/\S+/g) ?? [];
  const items: string[] = [];
  const next = /"([^"]*)"|\{|\S+/g;
  for (let found; (found = next.exec(value));) {
    if (found[0] !== '{') {
      items.push(found[1] ?? found[0]);
      continue;
    }
    let end = next.lastIndex;
    for (let open = 1; end < value.length && (value[end] !== '}' || --open > 0); end++)
      if (value[end] === '{') open++;
    items.push(value.slice(next.lastIndex, end));
    next.lastIndex = end + 1;
  }
  return items;
}

/** The names and the objects in a list, however deep. */
export function leavesOf(value: Value): readonly Item[] {
  const words = (text: string): string[] => text.match(/[^\s{}"]+/g) ?? [];
  return typeof value === 'string'
    ? words(value)
    : value.flatMap((item): Item[] => (typeof item === 'string' ? words(item) : [item]));
}

/** An element of a list, as a value. */
export function valueOfItem(item: Item): Value {
  return typeof item === 'string' ? item : [item];
}

/** What a value adds to a list that it is made an element of. */
export function asElements(value: Value): readonly Item[] {
  return typeof value === 'string' || value.every((item) => typeof item === 'string')
    ? [textOf(value)]
    : value;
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
