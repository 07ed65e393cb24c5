import type { Side, Transition } from '@cellwright/model';
import type { ClockEdge } from '../constraints/clock-edges.js';

/** An edge of a clock, as it makes a pin rise or fall. It never changes: a new one takes its place. Pairs are by side. */
export interface ClockPoint {
  readonly edge: ClockEdge;
  readonly transition: Transition;
  readonly propagated: boolean;
  /** After the edge. */
  readonly times: readonly number[];
  readonly slews: readonly number[];
  /** In place of the clock's own, where a pin on the way has one. */
  readonly uncertainties: readonly (number | undefined)[];
  /** How much of the gap between its late and its early time two paths that both pass here cannot both meet. */
  readonly spread: number;
  /** The id of its vertex. The pins of an ideal clock all count as one, the complement (~) of the clock. */
  readonly place: number;
  /** Where the latest and the earliest signal came from, and more steps from the source than any point before it. */
  readonly parents: readonly (ClockPoint | undefined)[];
  readonly depth: number;
}

/**
 * The pessimism of the path that two clock points have in common, where one is taken to come late and the other
 * early. `sides` says along which of its parents each is followed back.
 */
export function commonSpread(a: ClockPoint, sideOfA: Side, b: ClockPoint, sideOfB: Side): number {
  let one: ClockPoint | undefined = a;
  let other: ClockPoint | undefined = b;
  while (one && other && one.place !== other.place) {
    if (one.depth >= other.depth) one = one.parents[sideOfA];
    else other = other.parents[sideOfB];
  }
  return one && other ? Math.min(one.spread, other.spread) : 0;
}

/** `deeply` also takes parents that are only equal for the same. */
export function samePoint(a: ClockPoint | undefined, b: ClockPoint | undefined, deeply: boolean): boolean {
  if (a === b || !a || !b) return a === b;
  const sameAt = (side: number): boolean =>
    a.times[side] === b.times[side] &&
    a.slews[side] === b.slews[side] &&
    a.uncertainties[side] === b.uncertainties[side];
  const [late, early] = a.parents;
  const sameParent = (parent: ClockPoint | undefined, side: number): boolean =>
    deeply ? samePoint(parent, b.parents[side], true) : parent === b.parents[side];
  return (
    a.edge === b.edge &&
    a.transition === b.transition &&
    a.place === b.place &&
    a.depth === b.depth &&
    a.spread === b.spread &&
    sameAt(0) &&
    sameAt(1) &&
    sameParent(late, 0) &&
    (early === late ? b.parents[0] === b.parents[1] : sameParent(early, 1))
  );
}
