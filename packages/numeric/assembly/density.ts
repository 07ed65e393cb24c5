import { chunkStart, clampLanes, drain, PAIR, rounded, sumLanes, VECTOR, WORD } from './lanes';

// A node's shape is four floats: half its width and height in bins, its charge per bin covered, and a spare.
const SHAPE: usize = 16;
const SHAPE_CHARGE: usize = 8;
// The frame is three vectors: the grid's origin, bins per unit of length, and its size in bins, each (x, y, x, y).
const FRAME_SCALE: usize = 16;
const FRAME_SIZE: usize = 32;

/** The node's box in bins as (left, bottom, right, top), pushed inside the grid. */
function boxOf(position: usize, shape: usize, frame: usize): v128 {
  const half = v128.load64_splat(shape);
  const centre = f32x4.mul(
    f32x4.sub(v128.load64_splat(position), v128.load(frame)),
    v128.load(frame, FRAME_SCALE),
  );
  const inside = clampLanes(centre, half, f32x4.sub(v128.load(frame, FRAME_SIZE), half));
  return f32x4.add(inside, f32x4.mul(half, f32x4(-1, -1, 1, 1)));
}

/** How much of each of four unit bins, starting at `edges`, lies between `low` and `high`. */
function cover(edges: v128, low: v128, high: v128): v128 {
  const shared = f32x4.sub(f32x4.pmin(f32x4.add(edges, f32x4.splat(1)), high), f32x4.pmax(edges, low));
  return f32x4.pmax(shared, f32x4.splat(0));
}

function addCharge(at: usize, charge: v128): void {
  v128.store(at, i32x4.add(v128.load(at), rounded(charge)));
}

/** Spreads each node's charge over the bins under it, four columns at a time, in the thread's own fixed-point grid. */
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
    const box = boxOf(position + PAIR * node, shapes + SHAPE * node, frame);
    const corner = f32x4.floor(box);
    const bins = rounded(corner);
    const left = v128.shuffle<f32>(box, box, 0, 0, 0, 0);
    const bottom = v128.shuffle<f32>(box, box, 1, 1, 1, 1);
    const right = v128.shuffle<f32>(box, box, 2, 2, 2, 2);
    const top = v128.shuffle<f32>(box, box, 3, 3, 3, 3);
    const charge = f32x4.splat(load<f32>(shapes + SHAPE * node, SHAPE_CHARGE) * fullBin);
    let rowEdges = f32x4.add(v128.shuffle<f32>(corner, corner, 1, 1, 1, 1), f32x4(0, 1, 2, 3));
    // Blocks of four columns by three rows: one block holds nearly every standard cell, so the loops predict well.
    for (let row = i32x4.extract_lane(bins, 1); row <= i32x4.extract_lane(bins, 3); row += 3) {
      const tall = f32x4.mul(cover(rowEdges, bottom, top), charge);
      let edges = f32x4.add(v128.shuffle<f32>(corner, corner, 0, 0, 0, 0), f32x4(0, 1, 2, 3));
      for (let column = i32x4.extract_lane(bins, 0); column <= i32x4.extract_lane(bins, 2); column += 4) {
        const wide = cover(edges, left, right);
        const at = grid + <usize>row * rowBytes + WORD * <usize>column;
        addCharge(at, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 0, 0, 0, 0)));
        addCharge(at + rowBytes, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 1, 1, 1, 1)));
        addCharge(at + 2 * rowBytes, f32x4.mul(wide, v128.shuffle<f32>(tall, tall, 2, 2, 2, 2)));
        edges = f32x4.add(edges, f32x4.splat(4));
      }
      rowEdges = f32x4.add(rowEdges, f32x4.splat(3));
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
    const box = boxOf(position + PAIR * node, shapes + SHAPE * node, frame);
    const corner = f32x4.floor(box);
    const bins = rounded(corner);
    const left = v128.shuffle<f32>(box, box, 0, 0, 0, 0);
    const bottom = v128.shuffle<f32>(box, box, 1, 1, 1, 1);
    const right = v128.shuffle<f32>(box, box, 2, 2, 2, 2);
    const top = v128.shuffle<f32>(box, box, 3, 3, 3, 3);
    let pushX = f32x4.splat(0);
    let pushY = f32x4.splat(0);
    let rowEdges = f32x4.add(v128.shuffle<f32>(corner, corner, 1, 1, 1, 1), f32x4(0, 1, 2, 3));
    for (let row = i32x4.extract_lane(bins, 1); row <= i32x4.extract_lane(bins, 3); row += 3) {
      const tall = cover(rowEdges, bottom, top);
      let edges = f32x4.add(v128.shuffle<f32>(corner, corner, 0, 0, 0, 0), f32x4(0, 1, 2, 3));
      for (let column = i32x4.extract_lane(bins, 0); column <= i32x4.extract_lane(bins, 2); column += 4) {
        const wide = cover(edges, left, right);
        const at = <usize>row * rowBytes + WORD * <usize>column;
        pushX = f32x4.add(pushX, f32x4.mul(wide, blend(fieldX + at, rowBytes, tall)));
        pushY = f32x4.add(pushY, f32x4.mul(wide, blend(fieldY + at, rowBytes, tall)));
        edges = f32x4.add(edges, f32x4.splat(4));
      }
      rowEdges = f32x4.add(rowEdges, f32x4.splat(3));
    }
    const charge = load<f32>(shapes + SHAPE * node, SHAPE_CHARGE) * binArea;
    store<f32>(force + PAIR * node, sumLanes(pushX) * charge);
    store<f32>(force + PAIR * node, sumLanes(pushY) * charge, WORD);
  }
}
