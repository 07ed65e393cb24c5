import { CellKind, fenceOf, freeSegments, tolerance } from '@cellwright/design';
import type { Design, Placement, Rect, Segment } from '@cellwright/design';
import { Negotiation } from './negotiation.js';
import { boxesOnRows } from './row-boxes.js';
import { WireAttraction } from './wire-attraction.js';

/** Where there is no solution, these end the search. Work is in neighbours looked at. */
const MAX_ROUNDS = 4000;
const MAX_WORK = 1e7;
const MAX_WORK_PER_CELL = 600;

/**
 * Moves `cells`, of any height, to sites where they overlap neither each other nor the obstacles, with their wires
 * kept short. Returns how many still do. It takes the rows for one even grid, so a legalizer has the last word.
 */
export async function negotiatePlaces(
  design: Design,
  placement: Placement,
  cells: Int32Array,
  obstacles: readonly Rect[],
  proceed: () => Promise<unknown>,
): Promise<number> {
  let overlapping = 0;
  for (const { members, segments } of byFence(design, cells, obstacles)) {
    const boxes = boxesOnRows(design, placement, members, segments);
    const { axes, home } = boxes;
    const negotiation = new Negotiation(
      { axes, movable: members.length, slack: tolerance(design) },
      new WireAttraction(design, placement, members, boxes),
    );
    // Macros overlap deeply before their wires stop pulling, and have then lost their order.
    if (members.every((cell) => design.cells.kind[cell] === CellKind.Macro))
      negotiation.begin(negotiation.crowded, true);
    const budget =
      Math.min(MAX_WORK, 10 * MAX_WORK_PER_CELL * members.length) + MAX_WORK_PER_CELL * members.length;
    while (negotiation.crowded.length > 0 && negotiation.rounds < MAX_ROUNDS && negotiation.work < budget) {
      await proceed();
      negotiation.round();
    }
    members.forEach((cell, box) => {
      placement.x[cell] += axes[0].at[box] - home[0][box];
      placement.y[cell] += axes[1].at[box] - home[1][box];
    });
    overlapping += negotiation.crowded.length;
  }
  return overlapping;
}

/** The cells of each fence, and those of none, with the segments that they may take. Empty groups are left out. */
export function byFence(
  design: Design,
  cells: Int32Array,
  obstacles: readonly Rect[],
): { members: Int32Array; segments: Segment[] }[] {
  const free = freeSegments(design, obstacles);
  return [-1, ...design.regions.keys()]
    .map((fence) => ({
      members: cells.filter((cell) => fenceOf(design, cell) === fence),
      segments: free.filter((segment) => segment.fence === fence),
    }))
    .filter(({ members, segments }) => members.length > 0 && segments.length > 0);
}
