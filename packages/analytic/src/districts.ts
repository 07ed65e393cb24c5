import { CellwrightError } from '@cellwright/kernel';
import {
  boundingRect,
  CellKind,
  cellsWhere,
  clamp,
  pick,
  risingOrder,
  fenceOf,
  footprints,
  freeSegments,
  obstacleRects,
  rectArea,
  rowHeight,
  sharedArea,
} from '@cellwright/model';
import type { Blockage, Design, Placement, Rect, Segment } from '@cellwright/model';
import { grantedClaims, grow, withoutPocketWaste } from './room.js';
import type { Sizes } from './room.js';
import { clipped } from './windows.js';
import type { Window } from './windows.js';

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
  /** Counts short stretches of row between obstacles as holding less than their length. */
  readonly pockets?: boolean;
  /** In a nearly empty core: groups of cells that get a field of their own, over just the part that they need. */
  readonly windows?: readonly Window[];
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
  grouping: Grouping = {},
): District[] {
  const { leaders, byPlace, claims } = grouping;
  const segments = freeSegments(design, obstacleRects(design, placement));
  const sizes = footprints(design);
  if (claims) grow(design, sizes, grantedClaims(design, placement, claims, density));
  const stretch = rowPitch(design) / rowHeight(design);
  const clusterArea = new Float64Array(leaders?.length ?? 0);
  leaders?.forEach((leader, cell) => {
    if (leader !== cell) clusterArea[leader] += sizes.width[cell] * sizes.height[cell];
  });
  const districts: District[] = [];
  for (const part of partsOf(design, segments, sizes, density, grouping)) {
    const { members } = part;
    // Rows with channels between them would be stripes that cells cannot cross. So rows and cells alike
    // are stretched about their middles until the rows touch.
    const free = part.free.map(({ x0, y0, x1, y1 }) => {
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
    const district = withFillers(
      design,
      { cells, free, width, height },
      density,
      part.checked ? plugin : undefined,
    );
    districts.push(part.stray ? uncharged(district) : district);
  }
  return districts;
}

/** Cells that share a field, before they have sizes. */
interface Part {
  readonly members: Int32Array;
  readonly free: readonly Rect[];
  /** Whether it is a whole fence, whose utilisation the density must allow. */
  readonly checked: boolean;
  /** Whether its cells lie so far apart that they need no field. */
  readonly stray: boolean;
}

/** With no more than this share of a fence's cells outside its windows, those are strays. */
const MOST_STRAYS = 0.2;

function partsOf(
  design: Design,
  segments: readonly Segment[],
  sizes: Sizes,
  density: number,
  { leaders, pockets, windows = [] }: Grouping,
): Part[] {
  const isNode = (cell: number): boolean => (leaders?.[cell] ?? cell) === cell;
  const framed = new Uint8Array(design.cells.count);
  for (const { cells } of windows) for (const cell of cells) framed[cell] = 1;
  return [-1, ...design.regions.keys()].flatMap((fence) => {
    const all = cellsWhere(design, (cell) => !design.cells.fixed[cell] && fenceOf(design, cell) === fence);
    const own = segments.filter((segment) => segment.fence === fence);
    const free = pockets ? withoutPocketWaste(design, own, all, sizes, density) : own;
    const inWindows = windows
      .filter(({ cells }) => fenceOf(design, cells[0]) === fence)
      .map(({ box, cells }) => ({
        members: cells.filter(isNode),
        free: clipped(free, box),
        checked: false,
        stray: false,
      }));
    const rest = all.filter((cell) => !framed[cell]);
    const stray = rest.length <= MOST_STRAYS * all.length;
    return [...inWindows, { members: rest.filter(isNode), free, checked: true, stray }];
  });
}

function uncharged(district: District): District {
  const { cells, width, height } = district;
  const charge = new Float64Array(cells.length);
  return {
    ...district,
    width: width.slice(0, cells.length),
    height: height.slice(0, cells.length),
    charge,
    cellCharge: 0,
  };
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
  plugin: string | undefined,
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
  if (plugin !== undefined)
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
