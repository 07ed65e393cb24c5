import { CellKind, clamp, firstIndex, orientationOnRow, QUARTER_TURN, rowRect } from '@cellwright/model';
import type { Design, Point, Rect, Row } from '@cellwright/model';
import type { CellPose } from '../../../src/layout/edits.js';
import { grown } from '../scene/box-index.js';
import type { Scene } from '../scene/scene.js';

export interface Snapping {
  /** Whether cells go to sites, and blocks to the edges near them. */
  readonly on: boolean;
  /** The length of a few pixels: how near an edge or a pin must be. */
  readonly reach: number;
}

/** Coordinates that a hand makes are multiples of this: the library's grid, or a round number below a pixel or so. */
export function gridOf({ library, units }: Design, { reach }: Snapping): number {
  const round = 10 ** Math.floor(Math.log10(reach / 2));
  // Scaled formats hold whole numbers only.
  return library.manufacturingGrid ?? Math.max(round, units.scale > 1 ? 1 : 0.001);
}

export function onGrid({ x, y }: Point, grid: number): Point {
  const round = (value: number): number => Number((Math.round(value / grid) * grid).toFixed(6));
  return { x: round(x), y: round(y) };
}

export function livesOnRows({ cells, rows, rules }: Design, cell: number): boolean {
  return rows.length > 0 && (cells.kind[cell] !== CellKind.Macro || rules.macrosOnRows);
}

/** The nearest place to `wanted` that the cell may take. It does not look at what is there already. */
export function snapped(
  scene: Scene,
  wanted: CellPose,
  snapping: Snapping,
  moving: ReadonlySet<number>,
): CellPose {
  const { design } = scene;
  const free = { ...wanted, ...onGrid(wanted, gridOf(design, snapping)) };
  const onRows = livesOnRows(design, wanted.cell);
  const seated = snapping.on && onRows ? onSite(design, wanted) : undefined;
  if (seated) return seated;
  const pose = snapping.on && !onRows ? againstEdges(scene, free, snapping.reach, moving) : free;
  // Rounding a coordinate that is not to change would push the block into one that it abuts.
  const along = (axis: 'x' | 'y'): number =>
    wanted[axis] === scene.placement[axis][wanted.cell] ? wanted[axis] : pose[axis];
  return { ...pose, x: along('x'), y: along('y') };
}

export function poseRect(design: Design, pose: CellPose): Rect {
  const [width, height] = sizeOf(design, pose);
  return { x0: pose.x, y0: pose.y, x1: pose.x + width, y1: pose.y + height };
}

function sizeOf({ cells }: Design, { cell, orientation }: CellPose): [width: number, height: number] {
  const [width, height] = [cells.width[cell], cells.height[cell]];
  return orientation & QUARTER_TURN ? [height, width] : [width, height];
}

function onSite(design: Design, wanted: CellPose): CellPose | undefined {
  const { rows } = design;
  const [width, height] = sizeOf(design, wanted);
  const top = rowRect(rows[rows.length - 1]).y1;
  let best: CellPose | undefined;
  let least = Infinity;
  const tryRow = (row: Row): void => {
    const lastSite = Math.floor(row.sites - width / row.siteWidth + 1e-6);
    const orientation =
      design.cells.kind[wanted.cell] === CellKind.Macro
        ? wanted.orientation
        : orientationOnRow(design, wanted.cell, row, wanted.orientation);
    if (lastSite < 0 || orientation < 0 || row.y + height > top + 1e-6 * row.height) return;
    const x = row.x + row.siteWidth * clamp(Math.round((wanted.x - row.x) / row.siteWidth), 0, lastSite);
    const distance = Math.hypot(x - wanted.x, row.y - wanted.y);
    if (distance < least) [least, best] = [distance, { cell: wanted.cell, x, y: row.y, orientation }];
  };
  const above = firstIndex(rows.length, (row) => rows[row].y >= wanted.y);
  for (let row = above; row < rows.length && rows[row].y - wanted.y < least; row++) tryRow(rows[row]);
  for (let row = above - 1; row >= 0 && wanted.y - rows[row].y < least; row--) tryRow(rows[row]);
  return best;
}

/** A block is drawn to the edges of the die and of its neighbours, so that it can abut them exactly. */
function againstEdges(scene: Scene, pose: CellPose, reach: number, moving: ReadonlySet<number>): CellPose {
  const [width, height] = sizeOf(scene.design, pose);
  const box = poseRect(scene.design, pose);
  const blocks = [...scene.cellIndex.search(grown(box, reach))].filter(
    (cell) => !moving.has(cell) && scene.design.cells.kind[cell] === CellKind.Macro,
  );
  const others: Rect[] = [scene.design.die, ...blocks.map((cell) => scene.cellBox(cell))];
  const nearest = (start: number, size: number, edges: number[]): number =>
    edges
      .flatMap((edge) => [edge, edge - size])
      .filter((place) => Math.abs(place - start) <= reach)
      .sort((a, b) => Math.abs(a - start) - Math.abs(b - start))[0] ?? start;
  return {
    ...pose,
    x: nearest(
      pose.x,
      width,
      others.flatMap(({ x0, x1 }) => [x0, x1]),
    ),
    y: nearest(
      pose.y,
      height,
      others.flatMap(({ y0, y1 }) => [y0, y1]),
    ),
  };
}
