import type { Rect, StepRule } from '@cellwright/model';
import { grown, touches } from './boxes.js';
import { sortedSet } from './sorted.js';

/** A piece of an outline. `isNew` unless fixed metal alone has it too. */
interface Side extends Rect {
  isNew: boolean;
}

const turned = ({ x0, y0, x1, y1 }: Rect): Rect => ({ x0: y0, y0: x0, x1: y1, y1: x1 });

/** How far round a box one must look to see every row of short sides that touches it. */
export function stepReach({ length, maxEdges }: StepRule): number {
  return Math.ceil(length) * (maxEdges + 2);
}

/** A place on `box` where the outline of the metal has too many short sides in a row, if there is one. */
export function findStep(
  rule: StepRule,
  box: Rect,
  drawn: readonly Rect[],
  fixed: readonly Rect[],
): Rect | undefined {
  const window = grown(box, stepReach(rule));
  const upright = uprightSides(drawn, fixed);
  const level = uprightSides(drawn.map(turned), fixed.map(turned)).map((side) => ({
    ...turned(side),
    isNew: side.isNew,
  }));
  const short = [...upright, ...level].filter(
    (side) => side.x1 - side.x0 + side.y1 - side.y0 < rule.length && touches(side, window),
  );
  for (const start of short.filter((side) => side.isNew && touches(side, box))) {
    const row = new Set([start]);
    for (const side of row) for (const next of short) if (touches(side, next)) row.add(next);
    if (row.size > rule.maxEdges) return grown(start, 1);
  }
  return undefined;
}

function uprightSides(drawn: readonly Rect[], fixed: readonly Rect[]): Side[] {
  const all = [...drawn, ...fixed];
  const ys = sortedSet(all.flatMap(({ y0, y1 }) => [y0, y1]));
  const sides: Side[] = [];
  for (const x of sortedSet(all.flatMap(({ x0, x1 }) => [x0, x1]))) {
    let facing = 0;
    for (let at = 1; at < ys.length; at++) {
      const covers = (boxes: readonly Rect[], near: number): boolean =>
        boxes.some(({ x0, y0, x1, y1 }) => x0 < near && near < x1 && y0 < ys[at] && ys[at - 1] < y1);
      const before = facing;
      facing = Number(covers(all, x - 0.5)) - Number(covers(all, x + 0.5));
      if (facing === 0) continue;
      const joined = facing === before ? sides.pop() : undefined;
      const isNew = !covers(fixed, x - facing / 2) || (joined?.isNew ?? false);
      sides.push({ x0: x, y0: joined?.y0 ?? ys[at - 1], x1: x, y1: ys[at], isNew });
    }
  }
  return sides;
}
