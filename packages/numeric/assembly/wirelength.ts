import { chunkStart, drain, exp2, rounded, sumLanes, swapHalves, VECTOR, WORD } from './lanes';

/** A pin is its node's byte offset (i32), then its x and y offsets from the node (f32). */
const PIN: usize = 12;
const PIN_OFFSET: usize = 4;
/** A pin's scratch space is three vectors. */
const TERMS: usize = 48;
const SECOND: usize = 16;
const THIRD: usize = 32;
/** The most powers of two between the e of a net's two ends. Beyond it their ratio would be subnormal, and slow. */
const LONGEST: f32 = 120;
const LOG2_E: f32 = 1.44269504;
const LN_2: f32 = 0.69314718;

function pinPosition(pin: usize, position: usize): v128 {
  return f32x4.add(v128.load64_splat(position + load<usize>(pin)), v128.load64_splat(pin, PIN_OFFSET));
}

/** Adds lanes 0 and 1 to the gradient of the pin's node. */
function accumulate(pin: usize, sums: usize, amount: v128): void {
  const slot = sums + load<usize>(pin);
  v128.store64_lane(slot, i32x4.add(v128.load64_zero(slot), amount), 0);
}

/**
 * One net of any degree. The lanes hold (x, y, -x, -y), so one smooth maximum gives all four sides of the
 * net's box. With u = (s - max) / gamma and e = exp(u), its slope at a pin is e / Σe * (1 + u - Σue / Σe).
 */
function anyNet(
  first: usize,
  end: usize,
  position: usize,
  sums: usize,
  scratch: usize,
  rate: v128,
  weight: v128,
): v128 {
  const signs = f32x4(1, 1, -1, -1);
  let sides = f32x4.splat(-Infinity);
  for (let pin = first, at = scratch; pin < end; pin += PIN, at += TERMS) {
    const s = f32x4.mul(pinPosition(pin, position), signs);
    v128.store(at, s);
    sides = f32x4.pmax(sides, s);
  }
  let total = f32x4.splat(0);
  let moment = f32x4.splat(0);
  for (let pin = first, at = scratch; pin < end; pin += PIN, at += TERMS) {
    const t = f32x4.pmax(f32x4.mul(f32x4.sub(v128.load(at), sides), rate), f32x4.splat(-40));
    const e = exp2(t);
    const ue = f32x4.mul(f32x4.mul(t, f32x4.splat(LN_2)), e);
    v128.store(at, e);
    v128.store(at, ue, SECOND);
    total = f32x4.add(total, e);
    moment = f32x4.add(moment, ue);
  }
  const inverse = f32x4.div(f32x4.splat(1), total);
  const base = f32x4.sub(f32x4.splat(1), f32x4.mul(moment, inverse));
  const scale = f32x4.mul(inverse, weight);
  for (let pin = first, at = scratch; pin < end; pin += PIN, at += TERMS) {
    const slope = f32x4.mul(f32x4.add(f32x4.mul(v128.load(at), base), v128.load(at, SECOND)), scale);
    accumulate(pin, sums, rounded(f32x4.sub(slope, swapHalves(slope))));
  }
  return sides;
}

/** Two pins' places, as (x, y, x, y). */
function twoPositions(first: usize, second: usize, position: usize): v128 {
  const nodes = v128.load64_lane(
    position + load<usize>(second),
    v128.load64_zero(position + load<usize>(first)),
    1,
  );
  return f32x4.add(nodes, v128.load64_lane(second + PIN_OFFSET, v128.load64_zero(first, PIN_OFFSET), 1));
}

/**
 * Two nets of one degree, whose pins lie `gap` bytes apart, with half the exponentials of `anyNet`: measured
 * from the middle of a net, a pin's e for the low side is the inverse of that for the high side. Returns the nets'
 * widths and heights. If they are too long for single precision to hold e, it does nothing and returns -1.
 */
function twoLikeNets(
  first: usize,
  gap: usize,
  position: usize,
  sums: usize,
  scratch: usize,
  rate: v128,
  weights: v128,
): v128 {
  const end = first + gap;
  let high = twoPositions(first, end, position);
  let low = high;
  v128.store(scratch, high);
  for (let pin = first + PIN, at = scratch + TERMS; pin < end; pin += PIN, at += TERMS) {
    const place = twoPositions(pin, pin + gap, position);
    v128.store(at, place);
    high = f32x4.pmax(high, place);
    low = f32x4.pmin(low, place);
  }
  const length = f32x4.sub(high, low);
  if (v128.any_true(f32x4.gt(f32x4.mul(length, rate), f32x4.splat(LONGEST)))) return f32x4.splat(-1);

  const one = f32x4.splat(1);
  const middle = f32x4.mul(f32x4.add(high, low), f32x4.splat(0.5));
  let highTotal = f32x4.splat(0);
  let highMoment = highTotal;
  let lowTotal = highTotal;
  let lowMoment = highTotal;
  for (let pin = first, at = scratch; pin < end; pin += PIN, at += TERMS) {
    const t = f32x4.mul(f32x4.sub(v128.load(at), middle), rate);
    const e = exp2(t);
    const inverse = f32x4.div(one, e);
    v128.store(at, t);
    v128.store(at, e, SECOND);
    v128.store(at, inverse, THIRD);
    highTotal = f32x4.add(highTotal, e);
    highMoment = f32x4.add(highMoment, f32x4.mul(t, e));
    lowTotal = f32x4.add(lowTotal, inverse);
    lowMoment = f32x4.add(lowMoment, f32x4.mul(t, inverse));
  }
  const scale = f32x4.mul(weights, f32x4.splat(LN_2));
  const highScale = f32x4.div(scale, highTotal);
  const lowScale = f32x4.div(scale, lowTotal);
  const highBase = f32x4.sub(f32x4.splat(LOG2_E), f32x4.div(highMoment, highTotal));
  const lowBase = f32x4.add(f32x4.splat(LOG2_E), f32x4.div(lowMoment, lowTotal));
  for (let pin = first, at = scratch; pin < end; pin += PIN, at += TERMS) {
    const t = v128.load(at);
    const up = f32x4.mul(f32x4.mul(v128.load(at, SECOND), highScale), f32x4.add(highBase, t));
    const down = f32x4.mul(f32x4.mul(v128.load(at, THIRD), lowScale), f32x4.sub(lowBase, t));
    const slope = rounded(f32x4.sub(up, down));
    accumulate(pin, sums, slope);
    accumulate(pin + gap, sums, swapHalves(slope));
  }
  return length;
}

/**
 * Two nets of two pins each, in closed form: with a = |d| / gamma and e = exp(-a), the slope is
 * (1 - e² + 2ae) / (1 + e)². Most nets are such, and this takes a quarter of the exponentials.
 */
function twoShortNets(pin: usize, position: usize, sums: usize, rate: v128, weights: v128): v128 {
  const one = f32x4.splat(1);
  const difference = f32x4.sub(
    twoPositions(pin, pin + 2 * PIN, position),
    twoPositions(pin + PIN, pin + 3 * PIN, position),
  );
  const length = f32x4.abs(difference);
  const t = f32x4.pmin(f32x4.mul(length, rate), f32x4.splat(40));
  const e = exp2(f32x4.neg(t));
  const above = f32x4.add(one, f32x4.mul(e, f32x4.sub(f32x4.mul(t, f32x4.splat(2 * LN_2)), e)));
  const below = f32x4.mul(f32x4.add(one, e), f32x4.add(one, e));
  const sign = v128.xor(difference, length);
  const slope = rounded(v128.xor(f32x4.div(f32x4.mul(above, weights), below), sign));
  accumulate(pin, sums, slope);
  accumulate(pin + PIN, sums, i32x4.neg(slope));
  accumulate(pin + 2 * PIN, sums, swapHalves(slope));
  accumulate(pin + 3 * PIN, sums, i32x4.neg(swapHalves(slope)));
  return length;
}

function twoWeights(first: usize): v128 {
  const pair = v128.load64_zero(first);
  return v128.shuffle<f32>(pair, pair, 0, 0, 1, 1);
}

/**
 * The weighted-average wirelength gradient of one chunk of nets, added to the thread's own fixed-point sums.
 * Integer addition is exact in any order, which keeps the result the same on any number of threads.
 */
export function wirelengthGradient(
  chunk: usize,
  thread: usize,
  chunkNets: usize,
  netStart: usize,
  netWeight: usize,
  pins: usize,
  position: usize,
  threadSums: usize,
  sumBytes: usize,
  threadScratch: usize,
  scratchBytes: usize,
  gamma: f32,
  chunkLength: usize,
): void {
  const sums = threadSums + thread * sumBytes;
  const scratch = threadScratch + thread * scratchBytes;
  const rate = f32x4.splat(LOG2_E / gamma);
  const last = load<usize>(chunkNets + WORD * chunk, WORD);
  let length = f32x4.splat(0);
  let net = load<usize>(chunkNets + WORD * chunk);
  for (; net + 1 < last; net += 2) {
    const first = load<usize>(netStart + WORD * net);
    if (load<usize>(netStart + WORD * net, 2 * WORD) - first !== 4) break;
    const weights = twoWeights(netWeight + WORD * net);
    length = f32x4.add(length, twoShortNets(pins + PIN * first, position, sums, rate, weights));
  }
  for (; net < last; net++) {
    const first = pins + PIN * load<usize>(netStart + WORD * net);
    const end = pins + PIN * load<usize>(netStart + WORD * net, WORD);
    if (net + 1 < last && pins + PIN * load<usize>(netStart + WORD * net, 2 * WORD) - end === end - first) {
      const spans = twoLikeNets(
        first,
        end - first,
        position,
        sums,
        scratch,
        rate,
        twoWeights(netWeight + WORD * net),
      );
      if (f32x4.extract_lane(spans, 0) >= 0) {
        length = f32x4.add(length, spans);
        net++;
        continue;
      }
    }
    const sides = anyNet(
      first,
      end,
      position,
      sums,
      scratch,
      rate,
      v128.load32_splat(netWeight + WORD * net),
    );
    length = f32x4.add(length, f32x4.mul(f32x4.add(sides, swapHalves(sides)), f32x4.splat(0.5)));
  }
  store<f32>(chunkLength + WORD * chunk, sumLanes(length));
}

/** Adds up the threads' sums as floats, and clears them for the next call. */
export function collectGradient(
  chunk: usize,
  _thread: usize,
  chunkBytes: usize,
  threadSums: usize,
  sumBytes: usize,
  threads: usize,
  unit: f32,
  gradient: usize,
): void {
  const end = chunkStart(chunk + 1, chunkBytes, sumBytes);
  for (let at = chunk * chunkBytes; at < end; at += VECTOR) {
    const sum = drain(threadSums + at, sumBytes, threads);
    v128.store(gradient + at, f32x4.mul(sum, f32x4.splat(unit)));
  }
}
