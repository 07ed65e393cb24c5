import { isPin, isStraight } from './problem.js';
import type { ChannelProblem, End } from './problem.js';

/** The piece of a net between two neighbouring ends. It has no trunk, or one, or two that a dogleg joins. */
export interface Piece {
  readonly net: number;
  readonly from: End;
  readonly to: End;
  trunks: Trunk[];
}

/** An edge of the channel graph: a stretch that needs one track. */
export interface Trunk {
  readonly piece: Piece;
  /** The columns at which branches meet it, from the `from` side of its piece to the `to` side. */
  readonly columns: readonly [number, number];
  readonly left: number;
  readonly right: number;
  /** The vertical constraints: the trunks that must lie above it, and those that must lie below. */
  above: Trunk[];
  below: Trunk[];
}

export interface ChannelGraph {
  readonly pieces: readonly Piece[];
  readonly columns: number;
}

/** Splits the nets at their pins, and leaves no cycle among the vertical constraints. */
export function channelGraph({ columns, nets }: ChannelProblem): ChannelGraph {
  const pieces = nets.flatMap((ends, net) =>
    ends.slice(1).map((to, at): Piece => {
      const piece: Piece = { net, from: ends[at], to, trunks: [] };
      if (!isStraight(piece.from, to)) piece.trunks = [trunkOf(piece, piece.from.column, to.column)];
      return piece;
    }),
  );
  const atColumn = Array.from({ length: columns }, () => ({ top: [] as Trunk[], bottom: [] as Trunk[] }));
  for (const { from, to, trunks } of pieces)
    for (const { column, edge } of [from, to])
      if (edge === 'top' || edge === 'bottom') atColumn[column][edge].push(...trunks);
  for (const { top, bottom } of atColumn)
    for (const upper of top)
      for (const lower of bottom) if (upper.piece.net !== lower.piece.net) constrain(upper, lower);

  const busy = new Set(nets.flatMap((ends) => ends.filter(isPin).map(({ column }) => column)));
  for (let cycle = findCycle(pieces); cycle; cycle = findCycle(pieces)) {
    const [{ trunk, column }] = cycle
      .map((trunk) => ({ trunk, ...nearestFreeColumn(trunk, busy) }))
      .sort((a, b) => a.distance - b.distance);
    dogleg(trunk, column);
    busy.add(column);
    columns = Math.max(columns, column + 1);
  }
  for (const piece of pieces) {
    if (piece.to.edge === 'right')
      piece.trunks = [inherit(piece.trunks[0], trunkOf(piece, piece.from.column, columns - 1))];
  }
  return { pieces, columns };
}

function trunkOf(piece: Piece, a: number, b: number): Trunk {
  return { piece, columns: [a, b], left: Math.min(a, b), right: Math.max(a, b), above: [], below: [] };
}

function constrain(upper: Trunk, lower: Trunk): void {
  upper.below.push(lower);
  lower.above.push(upper);
}

/** Hands the constraints of a trunk to those that replace it: one takes what was above, one what was below. */
function inherit(old: Trunk, under: Trunk, over = under): Trunk {
  for (const upper of old.above.splice(0)) {
    upper.below = upper.below.filter((trunk) => trunk !== old);
    constrain(upper, under);
  }
  for (const lower of old.below.splice(0)) {
    lower.above = lower.above.filter((trunk) => trunk !== old);
    constrain(over, lower);
  }
  return under;
}

/**
 * A trunk on a cycle has a top pin at one end and a bottom pin at the other. Cut at a column without pins, one
 * half has only trunks below it and the other only trunks above, so neither is on a cycle.
 */
function dogleg(trunk: Trunk, column: number): void {
  const { piece, columns } = trunk;
  const [first, second] = (piece.trunks = [
    trunkOf(piece, columns[0], column),
    trunkOf(piece, column, columns[1]),
  ]);
  if (piece.from.edge === 'bottom') inherit(trunk, first, second);
  else inherit(trunk, second, first);
}

/** Within the trunk if possible. Beyond the right end of the channel every column is free. */
function nearestFreeColumn(
  { left, right }: Trunk,
  busy: ReadonlySet<number>,
): { column: number; distance: number } {
  for (let column = left + 1; column < right; column++) if (!busy.has(column)) return { column, distance: 0 };
  for (let distance = 1; ; distance++) {
    for (const column of [left - distance, right + distance])
      if (column >= 0 && !busy.has(column)) return { column, distance };
  }
}

/** From the top down: each trunk comes after all that must lie above it. Trunks on or under a cycle are left out. */
export function topDown(trunks: readonly Trunk[]): Trunk[] {
  const waiting = new Map(trunks.map((trunk) => [trunk, trunk.above.length]));
  const order = trunks.filter(({ above }) => above.length === 0);
  for (const { below } of order) {
    for (const lower of below) {
      const left = (waiting.get(lower) ?? 0) - 1;
      waiting.set(lower, left);
      if (left === 0) order.push(lower);
    }
  }
  return order;
}

function findCycle(pieces: readonly Piece[]): Trunk[] | undefined {
  const trunks = pieces.flatMap((piece) => piece.trunks);
  const ordered = new Set(topDown(trunks));
  const stuck = (trunk: Trunk): boolean => !ordered.has(trunk);
  const walk: Trunk[] = [];
  for (let trunk = trunks.find(stuck); trunk; trunk = trunk.above.find(stuck)) {
    if (walk.includes(trunk)) return walk.slice(walk.indexOf(trunk));
    walk.push(trunk);
  }
  return undefined;
}
