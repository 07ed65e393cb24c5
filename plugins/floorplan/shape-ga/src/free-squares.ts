import type { Grid, Stencil } from './grid.js';

const WORD = 32;

/** The squares of a region as it fills: bit masks to find where a block fits, and sums to find its adjacency there. */
export class FreeSquares {
  /** For each power of two and each row, a bit for every square from which that many squares to the right are free. */
  private readonly free: Int32Array;
  /** The adjacency degrees of Equation 1, and their sums from the left of each row. Both have a margin of one square. */
  private readonly degree: Int32Array;
  private readonly sums: Int32Array;
  /** For each row, a bit for every square whose degree is not 0. */
  private readonly near: Int32Array;
  private readonly empty: readonly Int32Array[];
  private readonly words: number;
  private readonly levels: number;
  private readonly stride: number;

  constructor(private readonly grid: Grid) {
    const { columns, rows } = grid;
    const widest = grid.pieces.reduce(
      (most, { stencils }) => Math.max(most, ...stencils.map((one) => one.columns)),
      1,
    );
    this.words = Math.ceil(columns / WORD) + 1;
    this.levels = WORD - Math.clz32(Math.min(widest, Math.max(1, columns)));
    this.stride = columns + 3;
    this.free = new Int32Array(this.levels * rows * this.words);
    this.near = new Int32Array(rows * this.words);
    [this.degree, this.sums] = [0, 1].map(() => new Int32Array((rows + 2) * this.stride));
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        this.free[row * this.words + (column >> 5)] |= 1 << column;
        const across = 3 - Number(column === 0) - Number(column === columns - 1);
        const up = 3 - Number(row === 0) - Number(row === rows - 1);
        if (grid.walled && across * up < 9) this.addDegree(row, column, 9 - across * up);
      }
    }
    this.cover({ runs: grid.obstacles, rows }, 0, 0);
    this.empty = [this.free, this.degree, this.sums, this.near].map((array) => array.slice());
  }

  clear(): void {
    [this.free, this.degree, this.sums, this.near].forEach((array, index) => array.set(this.empty[index]));
  }

  /** Bit i says whether the stencil fits at column `32 * word + i` of the row, and touches something there. */
  places({ runs }: Stencil, row: number, word: number): number {
    const { free, near, words } = this;
    let fits = -1;
    let touches = 0;
    for (let run = 0; run < runs.length && fits !== 0; run += 3) {
      const level = 31 - Math.clz32(runs[run + 2]);
      const first = (level * this.grid.rows + row + runs[run]) * words + word;
      fits &=
        bitsAt(free, first, runs[run + 1]) &
        bitsAt(free, first, runs[run + 1] + runs[run + 2] - (1 << level));
    }
    for (let run = 0; run < runs.length && (fits & ~touches) !== 0; run += 3) {
      const first = (row + runs[run]) * words + word;
      const end = runs[run + 1] + runs[run + 2];
      // Whatever touches a run marks three squares of it in a row, or one of its ends.
      for (let column = runs[run + 1]; column < end; column += 3) touches |= bitsAt(near, first, column);
      touches |= bitsAt(near, first, end - 1);
    }
    return fits & touches;
  }

  /** The sum of the degrees of the squares that the stencil would cover. */
  adjacency({ runs }: Stencil, column: number, row: number): number {
    const { sums } = this;
    let total = 0;
    for (let run = 0; run < runs.length; run += 3) {
      const first = (row + runs[run] + 1) * this.stride + column + runs[run + 1] + 1;
      total += sums[first + runs[run + 2]] - sums[first];
    }
    return total;
  }

  cover({ runs, rows }: Pick<Stencil, 'runs' | 'rows'>, column: number, row: number): void {
    for (let run = 0; run < runs.length; run += 3) {
      const y = row + runs[run];
      const from = column + runs[run + 1];
      const to = from + runs[run + 2];
      for (let x = from; x < to; x++) this.free[y * this.words + (x >> 5)] &= ~(1 << x);
      for (let x = from - 1; x <= to; x++) {
        const beside = Math.min(to, x + 2) - Math.max(from, x - 1);
        for (let near = y - 1; near <= y + 1; near++) this.addDegree(near, x, beside);
      }
    }
    for (let y = Math.max(0, row - 1); y <= row + rows && y < this.grid.rows; y++) this.refresh(y, column);
  }

  private addDegree(row: number, column: number, amount: number): void {
    this.degree[(row + 1) * this.stride + column + 1] += amount;
    if (row >= 0 && row < this.grid.rows && column >= 0)
      this.near[row * this.words + (column >> 5)] |= 1 << column;
  }

  private refresh(row: number, fromColumn: number): void {
    const { free, sums, degree, words } = this;
    const first = (row + 1) * this.stride;
    for (let at = first + fromColumn; at < first + this.stride - 1; at++)
      sums[at + 1] = sums[at] + degree[at];
    for (let level = 1; level < this.levels; level++) {
      const shorter = ((level - 1) * this.grid.rows + row) * words;
      const half = 1 << (level - 1);
      for (let word = 0; word + (half >> 5) < words - 1; word++) {
        free[shorter + this.grid.rows * words + word] =
          free[shorter + word] & bitsAt(free, shorter + word, half);
      }
    }
  }
}

/** The 32 bits that start `offset` bits into word `first`. */
function bitsAt(bits: Int32Array, first: number, offset: number): number {
  const at = first + (offset >> 5);
  return (bits[at] >>> offset) | ((bits[at + 1] << 1) << ~offset);
}
