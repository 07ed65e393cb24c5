import { clamp, orientationOnRow, sitesTaken } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { freeSites, marginsOf } from './lanes.js';
import type { Lane } from './lanes.js';

/** In sites. It doubles until there is a solution. */
const FIRST_REACH = 3;

/** A choice for one cell: its offset is the number of free sites to its left. */
interface Step {
  readonly offset: number;
  readonly cost: number;
  readonly previous?: Step;
}

/** Places the cells of a lane that has no shortfall, in their order, with the least movement of pins. */
export function spaceOut(design: Design, placement: Placement, lane: Lane): void {
  const { segment, cells } = lane;
  if (cells.length === 0) return;
  const { row } = segment;
  const { padding, pinStart } = design.cells;
  const [margins, free] = [marginsOf(design, lane), freeSites(design, lane)];
  let taken = Math.round((segment.x0 - row.x) / row.siteWidth);
  const packed = cells.map((cell) => {
    const site = taken + padding[cell];
    taken += sitesTaken(design, cell, row.siteWidth);
    return site;
  });
  const wanted = cells.map(
    (cell, at) => Math.round((placement.x[cell] - row.x) / row.siteWidth) - packed[at],
  );

  const cheapest = (steps: readonly Step[], offset: number, gap: number): Step | undefined => {
    let best: Step | undefined;
    for (const step of steps) {
      const allowed = step.offset <= offset && offset - step.offset + margins[gap] !== 1;
      if (allowed && step.cost < (best?.cost ?? Infinity)) best = step;
    }
    return best;
  };
  const solve = (reach: number): Step | undefined => {
    let steps: Step[] = [{ offset: 0, cost: 0 }];
    cells.forEach((cell, at) => {
      const weight = 1 + pinStart[cell + 1] - pinStart[cell];
      const centre = clamp(wanted[at], 0, free);
      const next: Step[] = [];
      for (let offset = Math.max(0, centre - reach); offset <= Math.min(free, centre + reach); offset++) {
        const previous = cheapest(steps, offset, at);
        if (previous)
          next.push({ offset, previous, cost: previous.cost + weight * Math.abs(offset - wanted[at]) });
      }
      steps = next;
    });
    return cheapest(steps, free, cells.length) ?? (reach < free ? solve(2 * reach) : undefined);
  };

  let at = cells.length;
  for (let step = solve(FIRST_REACH); step?.previous; step = step.previous) {
    const cell = cells[--at];
    placement.x[cell] = row.x + (packed[at] + step.offset) * row.siteWidth;
    placement.y[cell] = row.y;
    placement.orientation[cell] = orientationOnRow(design, cell, row, placement.orientation[cell]);
  }
}
