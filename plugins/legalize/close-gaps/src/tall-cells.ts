import {
  CellKind,
  cellRect,
  emptyRuns,
  fenceOf,
  movableCells,
  orientationOnRow,
  overlaps,
  tolerance,
} from '@cellwright/model';
import type { Design, Placement, Rect, RowLayout, Segment } from '@cellwright/model';
import { emptyLanes } from './lanes.js';
import type { Lane } from './lanes.js';

/** How far a tall cell may go, in its own heights. */
const REACH = 4;

/**
 * One-row cells cannot close a gap between a tall cell and a wall, so the tall cell moves, and they make way
 * later. Returns the movable cells that the layout has no seat for.
 */
export function shiftTallCells({ design, segment }: RowLayout, placement: Placement): number[] {
  const { cells } = design;
  const blocks = [...movableCells(design)].filter((cell) => segment[cell] < 0 && cells.solid[cell]);
  // A single site before a fence is a gap too, once there is a cell beyond it.
  const gaps = emptyRuns(design, placement, blocks)
    .concat(emptyLanes(design, placement, blocks).map((lane) => lane.segment))
    .filter(({ sites }) => sites === 1);
  for (const cell of blocks) {
    const box = cellRect(design, placement, cell);
    const beside = (gap: Segment): boolean =>
      overlaps(box, { ...gap, x0: gap.x0 - gap.row.siteWidth, x1: gap.x1 + gap.row.siteWidth });
    if (cells.kind[cell] === CellKind.Standard && gaps.some(beside))
      moveToNearestFit(
        design,
        placement,
        cell,
        blocks.filter((other) => other !== cell),
      );
  }
  return blocks;
}

function moveToNearestFit(
  design: Design,
  placement: Placement,
  cell: number,
  others: readonly number[],
): void {
  const from = cellRect(design, placement, cell);
  const [width, height] = [from.x1 - from.x0, from.y1 - from.y0];
  const reach = REACH * height;
  const rows = design.rows.filter(({ y }) => Math.abs(y - from.y0) <= reach + height);
  const lanes = emptyLanes({ ...design, rows }, placement, others).filter(
    ({ segment }) =>
      segment.fence === fenceOf(design, cell) && segment.x1 > from.x0 - reach && segment.x0 < from.x1 + reach,
  );
  const current = placement.orientation[cell];
  let least = reach;
  for (const { segment } of lanes) {
    const { row, sites } = segment;
    const orientation = orientationOnRow(design, cell, row, current);
    for (let site = 0; site < sites && orientation >= 0; site++) {
      const x0 = segment.x0 + site * row.siteWidth;
      const distance = Math.abs(x0 - from.x0) + Math.abs(row.y - from.y0);
      if (
        distance >= least ||
        !fits(design, cell, { x0, y0: row.y, x1: x0 + width, y1: row.y + height }, lanes)
      )
        continue;
      least = distance;
      [placement.x[cell], placement.y[cell], placement.orientation[cell]] = [x0, row.y, orientation];
    }
  }
}

/** Whether every row under the box has a lane that holds it with no single site on either side. */
function fits(design: Design, cell: number, box: Rect, lanes: readonly Lane[]): boolean {
  const slack = tolerance(design);
  let covered = box.y0;
  for (const { segment, beyond } of lanes) {
    if (Math.abs(segment.y0 - covered) > slack) continue;
    const sides = [box.x0 - segment.x0, segment.x1 - box.x1].map((length) =>
      Math.floor((length + slack) / segment.row.siteWidth),
    );
    if (sides.every((sites, end) => sites >= design.cells.padding[cell] && sites + beyond[end] !== 1))
      covered = segment.y1;
    if (covered > box.y1 - slack) return true;
  }
  return false;
}
