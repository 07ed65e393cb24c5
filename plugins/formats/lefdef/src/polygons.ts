import { boxAround, orientedX, orientedY, overlaps } from '@cellwright/model';
import type { Point, Rect } from '@cellwright/model';

export function shifted<R extends Rect>(rect: R, dx: number, dy: number): R {
  return { ...rect, x0: rect.x0 + dx, y0: rect.y0 + dy, x1: rect.x1 + dx, y1: rect.y1 + dy };
}

/** The box once it is turned or mirrored about the origin. */
export function oriented<R extends Rect>(rect: R, orientation: number): R {
  const corner = (x: number, y: number): Point => ({
    x: orientedX(orientation, x, y) + 0,
    y: orientedY(orientation, x, y) + 0,
  });
  return { ...rect, ...boxAround([corner(rect.x0, rect.y0), corner(rect.x1, rect.y1)]) };
}

/** What is left of `rect` outside the holes, as boxes that do not overlap. */
export function without(rect: Rect, holes: readonly Rect[]): Rect[] {
  const cut = (piece: Rect, hole: Rect): Rect[] => {
    if (!overlaps(piece, hole)) return [piece];
    const [y0, y1] = [Math.max(piece.y0, hole.y0), Math.min(piece.y1, hole.y1)];
    return [
      { ...piece, y1: y0 },
      { ...piece, y0: y1 },
      { x0: piece.x0, y0, x1: hole.x0, y1 },
      { x0: hole.x1, y0, x1: piece.x1, y1 },
    ].filter((part) => part.x0 < part.x1 && part.y0 < part.y1);
  };
  return holes.reduce((pieces, hole) => pieces.flatMap((piece) => cut(piece, hole)), [rect]);
}
