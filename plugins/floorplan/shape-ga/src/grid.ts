import { boundingRect, Orientation, orientedRects, shapeArea } from '@cellwright/model';
import type { Design, Rect } from '@cellwright/model';

/** A block in one orientation, in squares of the grid. */
export interface Stencil {
  readonly orientation: number;
  readonly columns: number;
  readonly rows: number;
  /** Three numbers for each unbroken run of squares: its row, its first column and its length. */
  readonly runs: Int32Array;
  readonly squares: number;
}

export interface Piece {
  readonly cell: number;
  readonly area: number;
  readonly stencils: readonly Stencil[];
}

/** The region and the blocks as squares. Blocks are rounded outwards and the region inwards. */
export interface Grid {
  readonly x: number;
  readonly y: number;
  readonly pitch: number;
  /** Whether nothing was rounded. */
  readonly exact: boolean;
  /** In a free region the edges of the grid are no walls: nothing is adjacent to them. */
  readonly walled: boolean;
  readonly columns: number;
  readonly rows: number;
  readonly obstacles: Int32Array;
  readonly pieces: readonly Piece[];
}

/** In squares. */
const ROUNDING = 1e-9;
const TURNS = [Orientation.N, Orientation.W, Orientation.S, Orientation.E];

export interface GridSettings {
  readonly resolution: number;
  readonly turn: boolean;
  readonly walled: boolean;
}

export function makeGrid(
  design: Design,
  cells: Int32Array,
  region: Rect,
  obstacles: readonly Rect[],
  settings: GridSettings,
): Grid {
  const { x0, y0 } = region;
  const [width, height] = [region.x1 - x0, region.y1 - y0];
  const inRegion = obstacles.map((rect) => ({
    x0: rect.x0 - x0,
    y0: rect.y0 - y0,
    x1: rect.x1 - x0,
    y1: rect.y1 - y0,
  }));
  const lengths = [...inRegion, ...[...cells].flatMap((cell) => orientedRects(design, cell, 0))].flatMap(
    (rect) => [rect.x0, rect.y0, rect.x1, rect.y1],
  );
  const finest = Math.max(width, height) / settings.resolution;
  const common = commonMeasure(lengths, finest * ROUNDING);
  const pitch = Math.max(common, finest);
  const [columns, rows] = [width, height].map((side) => Math.floor(side / pitch + ROUNDING));
  const pieces = Array.from(cells, (cell) => ({
    cell,
    area: shapeArea(design, cell),
    stencils: stencilsOf(design, cell, pitch, settings.turn),
  }));
  const exact = pitch === common;
  return {
    x: x0,
    y: y0,
    pitch,
    exact,
    walled: settings.walled,
    columns,
    rows,
    pieces,
    obstacles: runsOf(inRegion, pitch, columns, rows),
  };
}

/** The longest length of which all are whole multiples, by Euclid's algorithm. */
function commonMeasure(lengths: readonly number[], rounding: number): number {
  return lengths.reduce((common, length) => {
    for (let rest = Math.abs(length); rest > rounding;) [common, rest] = [rest, common % rest];
    return common;
  }, 0);
}

/** One for each allowed turn that covers other squares. */
function stencilsOf(design: Design, cell: number, pitch: number, turn: boolean): Stencil[] {
  const allowed = turn ? design.cells.symmetry[cell] : 0;
  const found = new Map<string, Stencil>();
  for (const orientation of TURNS.filter((bits) => (bits & ~allowed) === 0)) {
    const rects = orientedRects(design, cell, orientation);
    const { x1, y1 } = boundingRect(rects);
    const [columns, rows] = [x1, y1].map((side) => Math.max(1, Math.ceil(side / pitch - ROUNDING)));
    const runs = runsOf(rects, pitch, columns, rows);
    const squares = runs.reduce((sum, value, at) => (at % 3 === 2 ? sum + value : sum), 0);
    if (!found.has(runs.join())) found.set(runs.join(), { orientation, columns, rows, runs, squares });
  }
  return [...found.values()];
}

/** Every square that a box reaches into. */
function runsOf(rects: readonly Rect[], pitch: number, columns: number, rows: number): Int32Array {
  const from = (value: number): number => Math.max(0, Math.floor(value / pitch + ROUNDING));
  const to = (value: number): number => Math.max(0, Math.ceil(value / pitch - ROUNDING));
  const runs: number[] = [];
  for (let row = 0; row < rows; row++) {
    const covered = new Uint8Array(columns + 1);
    for (const { x0, y0, x1, y1 } of rects) {
      if (row >= from(y0) && row < to(y1)) covered.fill(1, from(x0), Math.min(columns, to(x1)));
    }
    for (let start = covered.indexOf(1); start >= 0;) {
      const end = covered.indexOf(0, start);
      runs.push(row, start, end - start);
      start = covered.indexOf(1, end);
    }
  }
  return Int32Array.from(runs);
}
