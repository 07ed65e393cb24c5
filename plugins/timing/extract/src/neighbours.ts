import type { Piece } from './network.js';

/** Two pieces that face each other, with nothing between them, from `low` to `high`. */
export type FacingVisitor = (a: Piece, b: Piece, gap: number, low: number, high: number) => void;

/** Pieces are compared within windows this many times the reach long. */
const WINDOW = 4;

/** Finds the nearest metal beside each piece, up to `reach` away. All pieces lie on one layer and run one way. */
export function forEachFacingPair(pieces: readonly Piece[], reach: number, visit: FacingVisitor): void {
  const size = WINDOW * reach;
  const windows = new Map<number, Piece[]>();
  let widest = 0;
  for (const piece of pieces.toSorted((a, b) => a.across - b.across)) {
    widest = Math.max(widest, piece.width);
    for (let window = Math.floor(piece.low / size); window * size < piece.high; window++)
      if (!windows.get(window)?.push(piece)) windows.set(window, [piece]);
  }
  for (const [window, members] of windows) {
    members.forEach((piece, at) => {
      let exposed = [[Math.max(piece.low, window * size), Math.min(piece.high, (window + 1) * size)]];
      for (let next = at + 1; next < members.length && exposed.length > 0; next++) {
        const other = members[next];
        if (other.across - piece.across > reach + widest) break;
        const gap = other.across - piece.across - (piece.width + other.width) / 2;
        if (gap <= 0 || gap > reach || other.high <= piece.low || other.low >= piece.high) continue;
        exposed = exposed.flatMap(([from, to]) => {
          const low = Math.max(from, other.low);
          const high = Math.min(to, other.high);
          if (low >= high) return [[from, to]];
          visit(piece, other, gap, low, high);
          return [
            [from, low],
            [high, to],
          ].filter(([start, end]) => start < end);
        });
      }
    });
  }
}
