import { analyse, storeTransposed, synthesise } from './dct';
import { ELEMENT } from './fft';
import { VECTOR, WORD } from './lanes';

// The spectral Poisson solver in three steps. A chunk is a strip eight floats wide, and each thread's
// scratch space holds four strips: two for the FFT, and two for results on their way.

/** Step 1: cosine transform along y. The result is transposed, so that step 2 also runs down strips. */
export function analyseColumns(
  strip: usize,
  thread: usize,
  density: usize,
  rowBytes: usize,
  rows: usize,
  tables: usize,
  transposed: usize,
  columnBytes: usize,
  threadScratch: usize,
  scratchBytes: usize,
): void {
  const work = threadScratch + thread * scratchBytes;
  const result = work + 2 * ELEMENT * rows;
  analyse(density + ELEMENT * strip, rowBytes, result, rows, tables, work);
  storeTransposed(result, rows, transposed + 8 * strip * columnBytes, columnBytes);
}

/** Step 2: transform along x, turn each wave of density into its field, and transform back along x. */
export function solveRows(
  strip: usize,
  thread: usize,
  transposed: usize,
  columnBytes: usize,
  columns: usize,
  tables: usize,
  frequencyX: usize,
  frequencyY: usize,
  scale: f32,
  fieldX: usize,
  fieldY: usize,
  rowBytes: usize,
  threadScratch: usize,
  scratchBytes: usize,
): void {
  const work = threadScratch + thread * scratchBytes;
  const alongX = work + 2 * ELEMENT * columns;
  const alongY = alongX + ELEMENT * columns;
  analyse(transposed + ELEMENT * strip, columnBytes, alongX, columns, tables, work);
  for (let half: usize = 0; half < ELEMENT; half += VECTOR) {
    const v = v128.load(frequencyY + ELEMENT * strip + half);
    // A constant term counts half in a cosine series. The wave that is constant both ways has no field.
    const scaleY = v128.bitselect(f32x4.splat(scale / 2), f32x4.splat(scale), f32x4.eq(v, f32x4.splat(0)));
    for (let k: usize = 0; k < columns; k++) {
      const at = ELEMENT * k + half;
      const u = v128.load32_splat(frequencyX + WORD * k);
      const squared = f32x4.pmax(f32x4.add(f32x4.mul(u, u), f32x4.mul(v, v)), f32x4.splat(1e-20));
      const amplitude = f32x4.mul(v128.load(alongX + at), k ? scaleY : f32x4.mul(scaleY, f32x4.splat(0.5)));
      const potential = f32x4.div(amplitude, squared);
      v128.store(alongX + at, f32x4.mul(potential, u));
      v128.store(alongY + at, f32x4.mul(potential, v));
    }
  }
  synthesise(alongX, ELEMENT, alongX, ELEMENT, columns, true, tables, work);
  storeTransposed(alongX, columns, fieldX + 8 * strip * rowBytes, rowBytes);
  synthesise(alongY, ELEMENT, alongY, ELEMENT, columns, false, tables, work);
  storeTransposed(alongY, columns, fieldY + 8 * strip * rowBytes, rowBytes);
}

/** Step 3: transform back along y, in place. */
export function synthesiseColumns(
  strip: usize,
  thread: usize,
  fieldX: usize,
  fieldY: usize,
  rowBytes: usize,
  rows: usize,
  tables: usize,
  threadScratch: usize,
  scratchBytes: usize,
): void {
  const work = threadScratch + thread * scratchBytes;
  const x = fieldX + ELEMENT * strip;
  const y = fieldY + ELEMENT * strip;
  synthesise(x, rowBytes, x, rowBytes, rows, false, tables, work);
  synthesise(y, rowBytes, y, rowBytes, rows, true, tables, work);
}
