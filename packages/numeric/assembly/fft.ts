import { VECTOR, WORD } from './lanes';

// An element is eight floats. The FFT takes them as four complex numbers: four real parts, then four imaginary.
// So every lane works on a signal of its own, and no butterfly needs a shuffle.
export const ELEMENT: usize = 32;
/** Where an element's imaginary parts begin. */
export const IMAGINARY: usize = 16;

/** Stores (re + i im) times the complex number at `factor`, which is two floats. */
export function storeTimes(at: usize, re: v128, im: v128, factor: usize): void {
  const c = v128.load32_splat(factor);
  const s = v128.load32_splat(factor, WORD);
  v128.store(at, f32x4.sub(f32x4.mul(re, c), f32x4.mul(im, s)));
  v128.store(at, f32x4.add(f32x4.mul(re, s), f32x4.mul(im, c)), IMAGINARY);
}

export function storeElement(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, IMAGINARY);
}

// Each pass reads `radix` inputs `gap` bytes apart, and writes them `run` bytes apart (Stockham's ordering).

function radix4(from: usize, to: usize, gap: usize, run: usize, roots: usize): void {
  for (let group: usize = 0; group < gap; group += run) {
    const turn = group / 4;
    for (
      let at = from + group, out = to + 4 * group;
      at < from + group + run;
      at += ELEMENT, out += ELEMENT
    ) {
      const evenSumRe = f32x4.add(v128.load(at), v128.load(at + 2 * gap));
      const evenSumIm = f32x4.add(v128.load(at, IMAGINARY), v128.load(at + 2 * gap, IMAGINARY));
      const evenGapRe = f32x4.sub(v128.load(at), v128.load(at + 2 * gap));
      const evenGapIm = f32x4.sub(v128.load(at, IMAGINARY), v128.load(at + 2 * gap, IMAGINARY));
      const oddSumRe = f32x4.add(v128.load(at + gap), v128.load(at + 3 * gap));
      const oddSumIm = f32x4.add(v128.load(at + gap, IMAGINARY), v128.load(at + 3 * gap, IMAGINARY));
      const oddGapRe = f32x4.sub(v128.load(at + gap), v128.load(at + 3 * gap));
      const oddGapIm = f32x4.sub(v128.load(at + gap, IMAGINARY), v128.load(at + 3 * gap, IMAGINARY));
      storeElement(out, f32x4.add(evenSumRe, oddSumRe), f32x4.add(evenSumIm, oddSumIm));
      storeTimes(out + run, f32x4.add(evenGapRe, oddGapIm), f32x4.sub(evenGapIm, oddGapRe), roots + turn);
      storeTimes(
        out + 2 * run,
        f32x4.sub(evenSumRe, oddSumRe),
        f32x4.sub(evenSumIm, oddSumIm),
        roots + 2 * turn,
      );
      storeTimes(
        out + 3 * run,
        f32x4.sub(evenGapRe, oddGapIm),
        f32x4.add(evenGapIm, oddGapRe),
        roots + 3 * turn,
      );
    }
  }
}

function radix3(from: usize, to: usize, gap: usize, run: usize, roots: usize): void {
  const half = f32x4.splat(0.5);
  const sine = f32x4.splat(0.8660254);
  for (let group: usize = 0; group < gap; group += run) {
    const turn = group / 4;
    for (
      let at = from + group, out = to + 3 * group;
      at < from + group + run;
      at += ELEMENT, out += ELEMENT
    ) {
      const sumRe = f32x4.add(v128.load(at + gap), v128.load(at + 2 * gap));
      const sumIm = f32x4.add(v128.load(at + gap, IMAGINARY), v128.load(at + 2 * gap, IMAGINARY));
      const gapRe = f32x4.mul(sine, f32x4.sub(v128.load(at + gap), v128.load(at + 2 * gap)));
      const gapIm = f32x4.mul(
        sine,
        f32x4.sub(v128.load(at + gap, IMAGINARY), v128.load(at + 2 * gap, IMAGINARY)),
      );
      const midRe = f32x4.sub(v128.load(at), f32x4.mul(half, sumRe));
      const midIm = f32x4.sub(v128.load(at, IMAGINARY), f32x4.mul(half, sumIm));
      storeElement(out, f32x4.add(v128.load(at), sumRe), f32x4.add(v128.load(at, IMAGINARY), sumIm));
      storeTimes(out + run, f32x4.add(midRe, gapIm), f32x4.sub(midIm, gapRe), roots + turn);
      storeTimes(out + 2 * run, f32x4.sub(midRe, gapIm), f32x4.add(midIm, gapRe), roots + 2 * turn);
    }
  }
}

/** Only ever the last pass, where every root is 1. */
function radix2(from: usize, to: usize, gap: usize): void {
  for (let at: usize = 0; at < gap; at += VECTOR) {
    v128.store(to + at, f32x4.add(v128.load(from + at), v128.load(from + gap + at)));
    v128.store(to + gap + at, f32x4.sub(v128.load(from + at), v128.load(from + gap + at)));
  }
}

/**
 * The forward transform of `length` elements, a product of twos and threes. `roots` holds exp(-2πik / length).
 * The passes go back and forth between `data` and `spare`; the one that holds the result is returned.
 */
export function fft(data: usize, spare: usize, length: usize, roots: usize): usize {
  let from = data;
  let to = spare;
  for (let left = length, run = ELEMENT; left > 1;) {
    const radix: usize = left % 3 === 0 ? 3 : left % 4 === 0 ? 4 : 2;
    const gap = (length * ELEMENT) / radix;
    if (radix === 4) radix4(from, to, gap, run, roots);
    else if (radix === 3) radix3(from, to, gap, run, roots);
    else radix2(from, to, gap);
    left /= radix;
    run *= radix;
    const written = to;
    to = from;
    from = written;
  }
  return from;
}
