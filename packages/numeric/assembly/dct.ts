import { ELEMENT, fft, IMAGINARY, storeElement, storeTimes } from './fft';
import { PAIR, VECTOR, WORD } from './lanes';

// Cosine and sine transforms of eight real signals at once, by one FFT of the same length (Makhoul, 1980).
// The transforms are linear, so signals in the real and the imaginary lanes never mix.
// `tables` holds exp(-2πik / n), then exp(iπk / 2n) / 2, for k below n. `work` has room for 2n elements.
// Input and output elements lie `fromStep` and `toStep` bytes apart, and may be the same memory.

/** Where sample i goes so that a cosine transform becomes an FFT: even ones forwards, then odd ones backwards. */
function folded(i: usize, n: usize): usize {
  return i & 1 ? n - 1 - (i >> 1) : i >> 1;
}

/** to[k] = Σ from[i] cos(πk(i + ½) / n). */
export function analyse(from: usize, fromStep: usize, to: usize, n: usize, tables: usize, work: usize): void {
  for (let i: usize = 0, at = from; i < n; i++, at += fromStep) {
    storeElement(work + ELEMENT * folded(i, n), v128.load(at), v128.load(at, IMAGINARY));
  }
  const spectrum = fft(work, work + ELEMENT * n, n, tables);
  for (let k: usize = 0; k < n; k++) {
    const own = spectrum + ELEMENT * k;
    const mirror = spectrum + ELEMENT * (k ? n - k : 0);
    const c = v128.load32_splat(tables + PAIR * (n + k));
    const s = v128.load32_splat(tables + PAIR * (n + k), WORD);
    const sumRe = f32x4.add(v128.load(own), v128.load(mirror));
    const sumIm = f32x4.add(v128.load(own, IMAGINARY), v128.load(mirror, IMAGINARY));
    const gapRe = f32x4.sub(v128.load(own), v128.load(mirror));
    const gapIm = f32x4.sub(v128.load(own, IMAGINARY), v128.load(mirror, IMAGINARY));
    const re = f32x4.add(f32x4.mul(c, sumRe), f32x4.mul(s, gapIm));
    const im = f32x4.sub(f32x4.mul(c, sumIm), f32x4.mul(s, gapRe));
    storeElement(to + ELEMENT * k, re, im);
  }
}

/**
 * to[i] = Σ from[k] cos(πk(i + ½) / n), or the same with sines. A sine series is the cosine series of the
 * reversed coefficients with every second sample negated.
 */
export function synthesise(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  n: usize,
  sines: bool,
  tables: usize,
  work: usize,
): void {
  const zero = f32x4.splat(0);
  storeElement(work, sines ? zero : v128.load(from), sines ? zero : v128.load(from, IMAGINARY));
  for (let k: usize = 1; k < n; k++) {
    const own = from + fromStep * (sines ? n - k : k);
    const mirror = from + fromStep * (sines ? k : n - k);
    const re = f32x4.add(v128.load(own), v128.load(mirror, IMAGINARY));
    const im = f32x4.sub(v128.load(own, IMAGINARY), v128.load(mirror));
    // Stored in reverse, which makes the forward FFT an inverse one.
    storeTimes(work + ELEMENT * (n - k), re, im, tables + PAIR * (n + k));
  }
  const samples = fft(work, work + ELEMENT * n, n, tables);
  const oddSign = f32x4.splat(sines ? -1 : 1);
  for (let i: usize = 0; i < n; i += 2) {
    const even = samples + ELEMENT * folded(i, n);
    const odd = samples + ELEMENT * folded(i + 1, n);
    storeElement(to + toStep * i, v128.load(even), v128.load(even, IMAGINARY));
    storeElement(
      to + toStep * (i + 1),
      f32x4.mul(v128.load(odd), oddSign),
      f32x4.mul(v128.load(odd, IMAGINARY), oddSign),
    );
  }
}

/** Writes n elements as eight rows of n floats, `rowBytes` apart. */
export function storeTransposed(from: usize, n: usize, to: usize, rowBytes: usize): void {
  for (let half: usize = 0; half < 2; half++) {
    for (let i: usize = 0; i < n; i += 4) {
      const at = from + ELEMENT * i + VECTOR * half;
      const lowAb = v128.shuffle<f32>(v128.load(at), v128.load(at, ELEMENT), 0, 4, 1, 5);
      const highAb = v128.shuffle<f32>(v128.load(at), v128.load(at, ELEMENT), 2, 6, 3, 7);
      const lowCd = v128.shuffle<f32>(v128.load(at, 2 * ELEMENT), v128.load(at, 3 * ELEMENT), 0, 4, 1, 5);
      const highCd = v128.shuffle<f32>(v128.load(at, 2 * ELEMENT), v128.load(at, 3 * ELEMENT), 2, 6, 3, 7);
      const out = to + 4 * half * rowBytes + WORD * i;
      v128.store(out, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
      v128.store(out + rowBytes, v128.shuffle<f64>(lowAb, lowCd, 1, 3));
      v128.store(out + 2 * rowBytes, v128.shuffle<f64>(highAb, highCd, 0, 2));
      v128.store(out + 3 * rowBytes, v128.shuffle<f64>(highAb, highCd, 1, 3));
    }
  }
}
