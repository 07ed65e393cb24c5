import {
  boundingRect,
  CellKind,
  clamp,
  keepOutRect,
  MIRROR_Y,
  orientationOnRow,
  rowHeight,
  siteWidth,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement, Rect, Segment } from '@cellwright/design';
import { SegmentIndex } from '../rows/segment-index.js';
import { emptyBoxAxes, pinDown } from './box-bins.js';
import type { BoxAxes } from './box-bins.js';

export interface RowBoxes {
  /** Each cell's box, with halo and padding, on the nearest sites; then the obstacles. */
  readonly axes: BoxAxes;
  /** By axis, then by box: where it was before that rounding. */
  readonly home: Float64Array[];
  /** Whether rails would turn the box's cell over at `y`, against the way that it was given. */
  turnsOver(box: number, y: number): boolean;
}

export function boxesOnRows(
  design: Design,
  placement: Placement,
  cells: Int32Array,
  segments: readonly Segment[],
): RowBoxes {
  const area = boundingRect(segments);
  const index = new SegmentIndex(segments);
  const site = siteWidth(design);
  const row = rowHeight(design);
  const slack = tolerance(design);
  const obstacles = gapsBetween(index, area, slack);
  const axes = emptyBoxAxes(cells.length + obstacles.length);
  const home = axes.map(({ at }) => at.slice());
  const put = (along: number, box: number, span: Span): void => {
    const { at, size, low, high, step } = axes[along];
    const steps = (length: number): number => Math.max(0, Math.floor((length + slack) / span.step));
    step[box] = span.step;
    size[box] = span.before + span.body + span.after;
    low[box] = span.low - span.before;
    high[box] = low[box] + span.step * steps(span.high - span.body - span.low);
    home[along][box] = span.at - span.before;
    at[box] = clamp(low[box] + span.step * steps(span.at - span.low + span.step / 2), low[box], high[box]);
  };
  cells.forEach((cell, box) => {
    const { x0, y0, x1, y1 } = keepOutRect(design, placement, cell);
    const halo = design.halos.get(cell) ?? { left: 0, bottom: 0, right: 0, top: 0 };
    const margin = design.cells.padding[cell] * site;
    const isMacro = design.cells.kind[cell] === CellKind.Macro;
    const suits = (level: number): boolean =>
      isMacro || orientationOnRow(design, cell, segments[index.levelStart[level]].row, 0) >= 0;
    // A cell whose rails fit every second row only has a grid of two rows.
    const choosy = index.levels > 1 && suits(0) !== suits(1);
    put(0, box, {
      at: placement.x[cell] - margin,
      body: x1 - x0 - halo.left - halo.right + 2 * margin,
      before: halo.left,
      after: halo.right,
      low: area.x0,
      high: area.x1,
      step: site,
    });
    put(1, box, {
      at: placement.y[cell],
      body: y1 - y0 - halo.bottom - halo.top,
      before: halo.bottom,
      after: halo.top,
      low: choosy && !suits(0) ? index.levelY[1] : area.y0,
      high: area.y1,
      step: choosy ? 2 * row : row,
    });
  });
  obstacles.forEach((rect, obstacle) => pinDown(axes, cells.length + obstacle, rect));
  const upsideDown = Int8Array.from({ length: Math.round((area.y1 - area.y0) / row) }, (_, level) => {
    return index.upsideDown[index.levelStart[index.levelNear(area.y0 + level * row)]];
  });
  // Only a standard cell an odd number of rows tall follows its row.
  const given = Int8Array.from(cells, (cell) =>
    design.cells.kind[cell] === CellKind.Standard && Math.round(design.cells.height[cell] / row) % 2 === 1
      ? placement.orientation[cell] & MIRROR_Y
      : -1,
  );
  const turnsOver = (box: number, y: number): boolean => {
    const wanted = upsideDown[Math.round((y - area.y0) / row)];
    return given[box] >= 0 && wanted >= 0 && wanted !== given[box];
  };
  return { axes, home, turnsOver };
}

/** A cell along one axis. Its body lies between `low` and `high`; the margins may hang over. */
interface Span {
  readonly at: number;
  readonly body: number;
  readonly before: number;
  readonly after: number;
  readonly low: number;
  readonly high: number;
  readonly step: number;
}

/** What the segments leave of `area`, as boxes. Gaps that line up on successive rows are one box. */
function gapsBetween(index: SegmentIndex, area: Rect, slack: number): Rect[] {
  const gaps: Rect[] = [];
  let below = new Map<string, number>();
  let top = area.y0;
  for (let level = 0; level < index.levels; level++) {
    const y0 = index.levelY[level];
    if (y0 > top + slack) gaps.push({ ...area, y0: top, y1: y0 });
    const end = index.levelStart[level + 1];
    const here = new Map<string, number>();
    top = y0 + index.height[end - 1];
    for (let segment = index.levelStart[level], x0 = area.x0; segment <= end; x0 = index.x1[segment++]) {
      const x1 = segment < end ? index.x0[segment] : area.x1;
      if (x1 <= x0 + slack) continue;
      const key = `${x0} ${x1}`;
      const gap = below.get(key) ?? gaps.length;
      gaps[gap] = { x0, y0: gaps[gap]?.y0 ?? y0, x1, y1: top };
      here.set(key, gap);
    }
    below = here;
  }
  return gaps;
}
