import { CellwrightError } from '@cellwright/kernel';
import { CellKind, cellsWhere, rectArea } from '@cellwright/model';
import type { Design, Rect, Row, Size } from '@cellwright/model';
import type { Module } from './modules.js';

export interface CoreOptions {
  readonly rows?: number;
  readonly rowLength?: number;
  readonly spacing?: number;
  readonly whitespace: number;
}

export interface Core {
  readonly rows: readonly Row[];
  /** The rows, with half a channel below and above; or the outline of a design of blocks. */
  readonly box: Rect;
  /** Whether `box` is the chip's outline as the file gives it. */
  readonly given: boolean;
}

/** Sizes are taken to this many parts of a unit in finding the site. */
const GRAIN = 1000;
const MAX_ROWS = 100_000;

export function makeCore(design: Design, chip: Module, options: CoreOptions): Core {
  const { width, height, kind } = design.cells;
  const standard = cellsWhere(design, (cell) => kind[cell] === CellKind.Standard);
  const blocks = cellsWhere(design, (cell) => kind[cell] === CellKind.Macro);
  const blockArea = blocks.reduce((sum, cell) => sum + width[cell] * height[cell], 0);
  if (standard.length === 0) {
    if (rectArea(chip.box) >= blockArea) return { rows: [], box: chip.box, given: true };
    const side = Math.ceil(Math.sqrt(blockArea * (1 + options.whitespace)));
    return { rows: [], box: { x0: 0, y0: 0, x1: side, y1: side }, given: false };
  }

  const rowHeight = standard.reduce((most, cell) => Math.max(most, height[cell]), 0);
  const widestCell = standard.reduce((most, cell) => Math.max(most, width[cell]), 0);
  const widest = blocks.reduce((most, cell) => Math.max(most, width[cell]), widestCell);
  const siteWidth = siteOf(design);
  const pitch = rowHeight * (1 + (options.spacing ?? (blocks.length > 0 ? 0 : 1)));
  const cellLength = standard.reduce((sum, cell) => sum + width[cell], 0);
  const needed = cellLength + blockArea / rowHeight;
  const offered = needed * (1 + options.whitespace);
  const natural = options.rowLength ? Math.ceil(offered / options.rowLength) : Math.sqrt(offered / pitch);
  const sizes = Array.from(blocks, (cell) => ({ width: width[cell], height: height[cell] }));
  const tallest = sizes.reduce((most, size) => Math.max(most, size.height), rowHeight);
  const fewest = 1 + Math.ceil((tallest - rowHeight) / pitch);
  const count = options.rows ?? Math.min(MAX_ROWS, Math.max(fewest, Math.round(natural)));
  if (count < fewest) {
    throw new CellwrightError({
      code: 'rows-too-short',
      file: chip.source.path,
      message: `${count} rows are not as tall as the tallest block.`,
      remedy: `Set yal.rows to at least ${fewest}.`,
    });
  }
  const stacked = stackedWidth(sizes, (count - 1) * pitch + rowHeight);
  const least = Math.ceil(Math.max(widest, needed / count) / siteWidth);
  // Area alone does not say that blocks fit, nor that the cells fit into the strips between them.
  const beside = blocks.length > 0 ? stacked + Math.max(widestCell, cellLength / count) : 0;
  const sites = options.rowLength
    ? Math.floor(options.rowLength / siteWidth)
    : Math.max(
        least,
        Math.round(offered / count / siteWidth),
        Math.ceil((beside * (1 + options.whitespace)) / siteWidth),
      );
  if (sites < least) {
    throw new CellwrightError({
      code: 'rows-too-short',
      file: chip.source.path,
      message: `${count} rows of length ${options.rowLength} cannot hold the cells.`,
      remedy: `Set yal.rowLength to at least ${least * siteWidth}, or ask for more rows.`,
    });
  }
  const rows = Array.from({ length: count }, (_, row) => {
    return { x: 0, y: (pitch - rowHeight) / 2 + row * pitch, height: rowHeight, siteWidth, sites };
  });
  return { rows, box: { x0: 0, y0: 0, x1: sites * siteWidth, y1: count * pitch }, given: false };
}

/** How wide the blocks are when stacked, the widest first, in columns of the given height. */
function stackedWidth(blocks: readonly Size[], height: number): number {
  const room: number[] = [];
  let width = 0;
  for (const block of blocks.toSorted((a, b) => b.width - a.width)) {
    const column = room.findIndex((left) => left >= block.height);
    if (column >= 0) room[column] -= block.height;
    else {
      room.push(height - block.height);
      width += block.width;
    }
  }
  return width;
}

/** The greatest common divisor of the library's widths, which is the grid that its terminals share. */
function siteOf({ library }: Design): number {
  let site = 0;
  for (const { kind, width } of library.masters) {
    if (kind !== 'core' && kind !== 'feedthrough') continue;
    for (let rest = Math.round(width * GRAIN); rest > 0;) [site, rest] = [rest, site % rest];
  }
  return Math.max(1, site) / GRAIN;
}
