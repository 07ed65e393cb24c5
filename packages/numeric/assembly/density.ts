import { chunkStart, clampLanes, drain, PAIR, rounded, sumLanes, swapHalves, VECTOR, WORD } from './lanes';

// A node's shape is four floats: half its width and height in bins, its charge per bin covered, and a spare.
const SHAPE: usize = 16;
const SHAPE_CHARGE: usize = 8;
// The frame is the grid's origin, bins per unit of length, and its size in bins, each (x, y, x, y). Then come three
// constant vectors, which the engine would otherwise build anew for each node: see src/density.ts.
const FRAME_SCALE: usize = 16;
const FRAME_SIZE: usize = 32;
const OUTWARDS: usize = 48;
const LOW_EDGES: usize = 64;
const HIGH_EDGES: usize = 80;

// A node is taken in blocks of four columns by three rows. One block holds nearly every standard cell.
const BLOCK_COLUMNS: f32 = 4;
const BLOCK_ROWS: f32 = 3;

/** The node's box in bins as (left, bottom, right, top), pushed inside the grid. */
function boxOf(position: usize, shape: usize, frame: usize): v128 {
  const half = v128.load64_splat(shape);
  const centre = f32x4.mul(
    f32x4.sub(v128.load64_splat(position), v128.load(frame)),
    v128.load(frame, FRAME_SCALE),
  );
  const inside = clampLanes(centre, half, f32x4.sub(v128.load(frame, FRAME_SIZE), half));
  return f32x4.add(inside, f32x4.mul(half, v128.load(frame, OUTWARDS)));
}

/** The bin under the lower-left corner of the box, as (x, y, x, y). */
function cornerOf(box: v128): v128 {
  return f32x4.floor(v128.shuffle<f32>(box, box, 0, 1, 0, 1));
}

function offsetOf(corner: v128, rowBytes: usize): usize {
  const bin = rounded(corner);
  return <usize>i32x4.extract_lane(bin, 1) * rowBytes + WORD * <usize>i32x4.extract_lane(bin, 0);
}

/** How much of each of the four bins from 0 on lies between `low` and `high`. */
function cover(low: v128, high: v128, frame: usize): v128 {
  const from = f32x4.pmax(v128.load(frame, LOW_EDGES), low);
  return f32x4.sub(f32x4.pmax(f32x4.pmin(v128.load(frame, HIGH_EDGES), high), from), from);
}

// Here a box is measured from the corner of a block.

function columnsUnder(box: v128, frame: usize): v128 {
  return cover(v128.shuffle<f32>(box, box, 0, 0, 0, 0), v128.shuffle<f32>(box, box, 2, 2, 2, 2), frame);
}

function rowsUnder(box: v128, frame: usize): v128 {
  return cover(v128.shuffle<f32>(box, box, 1, 1, 1, 1), v128.shuffle<f32>(box, box, 3, 3, 3, 3), frame);
}

function fitsBlock(box: v128): bool {
  return f32x4.extract_lane(box, 2) <= BLOCK_COLUMNS && f32x4.extract_lane(box, 3) <= BLOCK_ROWS;
}

function fromNextColumns(box: v128): v128 {
  return f32x4.sub(box, f32x4(BLOCK_COLUMNS, 0, BLOCK_COLUMNS, 0));
}

function fromNextRows(box: v128): v128 {
  return f32x4.sub(box, f32x4(0, BLOCK_ROWS, 0, BLOCK_ROWS));
}

function addCharge(at: usize, charge: v128): void {
  v128.store(at, i32x4.add(v128.load(at), rounded(charge)));
}

function chargeBlock(at: usize, rowBytes: usize, wide: v128, tall: v128): void {
  addCharge(at, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 0, 0, 0, 0)));
  addCharge(at + rowBytes, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 1, 1, 1, 1)));
  addCharge(at + 2 * rowBytes, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 2, 2, 2, 2)));
}

/** Spreads each node's charge over the bins under it, in the thread's own fixed-point grid. */
export function scatterCharge(
  chunk: usize,
  thread: usize,
  chunkNodes: usize,
  nodes: usize,
  position: usize,
  shapes: usize,
  frame: usize,
  threadGrids: usize,
  gridBytes: usize,
  rowBytes: usize,
  fullBin: f32,
): void {
  const grid = threadGrids + thread * gridBytes;
  const end = chunkStart(chunk + 1, chunkNodes, nodes);
  for (let node = chunk * chunkNodes; node < end; node++) {
    const inGrid = boxOf(position + PAIR * node, shapes + SHAPE * node, frame);
    const corner = cornerOf(inGrid);
    const charge = f32x4.splat(load<f32>(shapes + SHAPE * node, SHAPE_CHARGE) * fullBin);
    let box = f32x4.sub(inGrid, corner);
    let first = grid + offsetOf(corner, rowBytes);
    if (fitsBlock(box)) {
      chargeBlock(first, rowBytes, columnsUnder(box, frame), f32x4.mul(rowsUnder(box, frame), charge));
      continue;
    }
    for (; f32x4.extract_lane(box, 3) > 0; box = fromNextRows(box), first += 3 * rowBytes) {
      const tall = f32x4.mul(rowsUnder(box, frame), charge);
      for (
        let part = box, at = first;
        f32x4.extract_lane(part, 2) > 0;
        part = fromNextColumns(part), at += VECTOR
      ) {
        chargeBlock(at, rowBytes, columnsUnder(part, frame), tall);
      }
    }
  }
}

/** Sets `density` to `base` plus the threads' grids, clears those, and sums how far bins are above `limit`. */
export function mergeCharge(
  chunk: usize,
  _thread: usize,
  chunkBytes: usize,
  threadGrids: usize,
  gridBytes: usize,
  threads: usize,
  fullBin: f32,
  base: usize,
  limit: f32,
  density: usize,
  chunkExcess: usize,
): void {
  const unit = f32x4.splat(1 / fullBin);
  const end = chunkStart(chunk + 1, chunkBytes, gridBytes);
  let excess = f32x4.splat(0);
  for (let at = chunk * chunkBytes; at < end; at += VECTOR) {
    const sum = f32x4.add(v128.load(base + at), f32x4.mul(drain(threadGrids + at, gridBytes, threads), unit));
    v128.store(density + at, sum);
    excess = f32x4.add(excess, f32x4.pmax(f32x4.sub(sum, f32x4.splat(limit)), f32x4.splat(0)));
  }
  store<f32>(chunkExcess + WORD * chunk, sumLanes(excess));
}

/** Three rows of four bins, weighted by the first three lanes of `tall`. */
function blend(at: usize, rowBytes: usize, tall: v128): v128 {
  const low = f32x4.mul(v128.load(at), v128.shuffle<f32>(tall, tall, 0, 0, 0, 0));
  const middle = f32x4.mul(v128.load(at + rowBytes), v128.shuffle<f32>(tall, tall, 1, 1, 1, 1));
  const high = f32x4.mul(v128.load(at + 2 * rowBytes), v128.shuffle<f32>(tall, tall, 2, 2, 2, 2));
  return f32x4.add(f32x4.add(low, middle), high);
}

/** The force on each node: the field over the bins under it, times the charge that it has in each. */
export function gatherField(
  chunk: usize,
  _thread: usize,
  chunkNodes: usize,
  nodes: usize,
  position: usize,
  shapes: usize,
  frame: usize,
  fieldX: usize,
  fieldY: usize,
  rowBytes: usize,
  binArea: f32,
  force: usize,
): void {
  const end = chunkStart(chunk + 1, chunkNodes, nodes);
  for (let node = chunk * chunkNodes; node < end; node++) {
    const inGrid = boxOf(position + PAIR * node, shapes + SHAPE * node, frame);
    const corner = cornerOf(inGrid);
    let box = f32x4.sub(inGrid, corner);
    let first = offsetOf(corner, rowBytes);
    let pushX = f32x4.splat(0);
    let pushY = pushX;
    if (fitsBlock(box)) {
      const wide = columnsUnder(box, frame);
      const tall = rowsUnder(box, frame);
      pushX = f32x4.mul(wide, blend(fieldX + first, rowBytes, tall));
      pushY = f32x4.mul(wide, blend(fieldY + first, rowBytes, tall));
    } else {
      for (; f32x4.extract_lane(box, 3) > 0; box = fromNextRows(box), first += 3 * rowBytes) {
        const tall = rowsUnder(box, frame);
        for (
          let part = box, at = first;
          f32x4.extract_lane(part, 2) > 0;
          part = fromNextColumns(part), at += VECTOR
        ) {
          const wide = columnsUnder(part, frame);
          pushX = f32x4.add(pushX, f32x4.mul(wide, blend(fieldX + at, rowBytes, tall)));
          pushY = f32x4.add(pushY, f32x4.mul(wide, blend(fieldY + at, rowBytes, tall)));
        }
      }
    }
    const halves = f32x4.add(
      v128.shuffle<f32>(pushX, pushY, 0, 4, 1, 5),
      v128.shuffle<f32>(pushX, pushY, 2, 6, 3, 7),
    );
    const charge = f32x4.splat(load<f32>(shapes + SHAPE * node, SHAPE_CHARGE) * binArea);
    v128.store64_lane(force + PAIR * node, f32x4.mul(f32x4.add(halves, swapHalves(halves)), charge), 0);
  }
}
