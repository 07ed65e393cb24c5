import type { BinnedCells } from '@cellwright/bins';
import { gridSize, PoissonSolver, Team } from '@cellwright/numeric';

/** A force points to a diagonal neighbour when its lesser part is more than this share of the greater: tan 22.5°. */
const DIAGONAL = Math.SQRT2 - 1;

/** The coarse grid. Each of its bins, here called a block, is a nearly square group of fine bins. */
export class ForceGrid {
  /** By block: its fine bins that have any free sites. */
  readonly bins: number[][];
  private readonly columns: number;
  private readonly rows: number;
  private readonly solver: PoissonSolver;

  constructor(
    private readonly cells: BinnedCells,
    cellsPerBlock: number,
  ) {
    const { grid } = cells;
    const side = Math.sqrt(cellsPerBlock * grid.meanWidth * grid.binHeight);
    const [width, height] = [grid.columns * grid.binWidth, grid.rows * grid.binHeight];
    this.columns = Math.min(grid.columns, Math.ceil(width / side));
    this.rows = Math.min(grid.rows, Math.ceil(height / side));
    this.bins = Array.from({ length: this.columns * this.rows }, (): number[] => []);
    grid.capacity.forEach((free, bin) => {
      const column = Math.floor((grid.columnOf(bin) * this.columns) / grid.columns);
      const row = Math.floor((grid.rowOf(bin) * this.rows) / grid.rows);
      if (free > 0) this.bins[row * this.columns + column].push(bin);
    });
    const [columns, rows] = [gridSize(3 * this.columns), gridSize(3 * this.rows)];
    const [binWidth, binHeight] = [width / side / columns, height / side / rows];
    this.solver = new PoissonSolver(new Team(), { x: 0, y: 0, binWidth, binHeight, columns, rows });
  }

  /** Cell length over free length; a block with no free sites is never a target. */
  density(block: number): number {
    let [load, free] = [0, 0];
    for (const bin of this.bins[block]) {
      load += this.cells.bins.load[bin];
      free += this.cells.grid.capacity[bin];
    }
    return free > 0 ? load / free : NaN;
  }

  population(block: number): number {
    const { first, next } = this.cells;
    let count = 0;
    for (const bin of this.bins[block]) for (let cell = first[bin]; cell >= 0; cell = next[cell]) count++;
    return count;
  }

  /** The fine bin of the block with the most (`sign` 1) or the least (`sign` -1) cell length beyond its free sites. */
  extremeBin(block: number, sign: number): number {
    const excess = (bin: number): number =>
      sign * (this.cells.bins.load[bin] - this.cells.grid.capacity[bin]);
    return this.bins[block].reduce((best, bin) => (excess(bin) > excess(best) ? bin : best));
  }

  /** For each block, the one of its eight neighbours that the spreading force points to. If that one has no free sites, the emptiest neighbour. */
  targets(): number[] {
    const { solver, columns, rows } = this;
    const fine = solver.grid;
    const densities = this.bins.map((bins, block) =>
      bins.length > 0 ? this.density(block) : this.cells.grid.utilisation,
    );
    const forces = new Float64Array(2 * densities.length);
    const forEachSample = (visit: (sample: number, block: number) => void): void => {
      for (let y = 0; y < fine.rows; y++) {
        const first = Math.floor(((y + 0.5) * rows) / fine.rows) * columns;
        for (let x = 0; x < fine.columns; x++)
          visit(y * solver.stride + x, first + Math.floor(((x + 0.5) * columns) / fine.columns));
      }
    };
    forEachSample((sample, block) => (solver.density[sample] = densities[block]));
    solver.solve();
    forEachSample((sample, block) => {
      forces[2 * block] += solver.fieldX[sample];
      forces[2 * block + 1] += solver.fieldY[sample];
    });
    return densities.map((_, block) => {
      const [x, y] = forces.subarray(2 * block, 2 * block + 2);
      const column = (block % columns) + (Math.abs(x) > DIAGONAL * Math.abs(y) ? Math.sign(x) : 0);
      const row = Math.floor(block / columns) + (Math.abs(y) > DIAGONAL * Math.abs(x) ? Math.sign(y) : 0);
      return this.isOpen(column, row) ? row * columns + column : this.emptiestAround(block);
    });
  }

  private isOpen(column: number, row: number): boolean {
    const inside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return inside && this.bins[row * this.columns + column].length > 0;
  }

  /** The block itself if no neighbour is emptier. */
  private emptiestAround(block: number): number {
    let emptiest = block;
    for (let step = 0; step < 9; step++) {
      const column = (block % this.columns) + (step % 3) - 1;
      const row = Math.floor(block / this.columns) + Math.floor(step / 3) - 1;
      const other = row * this.columns + column;
      if (this.isOpen(column, row) && this.density(other) < this.density(emptiest)) emptiest = other;
    }
    return emptiest;
  }
}
