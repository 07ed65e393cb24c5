import { CellwrightError, definePlugin } from '@cellwright/kernel';
import type { StageContext, StageResult } from '@cellwright/kernel';
import {
  blockArea,
  boundingRect,
  cellRect,
  cellsToPack,
  copyPlacement,
  floorplanFault,
  isPlaced,
  missedOutline,
  obstacleShapes,
  placedHeight,
  rectArea,
  shapeArea,
  sharedArea,
  startingFloorplan,
} from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';
import { compact } from './compact.js';
import { Constructor } from './construct.js';
import { evolve } from './genetic.js';
import { makeGrid } from './grid.js';
import { options } from './options.js';
import type { Options } from './options.js';

/** The steps in which an outline that is too small is grown, to say what would do. */
const GROWTH_STEP = 1.01;

export default definePlugin({
  id: 'shape-ga',
  kind: 'floorplanner',
  summary: 'Packs blocks of any rectilinear shape by adjacency, in an order found by a genetic algorithm.',
  reference: 'Nakaya, Kanasugi and Kondo, "A Placement Method for Arbitrary Shape Blocks", 1998',
  provides: ['legal-placement'],
  changes: ['design'],
  unsupported: ['fences'],
  options,
  metrics: {
    fill: {
      unit: 'share',
      better: 'higher',
      description: 'The share of the region that placed blocks cover.',
    },
    leftOut: { unit: 'count', better: 'lower', description: 'Blocks that found no place.' },
  },
  run(context) {
    const { design, state } = context;
    const free = context.options.region === 'free';
    const unfit = floorplanFault(free ? { ...design, die: openField(design) } : design);
    if (unfit) throw new CellwrightError(unfit);
    const cells = cellsToPack(design);
    const start = startingFloorplan(design, state.placement, design.die);
    if (cells.length === 0) return { placement: start };
    for (const cell of cells) start.x[cell] = start.y[cell] = NaN;
    return (free ? packFreely : packOutline)(context, cells, start);
  },
});

/** Section 2.2: everything outside the region counts as covered. */
async function packOutline(
  context: StageContext<Options>,
  cells: Int32Array,
  start: Placement,
): Promise<StageResult> {
  const { design, options } = context;
  const { die } = design;
  const obstacles = obstacleShapes(design, start).map(({ rect }) => rect);
  const gridOf = (region: Rect): ReturnType<typeof makeGrid> =>
    makeGrid(design, cells, region, obstacles, { ...options, walled: true });
  const grid = gridOf(die);
  const builder = new Constructor(design, start, grid, options);
  const { placement, order } = await evolve(
    cells.length,
    (one) => builder.construct(one),
    options,
    context,
    (best) => best.placement,
  );

  const placed = cells.filter((cell) => isPlaced(placement, cell));
  if (!grid.exact) compact(design, placement, placed, die, obstacles);
  const room = obstacles.reduce((area, rect) => area - sharedArea(rect, die), rectArea(die));
  const metrics = {
    fill: room > 0 ? areaOf(design, placed) / room : 0,
    leftOut: cells.length - placed.length,
  };
  if (metrics.leftOut === 0) return { placement, metrics };

  let growth = 1;
  let fits = false;
  while (!fits && (await context.proceed())) {
    growth *= GROWTH_STEP;
    const region = {
      ...die,
      x1: die.x0 + growth * (die.x1 - die.x0),
      y1: die.y0 + growth * (die.y1 - die.y0),
    };
    fits = new Constructor(design, start, gridOf(region), options).construct(order).leftOut === 0;
    if (growth > cells.length + 1) break;
  }
  parkBeside(design, placement, cells, obstacles);
  const failure = missedOutline(design, growth);
  // Time may have run out before an outline was found that would do.
  const remedy = fits ? failure.remedy : 'Enlarge the outline, or raise --time-limit.';
  return { placement, metrics, failure: { ...failure, remedy } };
}

/** Section 2.1: the first block goes in the middle of an empty field. Pads are in no known place relative to it. */
async function packFreely(
  context: StageContext<Options>,
  cells: Int32Array,
  start: Placement,
): Promise<StageResult> {
  const { design, options } = context;
  if (obstacleShapes(design, start).length > 0) {
    throw new CellwrightError({
      code: 'free-region-with-obstacles',
      message: 'A free region cannot have pre-placed blocks or blockages.',
      remedy: 'Set shape-ga.region to outline, and make the outline large.',
    });
  }
  const field = openField(design);
  const resolution = Math.ceil((options.resolution * field.x1) / Math.sqrt(blockArea(design)));
  const grid = makeGrid(design, cells, field, [], {
    ...options,
    resolution: Math.min(resolution, 4 * options.resolution),
    walled: false,
  });
  const unplaced = { ...start, x: start.x.map(() => NaN) };
  const builder = new Constructor(design, unplaced, grid, options);
  /** Brings the blocks from the field to the corner of the die. */
  const atOrigin = (found: Placement): Placement => {
    const { x0, y0 } = boxOf(
      design,
      found,
      cells.filter((cell) => isPlaced(found, cell)),
    );
    const placement = { ...copyPlacement(start), orientation: found.orientation };
    for (const cell of cells) {
      placement.x[cell] = design.die.x0 + found.x[cell] - x0;
      placement.y[cell] = design.die.y0 + found.y[cell] - y0;
    }
    return placement;
  };
  const { placement } = await evolve(
    cells.length,
    (order) => builder.construct(order),
    options,
    context,
    (best) => atOrigin(best.placement),
  );

  const placed = cells.filter((cell) => isPlaced(placement, cell));
  if (!grid.exact) compact(design, placement, placed, boxOf(design, placement, placed), []);
  parkBeside({ ...design, die: boxOf(design, placement, placed) }, placement, cells, []);
  const box = boxOf(design, placement, cells);
  const die = { ...design.die, x1: design.die.x0 + box.x1 - box.x0, y1: design.die.y0 + box.y1 - box.y0 };
  const metrics = { fill: areaOf(design, cells) / rectArea(die), leftOut: 0 };
  return { design: { ...design, die }, placement: atOrigin(placement), metrics };
}

function boxOf(design: Design, placement: Placement, cells: Int32Array): Rect {
  return boundingRect(Array.from(cells, (cell) => cellRect(design, placement, cell)));
}

/** A square in which the blocks can gather without meeting an edge. */
function openField(design: Design): Rect {
  const { width, height } = design.cells;
  const longest = width.reduce((most, side, cell) => Math.max(most, side, height[cell]), 0);
  const side = 2 * (Math.sqrt(blockArea(design)) + longest);
  return { x0: 0, y0: 0, x1: side, y1: side };
}

function areaOf(design: Design, cells: Int32Array): number {
  return cells.reduce((sum, cell) => sum + shapeArea(design, cell), 0);
}

/** Stacks the blocks that found no place to the right of the die, where a picture shows them. */
function parkBeside(
  design: Design,
  placement: Placement,
  cells: Int32Array,
  obstacles: readonly Rect[],
): void {
  const x = boundingRect([design.die, ...obstacles]).x1;
  let y = design.die.y0;
  for (const cell of cells.filter((one) => !isPlaced(placement, one))) {
    [placement.x[cell], placement.y[cell]] = [x, y];
    y += placedHeight(design, placement, cell);
  }
}
