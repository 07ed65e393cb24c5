import {
  CellKind,
  cellRect,
  cellsWhere,
  checkPlacement,
  copyPlacement,
  displacement,
  fenceOf,
  freeSegments,
  groupByKey,
  MIRROR_X,
  MIRROR_Y,
  movableCells,
  obstacleRects,
  QUARTER_TURN,
  rowAt,
  rowHeight,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import { tallCells } from '../detail/tall-cells.js';
import { negotiatePlaces } from '../negotiate/on-rows.js';
import { BlockPlacer, largestFirst, takesNoRoom } from './blocks.js';
import { fillRows } from './fill.js';
import type { FillSettings } from './fill.js';
import { RowProblem } from './problem.js';
import { bySite } from './sites.js';

const distanceMetric = (description: string): { unit: string; better: 'lower'; description: string } => ({
  unit: 'length',
  better: 'lower',
  description,
});

/** The declaration of the metrics that `legalize` returns. */
export const LEGALIZER_METRICS = {
  'displacement.total': distanceMetric('The Manhattan distance that all movable cells travelled.'),
  'displacement.mean': distanceMetric('The mean distance that a movable cell travelled.'),
  'displacement.max': distanceMetric('The longest distance that a cell travelled.'),
};

/** In the shape of a stage's result. */
export interface Legalized {
  readonly placement: Placement;
  readonly metrics: Record<keyof typeof LEGALIZER_METRICS, number>;
  readonly failure?: { readonly code: string; readonly message: string; readonly remedy: string };
}

/** One way to go about it: which cells are placed first as blocks, and whether they are packed into a corner. */
interface Strategy {
  readonly tallerThan: number;
  readonly packed: boolean;
}

/** All of a row-based legalizer but its choice of segment and site, which `settings.filler` makes. */
export async function legalize(design: Design, start: Placement, settings: FillSettings): Promise<Legalized> {
  if (isLegal(design, start)) return resultOf(design, start, copyPlacement(start));
  let failed: Legalized | undefined;
  const targets = stoodUpright(design, start);
  await makeRoomForTallCells(design, targets, settings.proceed);
  for (const strategy of strategiesFor(design)) {
    const placement = copyPlacement(targets);
    const stuck = await placeAll(design, placement, strategy, settings);
    if (stuck < 0) return resultOf(design, start, placement);
    failed ??= { ...resultOf(design, start, placement), failure: noRoom(design, stuck) };
  }
  return failed as Legalized;
}

/** With less of the cells' area than this, tall cells leave the rows long enough for the others to fill. */
const FEW_TALL = 0.02;

/**
 * Tall cells cut the rows into stretches that few sets of cells fill, so where they go must be settled together
 * with their neighbours. What follows then finds nearly every cell in a legal place already.
 */
async function makeRoomForTallCells(
  design: Design,
  placement: Placement,
  proceed: FillSettings['proceed'],
): Promise<void> {
  const { fixed, width, height } = design.cells;
  const tall = tallCells(design).filter((cell) => !takesNoRoom(design, cell));
  const oneRow = rowHeight(design);
  if (tall.length === 0 || design.rows.some((row) => row.height !== oneRow)) return;
  const blocks = new BlockPlacer(design, placement, obstacleRects(design, placement));
  const loose = cellsWhere(design, (cell) => !fixed[cell] && !takesNoRoom(design, cell));
  for (const cell of largestFirst(
    design,
    loose.filter((cell) => isBlock(design, cell, Infinity)),
  ))
    blocks.place(cell);
  const standard = (cells: Int32Array): Int32Array =>
    cells.filter((cell) => !isBlock(design, cell, Infinity));
  const areaOf = (cells: Int32Array): number =>
    cells.reduce((sum, cell) => sum + width[cell] * height[cell], 0);
  const cells = areaOf(tall) < FEW_TALL * areaOf(standard(loose)) ? tall : loose;
  await negotiatePlaces(design, placement, standard(cells), blocks.obstacles, proceed);
}

function isLegal(design: Design, placement: Placement): boolean {
  const slack = tolerance(design);
  // Nearly every input fails this first test at its first cell.
  const onRow = (cell: number): boolean =>
    design.cells.kind[cell] === CellKind.Macro ||
    !!rowAt(design.rows, cellRect(design, placement, cell), slack);
  return movableCells(design).every(onRow) && checkPlacement(design, placement).length === 0;
}

/** The gentlest first. One is listed only if it can give another result than those before it. */
function strategiesFor(design: Design): Strategy[] {
  const slack = tolerance(design);
  const lowest = rowHeight(design) + slack;
  const tallest = design.rows.reduce((most, row) => Math.max(most, row.height), 0) + slack;
  const strategies = [{ tallerThan: tallest, packed: false }];
  if (tallest > lowest) strategies.push({ tallerThan: lowest, packed: false });
  if (movableCells(design).some((cell) => isBlock(design, cell, lowest))) {
    strategies.push(...strategies.map(({ tallerThan }) => ({ tallerThan, packed: true })));
  }
  return strategies;
}

function isBlock({ cells, halos }: Design, cell: number, tallerThan: number): boolean {
  return cells.height[cell] > tallerThan || cells.kind[cell] === CellKind.Macro || halos.has(cell);
}

/** A copy in which no cell that belongs on rows lies on its side. Each turns about its centre. */
function stoodUpright(design: Design, start: Placement): Placement {
  const { cells } = design;
  const placement = copyPlacement(start);
  for (const cell of movableCells(design)) {
    if (!(start.orientation[cell] & QUARTER_TURN)) continue;
    if (cells.kind[cell] === CellKind.Macro && !design.rules.macrosOnRows) continue;
    const shift = (cells.height[cell] - cells.width[cell]) / 2;
    placement.x[cell] += shift;
    placement.y[cell] -= shift;
    placement.orientation[cell] &= MIRROR_X | MIRROR_Y;
  }
  return placement;
}

/** Returns a cell for which there is no room, or -1. */
async function placeAll(
  design: Design,
  placement: Placement,
  { tallerThan, packed }: Strategy,
  settings: FillSettings,
): Promise<number> {
  const movable = (wanted: (cell: number) => boolean): Int32Array =>
    cellsWhere(design, (cell) => !design.cells.fixed[cell] && wanted(cell));
  const solid = (block: boolean): Int32Array =>
    movable((cell) => !takesNoRoom(design, cell) && isBlock(design, cell, tallerThan) === block);

  const blocks = new BlockPlacer(design, placement, obstacleRects(design, placement));
  // Cells that take no room keep off obstacles if they can, but need not.
  let bareRows: BlockPlacer | undefined;
  for (const cell of movable((cell) => takesNoRoom(design, cell))) {
    if (!blocks.place(cell) && !(bareRows ??= new BlockPlacer(design, placement, [])).place(cell))
      return cell;
  }
  for (const cell of largestFirst(design, solid(true))) {
    await settings.proceed();
    if (!blocks.place(cell, packed)) return cell;
  }

  const segments = freeSegments(design, blocks.obstacles);
  const cells = solid(false);
  const fences = cells.map((cell) => fenceOf(design, cell) + 1);
  const { start, items } = groupByKey(fences, design.regions.length + 1);
  for (let fence = -1; fence < design.regions.length; fence++) {
    const members = items.subarray(start[fence + 1], start[fence + 2]).map((index) => cells[index]);
    if (members.length === 0) continue;
    const own = segments.filter((segment) => segment.fence === fence);
    for (const part of bySite(design, own, members)) {
      const problem = new RowProblem(design, part.segments, part.cells, placement);
      const stuck = await fillRows(problem, settings);
      problem.writeTo(placement);
      if (stuck >= 0) return problem.cells[stuck];
    }
  }
  return -1;
}

function resultOf(design: Design, start: Placement, placement: Placement): Legalized {
  const { total, mean, max } = displacement(design, start, placement);
  return {
    placement,
    metrics: { 'displacement.total': total, 'displacement.mean': mean, 'displacement.max': max },
  };
}

function noRoom(design: Design, cell: number): Legalized['failure'] {
  const { cells, units, regions } = design;
  const size = `${cells.width[cell] / units.scale} by ${cells.height[cell] / units.scale} ${units.name}`;
  const fence = fenceOf(design, cell);
  const where = fence < 0 ? 'on the rows' : `in fence "${regions[fence].name}"`;
  return {
    code: 'no-room',
    message: `No room was found ${where} for cell "${cells.names[cell]}" (${size}): the free space is too small or too broken up.`,
    remedy: `${fence < 0 ? 'Add or lengthen rows' : 'Enlarge the fence'}, or remove obstacles, halos or padding.`,
  };
}
