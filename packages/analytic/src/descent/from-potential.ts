import { clamp } from '@cellwright/model';
import type { DensitySetup, Grid } from '@cellwright/numeric';
import type { DensityModel, Repulsion } from './parts.js';

/** Both hold a value for each bin, row by row from the bottom. `potential` still has the result of the last call. */
export type PotentialSolver = (surplus: Float64Array, potential: Float64Array) => void;

/** A density model in which cells slide down a potential, which is made from each bin's density less the mean. */
export function fromPotential(solverFor: (grid: Grid) => PotentialSolver): DensityModel {
  return { open: (setup) => new Landscape(setup, solverFor(setup.grid)) };
}

class Landscape implements Repulsion {
  private readonly density: Float64Array;
  private readonly potential: Float64Array;

  constructor(
    private readonly setup: DensitySetup,
    private readonly solve: PotentialSolver,
  ) {
    this.density = new Float64Array(setup.grid.columns * setup.grid.rows);
    this.potential = new Float64Array(this.density.length);
  }

  evaluate(position: Float32Array, force: Float32Array): number {
    const { density, potential } = this;
    const { grid, charges, background, target } = this.setup;
    const { columns, rows, binWidth, binHeight } = grid;
    const deposit = (from: number, to: number): void => {
      for (let node = from; node < to; node++) {
        const amount = charges.charge[node] / (binWidth * binHeight);
        this.forEachBin(
          position,
          node,
          (column, row, share) => (density[row * columns + column] += share * amount),
        );
      }
    };
    density.set(background);
    deposit(0, charges.cells);
    const excess = density.reduce((sum, value) => sum + Math.max(0, value - target), 0);
    deposit(charges.cells, charges.charge.length);

    const mean = density.reduce((sum, value) => sum + value, 0) / density.length;
    for (let bin = 0; bin < density.length; bin++) density[bin] -= mean;
    this.solve(density, potential);

    const at = (column: number, row: number): number =>
      potential[clamp(row, 0, rows - 1) * columns + clamp(column, 0, columns - 1)];
    for (let node = 0; node < charges.charge.length; node++) {
      let fallX = 0;
      let fallY = 0;
      this.forEachBin(position, node, (column, row, share) => {
        fallX += share * (at(column - 1, row) - at(column + 1, row));
        fallY += share * (at(column, row - 1) - at(column, row + 1));
      });
      force[2 * node] = (charges.charge[node] * fallX) / (2 * binWidth);
      force[2 * node + 1] = (charges.charge[node] * fallY) / (2 * binHeight);
    }
    return excess * binWidth * binHeight;
  }

  /** A small node is spread over more than a bin, so that its force changes smoothly as it moves. */
  private forEachBin(
    position: Float32Array,
    node: number,
    visit: (column: number, row: number, share: number) => void,
  ): void {
    const { grid, charges, smoothing = Math.SQRT2 } = this.setup;
    const wide = Math.min(grid.columns, Math.max(smoothing, charges.width[node] / grid.binWidth));
    const tall = Math.min(grid.rows, Math.max(smoothing, charges.height[node] / grid.binHeight));
    const left = clamp((position[2 * node] - grid.x) / grid.binWidth - wide / 2, 0, grid.columns - wide);
    const bottom = clamp((position[2 * node + 1] - grid.y) / grid.binHeight - tall / 2, 0, grid.rows - tall);
    for (let row = Math.floor(bottom); row < Math.min(grid.rows, bottom + tall); row++) {
      const high = Math.min(bottom + tall, row + 1) - Math.max(bottom, row);
      for (let column = Math.floor(left); column < Math.min(grid.columns, left + wide); column++)
        visit(
          column,
          row,
          (high * (Math.min(left + wide, column + 1) - Math.max(left, column))) / (wide * tall),
        );
    }
  }
}
