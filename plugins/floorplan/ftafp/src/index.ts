import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import {
  cellsToPack,
  copyPlacement,
  floorplanFault,
  gridStep,
  missedOutline,
  QUARTER_TURN,
  resizeCells,
  startingFloorplan,
} from '@cellwright/model';
import type { PlacedDesign, Placement, Size } from '@cellwright/model';
import { usualMoves } from './anneal.js';
import { adjacencyOf, partsOf } from './blocks.js';
import { Cost } from './cost.js';
import { floorplan } from './floorplan.js';
import type { PlacedBlock } from './floorplan.js';
import { macros } from './macros.js';
import { makeProblem } from './problem.js';

const ftafp = definePlugin({
  id: 'ftafp',
  kind: 'floorplanner',
  summary:
    'Fixed-outline floorplanning of hard, soft and pre-placed blocks, for wirelength and feedthroughs.',
  reference:
    'Li et al., "FTAFP: A Feedthrough-Aware Floorplanner for Hierarchical Design of Large-Scale SoCs", 2025',
  provides: ['legal-placement'],
  changes: ['design'],
  unsupported: ['fences'],
  options: z.object({
    effort: z.number().positive().default(1).meta({
      description: 'How long to search. At 1, a design of 100 to 200 blocks gets 4.5 million moves.',
      unit: 'times the usual moves',
    }),
    slack: z.boolean().default(true).meta({
      description:
        "Guide the moves by slack, and spend what is left of it. Off, this is the paper's CB-Tree baseline.",
    }),
    feedthrough: z.number().min(0).default(0).meta({
      description: 'The weight of the number and length of feedthroughs, where wirelength has 1.',
    }),
    feedthroughLength: z.number().min(0).optional().meta({
      description:
        'A weight of its own for the length of feedthroughs. `feedthrough` then weighs only their number.',
    }),
    commonEdge: z.number().min(0).default(0).meta({
      description: 'The reward for edges shared by blocks of one net, where wirelength has 1.',
    }),
  }),

  async run(context) {
    const { design, state, options } = context;
    const unfit = floorplanFault(design);
    if (unfit) throw new CellwrightError(unfit);
    const placement = startingFloorplan(design, state.placement, design.die);
    const packed = cellsToPack(design);
    if (packed.length === 0) return { placement };

    const parts = partsOf(design, packed);
    const problem = makeProblem(design, placement, parts);
    const aware = options.feedthrough + (options.feedthroughLength ?? 0) + options.commonEdge > 0;
    const cost = aware ? new Cost(problem, options, adjacencyOf(design, parts, problem)) : new Cost(problem);
    const search = { moves: options.effort * usualMoves(problem), slack: options.slack, rescue: true };
    const { blocks, growth } = await floorplan(problem, design.die, cost, search, context, (found) =>
      centredOn(found, packed, { design, placement }),
    );

    const sizes = new Map<number, Size>();
    packed.forEach((cell, block) => {
      ({
        x: placement.x[cell],
        y: placement.y[cell],
        orientation: placement.orientation[cell],
      } = blocks[block]);
      if (parts.blocks[block].soft) sizes.set(cell, blocks[block]);
    });
    if (design.library.manufacturingGrid !== undefined) {
      // Rounding keeps the order of edges, so blocks whose sizes are on the grid stay apart.
      const step = gridStep(design.library);
      for (const values of [placement.x, placement.y])
        for (const cell of packed) values[cell] = Math.floor(values[cell] / step + 1e-9) * step;
    }
    return {
      design: resizeCells(design, sizes),
      placement,
      failure: growth > 1 ? missedOutline(design, growth) : undefined,
    };
  },
});

/** A picture cannot reshape soft blocks, so each cell is shown as it was given, on the middle of its block. */
function centredOn(blocks: readonly PlacedBlock[], cells: Int32Array, given: PlacedDesign): Placement {
  const { width, height } = given.design.cells;
  const placement = copyPlacement(given.placement);
  blocks.forEach((block, index) => {
    const cell = cells[index];
    const spare = [(block.width - width[cell]) / 2, (block.height - height[cell]) / 2];
    const [right, up] = block.orientation & QUARTER_TURN ? spare.reverse() : spare;
    placement.x[cell] = block.x + right;
    placement.y[cell] = block.y + up;
    placement.orientation[cell] = block.orientation;
  });
  return placement;
}

export default [ftafp, macros];
