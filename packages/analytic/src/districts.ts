import { CellwrightError } from '@cellwright/kernel';
import {
  areaUse,
  boundingRect,
  CellKind,
  cellsWhere,
  clamp,
  pick,
  risingOrder,
  fenceOf,
  footprints,
  freeSegments,
  movableCells,
  obstacleRects,
  rectArea,
  rowHeight,
  sharedArea,
} from '@cellwright/model';
import type { AreaUse, Blockage, Design, Placement, Rect } from '@cellwright/model';

/** In typical cells. */
const FILLER_AREA = 1;

/** Cells that share a density field: those of one fence, or all the others. Lengths are design coordinates. */
export interface District {
  readonly cells: Int32Array;
  readonly box: Rect;
  /** Where its cells may go. */
  readonly free: readonly Rect[];
  /** The size and the charge of each of `cells`, then of each filler. */
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly charge: Float64Array;
  readonly cellCharge: number;
  /** The mean area of a cell, leaving out macros: the scale for bins and fillers. */
  readonly typicalArea: number;
}

/** How cells become nodes. By default each is one, in the order of the design. */
export interface Grouping {
  /** By cell: the cell that stands for its cluster. A cluster is one square node with the area of its members. */
  readonly leaders?: Int32Array;
  /** Numbers the nodes by where they are, so that those which meet in a net or a bin are close in memory too. */
  readonly byPlace?: boolean;
  /** By cell: how many times its own area it would like. Where a district is too full for that, all get less. */
  readonly claims?: Float64Array;
}

/**
 * Splits the movable cells by fence, and tops each district up to the target density with fillers. If that is
 * too low, the error tells the user to raise the `density` option of `plugin`.
 */
export function districtsOf(
  design: Design,
  placement: Placement,
  density: number,
  plugin: string,
  { leaders, byPlace, claims }: Grouping = {},
): District[] {
  const segments = freeSegments(design, obstacleRects(design, placement));
  const sizes = footprints(design);
  if (claims) grantClaims(design, sizes, claims, areaUse(design, segments), density);
  const stretch = rowPitch(design) / rowHeight(design);
  const clusterArea = new Float64Array(leaders?.length ?? 0);
  leaders?.forEach((leader, cell) => {
    if (leader !== cell) clusterArea[leader] += sizes.width[cell] * sizes.height[cell];
  });
  const districts: District[] = [];
  for (let fence = -1; fence < design.regions.length; fence++) {
    const members = cellsWhere(
      design,
      (cell) =>
        !design.cells.fixed[cell] && fenceOf(design, cell) === fence && (leaders?.[cell] ?? cell) === cell,
    );
    // Rows with channels between them would be stripes that cells cannot cross. So rows and cells alike
    // are stretched about their middles until the rows touch.
    const free = segments
      .filter((segment) => segment.fence === fence)
      .map(({ x0, y0, x1, y1 }) => {
        const margin = ((stretch - 1) * (y1 - y0)) / 2;
        return { x0, y0: y0 - margin, x1, y1: y1 + margin };
      });
    if (members.length === 0 || free.length === 0) continue;
    const cells = byPlace ? inBands(members, placement, boundingRect(free)) : members;
    const [width, height] = [new Float64Array(cells.length), new Float64Array(cells.length)];
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const halo = design.halos.get(cell);
      width[index] = sizes.width[cell] + (halo ? halo.left + halo.right : 0);
      height[index] = sizes.height[cell] * stretch + (halo ? halo.bottom + halo.top : 0);
      if (leaders && clusterArea[cell] > 0) {
        width[index] = height[index] = Math.sqrt(width[index] * height[index] + clusterArea[cell] * stretch);
      }
    }
    districts.push(withFillers(design, { cells, free, width, height }, density, plugin));
  }
  return districts;
}

/** Grows `sizes` by as much of the claims as each fence has room for. Standard cells only grow wider. */
function grantClaims(
  design: Design,
  { width, height }: { width: Float64Array; height: Float64Array },
  claims: Float64Array,
  uses: readonly AreaUse[],
  density: number,
): void {
  const cells = movableCells(design);
  const wanted = uses.map(() => 0);
  for (const cell of cells)
    wanted[fenceOf(design, cell) + 1] += (claims[cell] - 1) * width[cell] * height[cell];
  const granted = uses.map(({ cellArea, freeArea }, at) =>
    clamp((density * freeArea - cellArea) / wanted[at] || 0, 0, 1),
  );
  for (const cell of cells) {
    const growth = 1 + (claims[cell] - 1) * granted[fenceOf(design, cell) + 1];
    const taller = design.cells.kind[cell] === CellKind.Macro ? Math.sqrt(growth) : 1;
    width[cell] *= growth / taller;
    height[cell] *= taller;
  }
}

/** The cells in horizontal bands from the bottom up, and in each from left to right. */
function inBands(cells: Int32Array, { x, y }: Placement, { x0, y0, x1, y1 }: Rect): Int32Array {
  const bands = bandsFor(cells.length);
  const keys = new Float64Array(cells.length);
  for (let index = 0; index < cells.length; index++) {
    const band = Math.floor(clamp((bands * (y[cells[index]] - y0)) / (y1 - y0), 0, bands - 1));
    keys[index] = band + clamp((x[cells[index]] - x0) / (x1 - x0), 0, 1) || 0;
  }
  return pick(cells, risingOrder(keys, 0, bands));
}

/** So many bands that each is some 16 of the nodes tall. */
export function bandsFor(nodes: number): number {
  return Math.ceil(Math.sqrt(nodes) / 16);
}

/** The usual distance from one row to the next. */
function rowPitch(design: Design): number {
  const levels = [...new Set(design.rows.map((row) => row.y))];
  const steps = levels.slice(1).map((y, index) => y - levels[index]);
  const uniform = design.rows.every((row) => row.height === design.rows[0].height);
  return uniform && steps.length > 0
    ? steps.sort((a, b) => a - b)[(steps.length - 1) >> 1]
    : rowHeight(design);
}

function withFillers(
  design: Design,
  { cells, free, width, height }: Pick<District, 'cells' | 'free' | 'width' | 'height'>,
  density: number,
  plugin: string,
): District {
  const charge = width.map((side, index) => side * height[index]);
  let [standardArea, standardCount, macroArea] = [0, 0, 0];
  cells.forEach((cell, index) => {
    if (design.cells.kind[cell] === CellKind.Macro) {
      macroArea += charge[index];
      // A macro is solid whatever the target, so it counts as just full.
      charge[index] *= density;
    } else {
      standardArea += charge[index];
      standardCount++;
    }
  });
  const freeArea = free.reduce((sum, rect) => sum + rectArea(rect), 0);
  checkDensity(density, standardArea / Math.max(standardArea, freeArea - macroArea), plugin);

  const cellCharge = standardArea + density * macroArea;
  const typicalArea = standardArea > 0 ? standardArea / standardCount : freeArea / (16 * cells.length);
  const fillerCharge = Math.max(0, density * (freeArea - discouragedArea(design, free)) - cellCharge);
  // In a nearly empty core, fillers grow rather than outnumber the cells.
  const fillers = Math.ceil(
    Math.min(fillerCharge / (typicalArea * FILLER_AREA), Math.max(cells.length, 256)),
  );
  const extended = (values: Float64Array, filler: number): Float64Array => {
    const all = new Float64Array(cells.length + fillers).fill(filler);
    all.set(values);
    return all;
  };
  const side = Math.sqrt(fillerCharge / fillers / density);
  return {
    cells,
    box: boundingRect(free),
    free,
    width: extended(width, side),
    height: extended(height, side),
    charge: extended(charge, fillerCharge / fillers),
    cellCharge,
    typicalArea,
  };
}

/** What soft and partial blockages take of `free`. Fillers for that area would press cells into it. */
function discouragedArea({ blockages }: Design, free: readonly Rect[]): number {
  let area = 0;
  for (const blockage of blockages) {
    if (blockage.kind === 'hard') continue;
    for (const rect of free) area += closedShare(blockage) * sharedArea(rect, blockage);
  }
  return area;
}

/** The share of a soft or partial blockage that global placement leaves empty. */
export function closedShare({ kind, maxDensity = 0 }: Blockage): number {
  return kind === 'soft' ? 1 : 1 - maxDensity;
}

function checkDensity(density: number, utilisation: number, plugin: string): void {
  if (!(utilisation > density + 1e-9)) return;
  const least = Math.ceil(100 * utilisation - 1e-7) / 100;
  throw new CellwrightError({
    code: 'density-too-low',
    message: `The target density ${density} is below the utilisation, ${(100 * utilisation).toFixed(1)}%.`,
    remedy: `The least that works is ${least}: use --set ${plugin}.density=${least} or more.`,
  });
}
