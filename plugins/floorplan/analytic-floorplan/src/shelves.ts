import type { Rect } from '@cellwright/model';
import type { Blocks } from './blocks.js';

/**
 * The last resort, which always ends without overlap: the blocks go on shelves, tallest first, each on the lowest
 * that has room. Returns how many times as long the outline's sides must be to hold them, or 1 if they fit.
 */
export function packOnShelves({ axes: [x, y], cells }: Blocks, outline: Rect): number {
  const shelves: { y: number; end: number }[] = [];
  const obstacles = [...x.at.keys()].slice(cells.length);
  let top = outline.y0;
  const placeOn = (box: number, shelf: { y: number; end: number }): boolean => {
    let at = shelf.end;
    const blocks = (other: number): boolean =>
      x.at[other] < at + x.size[box] &&
      x.at[other] + x.size[other] > at &&
      y.at[other] < shelf.y + y.size[box] &&
      y.at[other] + y.size[other] > shelf.y;
    for (let other; (other = obstacles.find(blocks)) !== undefined;) at = x.at[other] + x.size[other];
    if (at > Math.max(outline.x0, x.high[box])) return false;
    x.at[box] = at;
    y.at[box] = shelf.y;
    shelf.end = at + x.size[box];
    return true;
  };
  for (const box of [...cells.keys()].sort((a, b) => y.size[b] - y.size[a])) {
    while (!shelves.some((shelf) => placeOn(box, shelf))) {
      shelves.push({ y: top, end: outline.x0 });
      top += y.size[box];
    }
  }
  return Math.max(1, (top - outline.y0) / (outline.y1 - outline.y0));
}
