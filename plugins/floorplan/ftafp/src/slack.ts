import { NO_TILE, TilePlane } from '@cellwright/model';
import type { Boxes } from '@cellwright/model';
import { boxesFor } from './packer.js';
import type { Problem } from './problem.js';

/** Boxes are shrunk by this share of a mean block's side, so that rounding cannot make neighbours overlap. */
const HAIR = 1e-9;

/** One axis of a floorplan: which boxes face each other along it, and how far each block could be pushed. */
export class Axis {
  /** By block: the way to go before it, or a block that it pushes, meets the outline or an obstacle. */
  readonly slack: Float64Array;
  readonly extent: number;
  /** The floorplan, turned so that this axis is x. */
  private readonly turned: Boxes;
  private readonly plane: TilePlane;
  private readonly order: Int32Array;

  constructor(
    private readonly problem: Problem,
    readonly vertical: boolean,
  ) {
    this.extent = vertical ? problem.height : problem.width;
    this.turned = boxesFor(problem);
    this.plane = new TilePlane(this.turned.x0.length);
    this.slack = new Float64Array(this.turned.x0.length);
    this.order = Int32Array.from(problem.blocks.keys());
  }

  low(boxes: Boxes): Float64Array {
    return this.vertical ? boxes.y0 : boxes.x0;
  }

  high(boxes: Boxes): Float64Array {
    return this.vertical ? boxes.y1 : boxes.x1;
  }

  stitch(boxes: Boxes): void {
    const { turned, vertical } = this;
    for (let box = 0; box < turned.x0.length; box++) {
      const least = Math.min(boxes.x1[box] - boxes.x0[box], boxes.y1[box] - boxes.y0[box]);
      const hair = Math.min(HAIR * this.problem.side, least / 4);
      turned.x0[box] = this.low(boxes)[box] + hair;
      turned.x1[box] = this.high(boxes)[box] - hair;
      turned.y0[box] = (vertical ? boxes.x0 : boxes.y0)[box] + hair;
      turned.y1[box] = (vertical ? boxes.x1 : boxes.y1)[box] - hair;
    }
    this.plane.build(turned);
  }

  /** Calls `visit` with each box that this one would run into, in the floorplan last stitched. */
  forEachAhead(box: number, visit: (ahead: number) => void): void {
    const { plane } = this;
    const tile = plane.tileOf[box];
    for (let near = plane.right[tile]; near !== NO_TILE; near = plane.nextRight(tile, near)) {
      if (plane.owner[near] !== NO_TILE) {
        visit(plane.owner[near]);
        continue;
      }
      for (let far = plane.right[near]; far !== NO_TILE; far = plane.nextRight(near, far)) {
        if (plane.y0[far] < plane.y1[tile] && plane.y1[far] > plane.y0[tile]) visit(plane.owner[far]);
      }
    }
  }

  /** Equation 3. A block on a path that leaves the outline has negative slack. */
  updateSlack(boxes: Boxes): void {
    const { slack } = this;
    const [low, high] = [this.low(boxes), this.high(boxes)];
    this.stitch(boxes);
    for (const block of this.order.sort((a, b) => low[b] - low[a] || a - b)) {
      slack[block] = this.extent - high[block];
      this.forEachAhead(block, (ahead) => {
        slack[block] = Math.min(slack[block], low[ahead] - high[block] + slack[ahead]);
      });
    }
  }
}
