import { at, Cell, centreX, Strip, WORD } from './records';
import { Tile } from './tile';

// A tile is cut into bins of nearly equal size. Each holds the length of row that it has to spare, which is
// negative if it is overfull. Globals belong to a thread's own instance of the module.

/** The most bins along a side of a tile. It matches src/tiles.ts. */
const MOST_BINS = 16;

let left: f32 = 0;
let columnsPerLength: f32 = 0;
let columns: i32 = 0;

/** Lays bins of about `rows` rows and `side` in length over the tile, and counts its cells into them. */
export function layBins(tile: Tile, rows: i32, side: f32): void {
  let right: f32 = -Infinity;
  left = Infinity;
  for (let index = 0; index < tile.stripCount; index++) {
    left = min(left, at<Strip>(tile.strips, index).x);
    right = max(right, at<Strip>(tile.strips, index).right);
  }
  const lowest = at<Strip>(tile.strips, 0).level;
  const levels = tile.levels - lowest;
  const bands = max(1, min(MOST_BINS, (levels + rows / 2) / rows));
  columns = max(1, min(MOST_BINS, <i32>((right - left) / side + 0.5)));
  columnsPerLength = <f32>columns / max(right - left, <f32>1e-6);
  for (let bin = 0; bin < bands * columns; bin++) store<f32>(tile.bins + WORD * <usize>bin, 0);
  for (let index = 0; index < tile.stripCount; index++) {
    const strip = at<Strip>(tile.strips, index);
    strip.bins = tile.bins + WORD * <usize>(columns * (((strip.level - lowest) * bands) / levels));
    for (let column = 0; column < columns; column++) {
      const from = max(strip.x, left + <f32>column / columnsPerLength);
      const to = min(strip.right, left + <f32>(column + 1) / columnsPerLength);
      const bin = strip.bins + WORD * <usize>column;
      store<f32>(bin, load<f32>(bin) + max(to - from, <f32>0));
    }
  }
  for (let index = 0; index < tile.cellCount; index++) {
    const cell = at<Cell>(tile.cells, index);
    book(cell, changetype<Strip>(cell.strip), cell.site, 1);
  }
}

/** Counts the cell into the bin at a site (`sign` 1) or out of it (-1). Returns the growth of its `overfill`. */
export function book(cell: Cell, strip: Strip, site: usize, sign: f32): f32 {
  const column = min(columns - 1, <i32>((centreX(cell, strip, site) - left) * columnsPerLength));
  const bin = strip.bins + WORD * <usize>column;
  const before = load<f32>(bin);
  const after = before - sign * cell.load;
  store<f32>(bin, after);
  return overfill(after) - overfill(before);
}

/** Squared, or cells could pass freely from one overfull bin to a fuller one, and a crowd would close up. */
function overfill(spare: f32): f32 {
  const excess = min(spare, <f32>0);
  return excess * excess;
}
