import { clamp, risingOrder } from '@cellwright/design';
import type { RowProblem } from './problem.js';

/** A span of x, on the levels from `low` up to, not including, `high`. */
interface Window {
  readonly x0: number;
  readonly x1: number;
  readonly low: number;
  readonly high: number;
}

/** Windows of this many items or fewer are left to the legalizer. */
const FEW_ITEMS = 12;

/**
 * Moves the items' targets so that no part of the rows is asked for more than it has. The area is halved
 * again and again; items keep their side of a cut unless it is overfull, and then those nearest to the cut
 * cross it. Takes n log n time however the items are piled up.
 */
export function spreadTargets(problem: RowProblem): void {
  const { area, index, x, y, width } = problem;
  const supply = supplyOf(problem);
  // A window's items are the same stretch of both lists.
  const byX = new Int32Array(problem.count).map((_, item) => item);
  const byY = risingOrder(y, area.y0, area.y1);
  const inFirst = new Uint8Array(problem.count);
  const spare = new Int32Array(problem.count);

  const divide = (window: Window, from: number, to: number): void => {
    const { x0, x1, low, high } = window;
    const span = x1 - x0;
    if (to - from <= FEW_ITEMS || (high - low === 1 && span <= problem.rowHeight)) {
      for (const item of byX.subarray(from, to)) {
        const half = Math.min(width[item], span) / 2;
        x[item] = clamp(x[item], x0 + half, x1 - half);
        y[item] = clamp(y[item], index.levelY[low], index.levelY[high - 1]);
      }
      return;
    }
    const sideBySide =
      high - low === 1 || span > index.levelY[high - 1] - index.levelY[low] + problem.rowHeight;
    const level = (low + high) >> 1;
    const cut = sideBySide ? x0 + span / 2 : (index.levelY[level - 1] + index.levelY[level]) / 2;
    const first = sideBySide ? { x0, x1: cut, low, high } : { x0, x1, low, high: level };
    const second = sideBySide ? { x0: cut, x1, low, high } : { x0, x1, low: level, high };
    const [along, across, position] = sideBySide ? [byX, byY, x] : [byY, byX, y];

    let total = 0;
    let natural = 0;
    for (let at = from; at < to; at++) {
      total += width[along[at]];
      if (position[along[at]] < cut) natural += width[along[at]];
    }
    const [firstSupply, secondSupply] = [supply(first), supply(second)];
    const fill = Math.max(1, total / (firstSupply + secondSupply || total));
    const load = clamp(natural, total - fill * secondSupply, fill * firstSupply);
    let middle = from;
    for (let sum = 0; middle < to && sum + width[along[middle]] / 2 < load;) sum += width[along[middle++]];

    for (let at = from; at < to; at++) inFirst[along[at]] = at < middle ? 1 : 0;
    for (let at = from, left = from, right = middle; at < to; at++) {
      spare[inFirst[across[at]] ? left++ : right++] = across[at];
    }
    across.set(spare.subarray(from, to), from);
    divide(first, from, middle);
    divide(second, middle, to);
  };
  divide({ x0: area.x0, x1: area.x1, low: 0, high: index.levels }, 0, problem.count);
}

/** Measures the length of free row in a window. Segments too short for every item do not count. */
function supplyOf({ segments, index, width }: RowProblem): (window: Window) => number {
  const narrowest = width.reduce((least, value) => Math.min(least, value), Infinity);
  const lengthBefore = new Float64Array(segments.length + 1);
  segments.forEach(({ x0, x1 }, segment) => {
    lengthBefore[segment + 1] = lengthBefore[segment] + (x1 - x0 > 0.999 * narrowest ? x1 - x0 : 0);
  });
  const upTo = (level: number, x: number): number => {
    const segment = index.segmentAt(level, x);
    return clamp(
      lengthBefore[segment] + x - segments[segment].x0,
      lengthBefore[segment],
      lengthBefore[segment + 1],
    );
  };
  return ({ x0, x1, low, high }) => {
    let length = 0;
    for (let level = low; level < high; level++) length += upTo(level, x1) - upTo(level, x0);
    return length;
  };
}
