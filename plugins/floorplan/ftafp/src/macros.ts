import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import {
  CellKind,
  cellsToPack,
  clamp,
  copyPlacement,
  coreRect,
  placedHeight,
  placedWidth,
  rectArea,
  softSize,
  startingFloorplan,
} from '@cellwright/model';
import type { Design, Partitioner, Placement, Rect } from '@cellwright/model';
import { cluster } from './clusters.js';
import { Cost } from './cost.js';
import { floorplan } from './floorplan.js';
import type { PlacedBlock } from './floorplan.js';
import { makeProblem } from './problem.js';
import type { Block } from './problem.js';

/** The clusters only stand in for cells, so in a fuller core they shrink to leave the packing this much room. */
const MOST_FILL = 0.85;
const LEAST_SHRINK = 0.2;

const options = z.object({
  clusters: z
    .int()
    .min(1)
    .default(64)
    .meta({ description: 'How many soft blocks stand for the standard cells.' }),
  moves: z
    .int()
    .min(1)
    .default(300_000)
    .meta({ description: 'How many moves to try. Run time is in proportion.' }),
});
type Options = z.output<typeof options>;

class MacroFloorplanner implements Stage<Options> {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options } = context;
    const { cells } = design;
    const outline = coreRect(design);
    const placement = startingFloorplan(design, state.placement, outline);
    const packed = cellsToPack(design);
    const large = packed.filter((cell) => cells.kind[cell] === CellKind.Macro);
    if (large.length === 0) return { placement };

    const groups = await cluster(
      packed.filter((cell) => cells.kind[cell] !== CellKind.Macro),
      options.clusters,
      this.partitioner,
      context,
    );
    const members = [...Array.from(large, (cell) => Int32Array.of(cell)), ...groups];
    const blockOf = new Int32Array(cells.count).fill(-1);
    members.forEach((group, block) => group.forEach((cell) => (blockOf[cell] = block)));
    const hard = Array.from(large, (cell): Block => ({
      width: cells.width[cell],
      height: cells.height[cell],
      symmetry: 0,
    }));
    const parts = { outline, blocks: hard, blockOf, offsets: false };
    const bare = makeProblem(design, placement, parts);
    const free = bare.obstacles.reduce((area, rect) => area - rectArea(rect), rectArea(outline));
    const soft = softBlocks(design, groups, MOST_FILL * free - areaOf(design, large));
    const problem = makeProblem(design, placement, { ...parts, blocks: [...hard, ...soft] });

    const placementOf = (blocks: readonly PlacedBlock[]): Placement => {
      const placed = copyPlacement(placement);
      blocks.forEach(({ x, y, width, height }, block) => {
        for (const cell of members[block])
          centreWithin(design, placed, cell, x + width / 2, y + height / 2, outline);
      });
      return placed;
    };
    const { blocks } = await floorplan(
      problem,
      outline,
      new Cost(problem),
      { moves: options.moves, slack: true, rescue: false },
      context,
      placementOf,
    );
    return { placement: placementOf(blocks) };
  }
}

export const macros = definePlugin({
  id: 'ftafp/macros',
  kind: 'floorplanner',
  summary:
    'Floorplans the macros of a mixed-size design, with its standard cells clustered into soft blocks.',
  reference:
    'Adya and Markov, "Consistent Placement of Macro-Blocks Using Floorplanning and Standard-Cell Placement", 2002',
  requires: ['rows'],
  provides: ['global-placement'],
  unsupported: ['fences'],
  options,
  useClass: MacroFloorplanner,
});

function areaOf({ cells }: Design, group: Int32Array): number {
  return group.reduce((sum, cell) => sum + cells.width[cell] * cells.height[cell], 0);
}

function softBlocks(design: Design, groups: readonly Int32Array[], room: number): Block[] {
  const areas = groups.map((group) => areaOf(design, group));
  const shrink = clamp(room / areas.reduce((sum, area) => sum + area, 0), LEAST_SHRINK, 1);
  return areas.map((area) => {
    const soft = { kind: 'soft', area: shrink * area, minAspect: 1 / 3, maxAspect: 3 } as const;
    return { ...softSize(soft), symmetry: 0, soft };
  });
}

/** What the floorplan leaves outside the core is pulled in, for a macro legalizer to separate. */
function centreWithin(
  design: Design,
  placement: Placement,
  cell: number,
  x: number,
  y: number,
  core: Rect,
): void {
  const [width, height] = [placedWidth(design, placement, cell), placedHeight(design, placement, cell)];
  placement.x[cell] = clamp(x - width / 2, core.x0, core.x1 - width);
  placement.y[cell] = clamp(y - height / 2, core.y0, core.y1 - height);
}
