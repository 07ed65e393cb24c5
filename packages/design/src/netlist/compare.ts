import { CellKind } from '../design.js';
import type { Design } from '../design.js';

/** Cells and nets are indices into the new design, or into the old one where they were removed. */
export type NetlistChange =
  | { readonly type: 'add-cell' | 'remove-cell' | 'swap-master'; readonly cell: number }
  /** `reconnect` means that the net gained or lost a pin. */
  | { readonly type: 'add-net' | 'remove-net' | 'reconnect'; readonly net: number };

/** How one netlist became another. */
export interface NetlistEdit {
  readonly before: Design;
  readonly after: Design;
  /** For each old cell and each old net, its new index, or -1 if it is gone. */
  readonly cells: Int32Array;
  readonly nets: Int32Array;
  readonly changes: readonly NetlistChange[];
}

/** Matches cells and nets by name. Positions, weights, padding and the sizes of soft blocks are no part of a netlist. */
export function compareNetlists(before: Design, after: Design): NetlistEdit {
  const cells = matchNames(cellKeys(before), cellKeys(after));
  const nets = matchNames(before.nets.names, after.nets.names);
  const changes: NetlistChange[] = [];
  cells.forEach((now, cell) => {
    if (now < 0) changes.push({ type: 'remove-cell', cell });
    else if (!sameMaster(before, cell, after, now)) changes.push({ type: 'swap-master', cell: now });
  });
  for (const cell of unmatched(cells, after.cells.count)) changes.push({ type: 'add-cell', cell });
  const same = (old: number, now: number): boolean =>
    cells[before.pins.cell[old]] === after.pins.cell[now] && pinKey(before, old) === pinKey(after, now);
  nets.forEach((now, net) => {
    if (now < 0) changes.push({ type: 'remove-net', net });
    else if (!samePins(before, net, after, now, same, cells)) changes.push({ type: 'reconnect', net: now });
  });
  for (const net of unmatched(nets, after.nets.count)) changes.push({ type: 'add-net', net });
  return { before, after, cells, nets, changes };
}

/** The edit, if there is one. This takes no time where the two designs share their arrays. */
export function netlistEditBetween(before: Design, after: Design): NetlistEdit | undefined {
  const columns = ({ cells, nets, pins }: Design): unknown[] => {
    return [cells.names, cells.master, cells.width, cells.height, nets.names, nets.pinStart, pins];
  };
  const others = columns(after);
  if (columns(before).every((column, index) => column === others[index])) return undefined;
  const edit = compareNetlists(before, after);
  return edit.changes.length > 0 || renumbers(edit) ? edit : undefined;
}

/** Whether an index into the old cells or nets may now mean another one. */
export function renumbers({ cells, nets }: NetlistEdit): boolean {
  return [cells, nets].some((map) => map.some((now, old) => now !== old));
}

const NOUNS = {
  'add-cell': ['cell', 'added'],
  'remove-cell': ['cell', 'removed'],
  'swap-master': ['cell', 'resized'],
  'add-net': ['net', 'added'],
  'remove-net': ['net', 'removed'],
  reconnect: ['net', 'reconnected'],
} as const;

/** Such as `2 cells added, 1 net reconnected`. */
export function describeNetlistChanges(changes: readonly NetlistChange[]): string {
  const parts = Object.entries(NOUNS).flatMap(([type, [noun, verb]]) => {
    const count = changes.filter((change) => change.type === type).length;
    return count === 0 ? [] : `${count} ${noun}${count === 1 ? '' : 's'} ${verb}`;
  });
  return parts.join(', ');
}

/** A port and a cell may share a name. */
function cellKeys({ cells }: Design): string[] {
  return cells.names.map((name, cell) => (cells.kind[cell] === CellKind.Port ? ` ${name}` : name));
}

/** Names that repeat, as those of unnamed nets do, are matched in order. */
function matchNames(before: readonly string[], after: readonly string[]): Int32Array {
  const map = new Int32Array(before.length);
  let shared = 0;
  for (; shared < before.length && before[shared] === after[shared]; shared++) map[shared] = shared;
  const waiting = new Map<string, number[]>();
  for (let now = after.length - 1; now >= shared; now--) {
    const twins = waiting.get(after[now]);
    if (twins) twins.push(now);
    else waiting.set(after[now], [now]);
  }
  for (let old = shared; old < before.length; old++) map[old] = waiting.get(before[old])?.pop() ?? -1;
  return map;
}

function unmatched(map: Int32Array, count: number): number[] {
  const matched = new Uint8Array(count);
  for (const now of map) if (now >= 0) matched[now] = 1;
  return [...matched.keys()].filter((index) => !matched[index]);
}

/** Where the format has no masters, a cell's size stands for one. */
function sameMaster(before: Design, old: number, after: Design, now: number): boolean {
  const nameOf = ({ library, cells }: Design, cell: number): string | undefined =>
    library.masters[cells.master[cell]]?.name;
  if (nameOf(before, old) !== nameOf(after, now)) return false;
  if (before.cells.master[old] >= 0 || before.shapes?.has(old)) return true;
  const { width, height } = before.cells;
  return width[old] === after.cells.width[now] && height[old] === after.cells.height[now];
}

/** What tells the pins of one cell apart. A soft block's pins move with its shape, so they have only their cell. */
function pinKey({ library, cells, pins, shapes }: Design, pin: number): string {
  const cell = pins.cell[pin];
  const name = library.masters[cells.master[cell]]?.pins[pins.masterPin[pin]]?.name;
  if (name !== undefined) return name;
  return cells.kind[cell] !== CellKind.Standard || shapes?.has(cell) ? '' : `${pins.dx[pin]} ${pins.dy[pin]}`;
}

function samePins(
  before: Design,
  old: number,
  after: Design,
  now: number,
  same: (old: number, now: number) => boolean,
  cells: Int32Array,
): boolean {
  const oldStart = before.nets.pinStart[old];
  const newStart = after.nets.pinStart[now];
  const length = before.nets.pinStart[old + 1] - oldStart;
  if (length !== after.nets.pinStart[now + 1] - newStart) return false;
  let agreed = 0;
  while (agreed < length && same(oldStart + agreed, newStart + agreed)) agreed++;
  if (agreed === length) return true;
  const sorted = (key: (index: number) => string): string =>
    Array.from({ length }, (_, index) => key(index))
      .sort()
      .join('\n');
  return (
    sorted((index) => `${cells[before.pins.cell[oldStart + index]]} ${pinKey(before, oldStart + index)}`) ===
    sorted((index) => `${after.pins.cell[newStart + index]} ${pinKey(after, newStart + index)}`)
  );
}
