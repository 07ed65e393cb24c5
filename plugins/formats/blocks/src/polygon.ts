import { polygonRects, rectArea } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { LIMITS } from '@cellwright/text';
import type { Fault } from '@cellwright/text';

/** Cutting a polygon into boxes takes time in the square of its corners. */
const MAX_CORNERS = 4000;

/** The points of `(x, y) (x, y) ...`, or nothing if the text is anything else. */
export function parseCorners(text: string): Point[] | undefined {
  const pairs = text.split(')');
  if (pairs.pop()?.trim() !== '') return undefined;
  const corners = pairs.map((pair) => {
    const match = /^\(\s*([\d.e+-]+)\s*,\s*([\d.e+-]+)$/i.exec(pair.trim());
    return { x: Number(match?.[1]), y: Number(match?.[2]) };
  });
  return corners.every(({ x, y }) => Math.abs(x) + Math.abs(y) < LIMITS.magnitude) ? corners : undefined;
}

/** Why the corners are no polygon with axis-parallel edges, if they are not. */
export function polygonFault(corners: readonly Point[]): Fault | undefined {
  const fault = (cause: string): Fault => ({
    code: 'bad-shape',
    message: `The corners ${cause}.`,
    remedy: 'List them in order round the shape, so that each edge is horizontal or vertical.',
  });
  if (corners.length > MAX_CORNERS) return fault(`number more than ${MAX_CORNERS}`);
  let signedArea = 0;
  for (const [index, from] of corners.entries()) {
    const to = corners[(index + 1) % corners.length];
    if (from.x !== to.x && from.y !== to.y)
      return fault(`(${from.x}, ${from.y}) and (${to.x}, ${to.y}) make a slanted edge`);
    signedArea += (from.x - corners[0].x) * (to.y - from.y);
  }
  const area = polygonRects(corners).reduce((sum, rect) => sum + rectArea(rect), 0);
  if (area === 0) return fault('enclose no area');
  // Where edges cross, some part is enclosed backwards or twice.
  return Math.abs(Math.abs(signedArea) - area) > 1e-9 * area ? fault('make edges that cross') : undefined;
}
