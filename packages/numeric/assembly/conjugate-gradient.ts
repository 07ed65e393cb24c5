import { chunkStart, PAIR, swapHalves, VECTOR, WORD } from './lanes';

// Vectors hold (x, y) pairs, and the two axes are separate systems that are solved side by side. A row of the
// matrix has an even number of entries, each the byte offset of a node and a pair of weights.

/** Stores the sums of the x lanes and of the y lanes. */
function storeAxisSums(at: usize, value: v128): void {
  v128.store64_lane(at, f32x4.add(value, swapHalves(value)), 0);
}

/** product = matrix × direction, and each chunk's share of direction · product. */
export function multiplySparse(
  chunk: usize,
  _thread: usize,
  chunkNodes: usize,
  nodes: usize,
  rowStart: usize,
  columns: usize,
  weights: usize,
  diagonal: usize,
  direction: usize,
  product: usize,
  chunkSums: usize,
): void {
  const end = chunkStart(chunk + 1, chunkNodes, nodes);
  let dot = f32x4.splat(0);
  for (let node = chunk * chunkNodes; node < end; node++) {
    const last = <usize>load<u32>(rowStart + WORD * node, WORD);
    let pulled = f32x4.splat(0);
    for (let entry = <usize>load<u32>(rowStart + WORD * node); entry < last; entry += 2) {
      const first = v128.load64_zero(direction + load<u32>(columns + WORD * entry));
      const both = v128.load64_lane(direction + load<u32>(columns + WORD * entry, WORD), first, 1);
      pulled = f32x4.add(pulled, f32x4.mul(both, v128.load(weights + PAIR * entry)));
    }
    const own = v128.load64_zero(direction + PAIR * node);
    const held = f32x4.mul(own, v128.load64_zero(diagonal + PAIR * node));
    const result = f32x4.sub(held, f32x4.add(pulled, swapHalves(pulled)));
    v128.store64_lane(product + PAIR * node, result, 0);
    dot = f32x4.add(dot, f32x4.mul(own, result));
  }
  storeAxisSums(chunkSums + PAIR * chunk, dot);
}

/** Goes a step along the direction, and sums each chunk's share of residual · residual / diagonal. */
export function stepConjugate(
  chunk: usize,
  _thread: usize,
  chunkNodes: usize,
  nodes: usize,
  stepX: f32,
  stepY: f32,
  direction: usize,
  product: usize,
  inverse: usize,
  solution: usize,
  residual: usize,
  chunkSums: usize,
): void {
  const end = chunkStart(chunk + 1, chunkNodes, nodes) * PAIR;
  const step = f32x4(stepX, stepY, stepX, stepY);
  let dot = f32x4.splat(0);
  for (let at = chunk * chunkNodes * PAIR; at < end; at += VECTOR) {
    v128.store(
      solution + at,
      f32x4.add(v128.load(solution + at), f32x4.mul(step, v128.load(direction + at))),
    );
    const left = f32x4.sub(v128.load(residual + at), f32x4.mul(step, v128.load(product + at)));
    v128.store(residual + at, left);
    dot = f32x4.add(dot, f32x4.mul(left, f32x4.mul(left, v128.load(inverse + at))));
  }
  storeAxisSums(chunkSums + PAIR * chunk, dot);
}

/** direction = residual / diagonal + keep × direction. */
export function turnConjugate(
  chunk: usize,
  _thread: usize,
  chunkNodes: usize,
  nodes: usize,
  keepX: f32,
  keepY: f32,
  residual: usize,
  inverse: usize,
  direction: usize,
): void {
  const end = chunkStart(chunk + 1, chunkNodes, nodes) * PAIR;
  const keep = f32x4(keepX, keepY, keepX, keepY);
  for (let at = chunk * chunkNodes * PAIR; at < end; at += VECTOR) {
    const scaled = f32x4.mul(v128.load(residual + at), v128.load(inverse + at));
    v128.store(direction + at, f32x4.add(scaled, f32x4.mul(keep, v128.load(direction + at))));
  }
}
