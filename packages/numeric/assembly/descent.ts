import { chunkStart, clampLanes, sumLanes, VECTOR, WORD } from './lanes';

/** One step of Nesterov's method: down the gradient from the lookahead point, then ahead by the momentum. */
export function advance(
  chunk: usize,
  _thread: usize,
  chunkBytes: usize,
  bytes: usize,
  solution: usize,
  lookahead: usize,
  gradient: usize,
  low: usize,
  high: usize,
  step: f32,
  momentum: f32,
  nextSolution: usize,
  nextLookahead: usize,
): void {
  const end = chunkStart(chunk + 1, chunkBytes, bytes);
  for (let at = chunk * chunkBytes; at < end; at += VECTOR) {
    const least = v128.load(low + at);
    const most = v128.load(high + at);
    const descended = f32x4.sub(
      v128.load(lookahead + at),
      f32x4.mul(v128.load(gradient + at), f32x4.splat(step)),
    );
    const next = clampLanes(descended, least, most);
    const ahead = f32x4.add(
      next,
      f32x4.mul(f32x4.sub(next, v128.load(solution + at)), f32x4.splat(momentum)),
    );
    v128.store(nextSolution + at, next);
    v128.store(nextLookahead + at, clampLanes(ahead, least, most));
  }
}

/**
 * gradient = (pull - penalty * push) / (stiffness * pins + penalty * charge). Also sums, for each chunk, the
 * squared change of the point and of the gradient since the last step, whose ratio gives the next step's length.
 */
export function precondition(
  chunk: usize,
  _thread: usize,
  chunkBytes: usize,
  bytes: usize,
  pull: usize,
  push: usize,
  pins: usize,
  charge: usize,
  stiffness: f32,
  penalty: f32,
  point: usize,
  lastPoint: usize,
  lastGradient: usize,
  gradient: usize,
  chunkMoved: usize,
  chunkTurned: usize,
): void {
  const end = chunkStart(chunk + 1, chunkBytes, bytes);
  const weight = f32x4.splat(penalty);
  let moved = f32x4.splat(0);
  let turned = f32x4.splat(0);
  for (let at = chunk * chunkBytes; at < end; at += VECTOR) {
    const slope = f32x4.sub(v128.load(pull + at), f32x4.mul(weight, v128.load(push + at)));
    const ofWires = f32x4.mul(f32x4.splat(stiffness), v128.load(pins + at));
    const curvature = f32x4.add(ofWires, f32x4.mul(weight, v128.load(charge + at)));
    const scaled = f32x4.div(slope, f32x4.pmax(curvature, f32x4.splat(1e-30)));
    const move = f32x4.sub(v128.load(point + at), v128.load(lastPoint + at));
    const turn = f32x4.sub(scaled, v128.load(lastGradient + at));
    v128.store(gradient + at, scaled);
    moved = f32x4.add(moved, f32x4.mul(move, move));
    turned = f32x4.add(turned, f32x4.mul(turn, turn));
  }
  store<f32>(chunkMoved + WORD * chunk, sumLanes(moved));
  store<f32>(chunkTurned + WORD * chunk, sumLanes(turned));
}
