import { NO_TILE } from './tile-plane.js';
import type { TilePlane } from './tile-plane.js';

/** The greedy staircase of Li et al.'s Algorithm 2, from a point to one that is no lower. */
export class TileWalk {
  /** The tiles of the last walk, from the first to the last. */
  readonly tiles: Int32Array;

  constructor(private readonly plane: TilePlane) {
    this.tiles = new Int32Array(plane.owner.length);
  }

  /**
   * Steps to the neighbour, above or towards the goal, whose far corner leaves the least way to go, until a tile holds
   * the goal. The walk never turns back or leaves the box between the two points, which must lie on no tile's edge.
   * Returns the number of tiles.
   */
  walk(near: number, fromX: number, fromY: number, toX: number, toY: number): number {
    const { plane, tiles } = this;
    const { x0, y0, x1, y1 } = plane;
    const rightwards = toX > fromX;
    let low = rightwards ? fromX : toX;
    let high = rightwards ? toX : fromX;
    let floor = fromY;
    let count = 0;
    for (let tile = plane.locate(near, fromX, fromY); tile !== NO_TILE;) {
      tiles[count++] = tile;
      if (rightwards) low = Math.max(low, x0[tile]);
      else high = Math.min(high, x1[tile]);
      floor = Math.max(floor, y0[tile]);

      let best = NO_TILE;
      let least = Infinity;
      for (let sideways = 0; sideways < 2; sideways++) {
        if (sideways ? (rightwards ? x1[tile] > toX : x0[tile] <= toX) : y1[tile] > toY) continue;
        let next = !sideways ? plane.top[tile] : rightwards ? plane.right[tile] : plane.left[tile];
        while (next !== NO_TILE) {
          if (x1[next] > low && x0[next] < high && y1[next] > floor && y0[next] < toY) {
            const rest =
              Math.max(0, toY - y1[next]) + Math.max(0, rightwards ? toX - x1[next] : x0[next] - toX);
            if (rest < least || (rest === least && next < best)) {
              best = next;
              least = rest;
            }
          }
          if (!sideways) next = plane.nextTop(tile, next);
          else next = rightwards ? plane.nextRight(tile, next) : plane.nextLeft(tile, next);
        }
      }
      tile = best;
    }
    return count;
  }
}
