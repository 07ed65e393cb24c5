// Sizes in bytes.
/** An f32 or an i32. */
export const WORD: usize = 4;
/** Two floats: x and y, or a complex number. */
export const PAIR: usize = 8;
export const VECTOR: usize = 16;

/** Adding 1.5 * 2^23 leaves a float's nearest integer in its low bits, which is far cheaper than converting. */
const ROUNDER: f32 = 12582912;

/** The nearest integers, for magnitudes below 2^22. */
export function rounded(value: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  return i32x4.sub(f32x4.add(value, rounder), rounder);
}

/** 2^t for t in [-100, 100], within 4e-6: a polynomial for the fraction, and the whole part put in the exponent. */
export function exp2(t: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  const whole = f32x4.add(t, rounder);
  const f = f32x4.sub(t, f32x4.sub(whole, rounder));
  let sum = f32x4.add(f32x4.mul(f, f32x4.splat(0.00957007)), f32x4.splat(0.05591786));
  sum = f32x4.add(f32x4.mul(f, sum), f32x4.splat(0.24024745));
  sum = f32x4.add(f32x4.mul(f, sum), f32x4.splat(0.69312181));
  sum = f32x4.add(f32x4.mul(f, sum), f32x4.splat(0.99999926));
  return i32x4.add(sum, i32x4.shl(whole, 23));
}

export function swapHalves(value: v128): v128 {
  return v128.shuffle<f32>(value, value, 2, 3, 0, 1);
}

export function sumLanes(value: v128): f32 {
  const pairs = f32x4.add(value, swapHalves(value));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function clampLanes(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmax(low, f32x4.pmin(high, value));
}

/** Where a chunk starts when `count` items are dealt out `size` at a time. */
export function chunkStart(chunk: usize, size: usize, count: usize): usize {
  return min(chunk * size, count);
}

/** Adds up and clears `count` vectors of integers that lie `step` bytes apart. The sum is in floats. */
export function drain(first: usize, step: usize, count: usize): v128 {
  let sum = i32x4.splat(0);
  for (let at = first; at < first + count * step; at += step) {
    sum = i32x4.add(sum, v128.load(at));
    v128.store(at, i32x4.splat(0));
  }
  return f32x4.convert_i32x4_s(sum);
}
