import { MIRROR_X, MIRROR_Y, QUARTER_TURN } from '@cellwright/model';
import type { Boxes, Placement, Rect, Size } from '@cellwright/model';
import { anneal } from './anneal.js';
import type { Context, Search } from './anneal.js';
import type { Attempt } from './chain.js';
import type { Cost } from './cost.js';
import { boxesFor, Packer } from './packer.js';
import type { Problem } from './problem.js';
import { slide } from './slide.js';

/** A block in the design's coordinates: its lower-left corner, its orientation and its unturned size. */
export interface PlacedBlock extends Size {
  readonly x: number;
  readonly y: number;
  readonly orientation: number;
}

export interface Floorplan {
  readonly blocks: readonly PlacedBlock[];
  /** By what factor the outline's sides would have to grow to hold it; 1 if it fits. */
  readonly growth: number;
}

/** Anneals, spends the slack that is left, and takes the result out of the problem's frame. `show` makes pictures. */
export async function floorplan(
  problem: Problem,
  outline: Rect,
  cost: Cost,
  search: Search,
  context: Context,
  show?: (blocks: readonly PlacedBlock[]) => Placement,
): Promise<Floorplan> {
  const packed = ({ tree }: Attempt): Boxes => {
    const boxes = boxesFor(problem);
    new Packer(problem).pack(tree, boxes, Infinity);
    return boxes;
  };
  const picture =
    show &&
    ((attempt: Attempt): Placement =>
      show(blocksOf(problem, outline, { ...attempt, growth: 1 }, packed(attempt))));
  const best = await anneal(problem, cost, search, { ...context, picture });
  const { tree, growth } = best;
  const boxes = packed(best);
  // Sliding would part the blocks that were brought together.
  if (search.slack && growth === 1 && !cost.countsFeedthroughs)
    await slide(problem, cost.wiring, tree, boxes, context.proceed);
  return { blocks: blocksOf(problem, outline, best, boxes), growth };
}

function blocksOf(problem: Problem, outline: Rect, { tree, growth }: Attempt, boxes: Boxes): PlacedBlock[] {
  // A floorplan that is too large sticks out at the top and on the right, where a larger outline would be.
  const stretch = problem.obstacles.length === 0 ? growth : 1;
  return problem.blocks.map((_, block): PlacedBlock => {
    const [width, height, orientation] = [tree.width[block], tree.height[block], tree.orientation[block]];
    return {
      x:
        outline.x0 +
        (problem.mirror & MIRROR_X ? stretch * problem.width - boxes.x1[block] : boxes.x0[block]),
      y:
        outline.y0 +
        (problem.mirror & MIRROR_Y ? stretch * problem.height - boxes.y1[block] : boxes.y0[block]),
      orientation,
      ...(orientation & QUARTER_TURN ? { width: height, height: width } : { width, height }),
    };
  });
}
