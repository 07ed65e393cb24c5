import type { Boxes } from '@cellwright/model';
import type { Problem } from './problem.js';
import { ABOVE, BESIDE, NONE } from './tree.js';
import type { Tree } from './tree.js';

/** Room for a floorplan: a box for each block, then the obstacles. */
export function boxesFor({ blocks, obstacles }: Problem): Boxes {
  const column = (key: keyof Boxes): Float64Array =>
    Float64Array.from([...blocks.map(() => 0), ...obstacles.map((rect) => rect[key])]);
  return { x0: column('x0'), y0: column('y0'), x1: column('x1'), y1: column('y1') };
}

/** Rounding that may carry a block over the outline, as a share of the outline's side. */
const ROUNDING = 1e-13;

/** Turns a tree into a floorplan, dropping each block onto the contour of those before it in depth-first order. */
export class Packer {
  /** The contour is a list of level segments. Block b makes segment b, and segment `count + b` if it skips ahead. */
  private readonly end: Float64Array;
  private readonly level: Float64Array;
  private readonly next: Int32Array;
  /** Pairs of a node that waits, and the segment after which it starts. */
  private readonly stack: Int32Array;
  private readonly count: number;
  private readonly width: number;
  private readonly height: number;

  constructor(private readonly problem: Problem) {
    this.count = problem.blocks.length;
    [this.end, this.level] = [0, 1].map(() => new Float64Array(2 * this.count + 2));
    [this.next, this.stack] = [0, 1].map(() => new Int32Array(2 * this.count + 2));
    this.end[2 * this.count + 1] = Infinity;
    this.width = problem.width * (1 + ROUNDING);
    this.height = problem.height * (1 + ROUNDING);
  }

  /** Returns how far the blocks reach beyond the outline in all, or gives up with Infinity once that passes `limit`. */
  pack(tree: Tree, boxes: Boxes, limit: number): number {
    const { end, level, next, stack } = this;
    const { child, blockAt, width, height } = tree;
    const { x0, y0, x1, y1 } = boxes;
    const obstructed = x0.length > this.count;
    let before = 2 * this.count;
    next[before] = before + 1;
    let excess = 0;
    for (let node = tree.root, waiting = 0; ;) {
      const block = blockAt[node];
      const start = obstructed ? this.passObstacles(before, block, tree, boxes) : before;
      const left = end[start];
      const right = left + width[block];
      let segment = next[start];
      let bottom = obstructed ? y0[block] : level[segment];
      while (end[segment] < right) {
        segment = next[segment];
        if (level[segment] > bottom) bottom = level[segment];
      }
      const top = bottom + height[block];
      next[block] = end[segment] === right ? next[segment] : segment;
      next[start] = block;
      x0[block] = left;
      y0[block] = bottom;
      x1[block] = end[block] = right;
      y1[block] = level[block] = top;
      if (right > this.width || top > this.height) {
        excess += Math.max(0, right - this.width) + Math.max(0, top - this.height);
        if (excess > limit) return Infinity;
      }

      if (child[2 * node + ABOVE] !== NONE) {
        stack[waiting++] = child[2 * node + ABOVE];
        stack[waiting++] = start;
      }
      node = child[2 * node + BESIDE];
      before = block;
      if (node !== NONE) continue;
      if (waiting === 0) return excess;
      before = stack[--waiting];
      node = stack[--waiting];
    }
  }

  /**
   * Lifts the block over the obstacles in its way, or, where the outline is too low for that, skips to their right.
   * Leaves its bottom edge in `boxes`, and returns the segment after which it starts.
   */
  private passObstacles(before: number, block: number, tree: Tree, boxes: Boxes): number {
    const { end, level, next } = this;
    const [width, height] = [tree.width[block], tree.height[block]];
    let left = end[before];
    for (let skipTo = left; skipTo < Infinity;) {
      left = skipTo;
      while (end[next[before]] <= left) before = next[before];
      let bottom = level[next[before]];
      for (let at = next[before]; end[at] < left + width;) bottom = Math.max(bottom, level[(at = next[at])]);
      skipTo = Infinity;
      for (const { x0, y0, x1, y1 } of this.problem.obstacles) {
        if (x0 >= left + width || x1 <= left || y0 >= bottom + height || y1 <= bottom) continue;
        bottom = y1;
        if (x1 + width <= this.width) skipTo = Math.min(skipTo, x1);
      }
      boxes.y0[block] = bottom;
      if (bottom + height <= this.height) break;
    }
    if (end[before] === left) return before;
    const stub = this.count + block;
    end[stub] = left;
    level[stub] = level[next[before]];
    next[stub] = next[before];
    return (next[before] = stub);
  }
}
