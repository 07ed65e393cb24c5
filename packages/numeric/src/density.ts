import { PoissonSolver } from './poisson.js';
import type { Grid } from './poisson.js';
import { sum, VECTOR_CHUNK } from './team.js';
import type { Team } from './team.js';

/** Boxes that carry charge: first the cells, then any fillers. */
export interface Charges {
  readonly width: ArrayLike<number>;
  readonly height: ArrayLike<number>;
  /** As an area. */
  readonly charge: ArrayLike<number>;
  /** How many are cells. Fillers push like cells, but do not count towards overflow. */
  readonly cells: number;
}

export interface DensitySetup {
  readonly grid: Grid;
  readonly charges: Charges;
  /** The density that each bin has before any cell, row by row from the bottom. */
  readonly background: ArrayLike<number>;
  /** The density above which a bin overflows. */
  readonly target: number;
  /** Smaller boxes are spread thinly over this many bins each way, so that their force is continuous. */
  readonly smoothing?: number;
}

const NODES_PER_CHUNK = 2048;
/** The kernels' constant vectors: the way from a centre to each side, and the edges of four bins in a row. */
const OUTWARDS = [-1, -1, 1, 1];
const LOW_EDGES = [0, 1, 2, 3];
const HIGH_EDGES = [1, 2, 3, 4];

/** The electrostatic model of ePlace: cells are charges, and their field pushes them to even density. */
export class DensityField {
  readonly solver: PoissonSolver;
  private readonly shapes: Float32Array;
  private readonly frame: Float32Array;
  private readonly background: Float32Array;
  private readonly grids: Int32Array;
  private readonly chunkExcess: Float32Array;
  private readonly cells: number;
  private readonly nodes: number;
  private readonly target: number;
  private readonly binArea: number;
  /** A bin at density 1 in fixed point: as fine as it can be while all the charge still fits in one bin. */
  private readonly fullBin: number;

  constructor(
    private readonly team: Team,
    { grid, charges, background, target, smoothing = Math.SQRT2 }: DensitySetup,
  ) {
    this.solver = new PoissonSolver(team, grid);
    const { density, stride } = this.solver;
    this.cells = charges.cells;
    this.nodes = charges.charge.length;
    this.target = target;
    this.binArea = grid.binWidth * grid.binHeight;
    this.grids = team.ints(team.threads * density.length);
    this.chunkExcess = team.floats(Math.ceil(density.byteLength / VECTOR_CHUNK));
    this.background = team.floats(density.length);
    for (let bin = 0; bin < grid.columns * grid.rows; bin++) {
      this.background[Math.floor(bin / grid.columns) * stride + (bin % grid.columns)] = background[bin];
    }
    const pairs = [
      [grid.x, grid.y],
      [1 / grid.binWidth, 1 / grid.binHeight],
      [grid.columns, grid.rows],
    ];
    const frame = [...pairs.flatMap((pair) => [...pair, ...pair]), ...OUTWARDS, ...LOW_EDGES, ...HIGH_EDGES];
    this.frame = team.floats(frame.length);
    this.frame.set(frame);

    this.shapes = team.floats(4 * this.nodes);
    let [most, densest] = [0, 1];
    for (let node = 0; node < this.nodes; node++) {
      const wide = Math.min(grid.columns, Math.max(smoothing, charges.width[node] / grid.binWidth));
      const tall = Math.min(grid.rows, Math.max(smoothing, charges.height[node] / grid.binHeight));
      const perBin = charges.charge[node] / this.binArea / (wide * tall);
      this.shapes[4 * node] = wide / 2;
      this.shapes[4 * node + 1] = tall / 2;
      this.shapes[4 * node + 2] = perBin;
      most += perBin;
      densest = Math.max(densest, perBin);
    }
    this.fullBin = Math.min(2 ** 21 / densest, 2 ** 30 / most);
  }

  /**
   * Writes the force on each node into `force`, and returns the cell area that lies above the target density.
   * Both are team arrays of (x, y) pairs, and positions are centres.
   */
  evaluate(position: Float32Array, force: Float32Array): number {
    const { team, solver, cells, nodes } = this;
    const excess = this.deposit(position, { from: 0, to: cells }, this.background);
    if (nodes > cells) this.deposit(position, { from: cells, to: nodes }, solver.density);
    solver.solve();
    team.run('gatherField', Math.ceil(nodes / NODES_PER_CHUNK), [
      ...[NODES_PER_CHUNK, nodes, position, this.shapes, this.frame],
      ...[solver.fieldX, solver.fieldY, 4 * solver.stride, this.binArea, force],
    ]);
    return excess * this.binArea;
  }

  /** Sets the density to `base` plus a range of the nodes. Returns the sum of its excess over the target. */
  private deposit(
    position: Float32Array,
    { from, to }: { from: number; to: number },
    base: Float32Array,
  ): number {
    const { team, grids, fullBin } = this;
    const { density, stride } = this.solver;
    team.run('scatterCharge', Math.ceil((to - from) / NODES_PER_CHUNK), [
      ...[
        NODES_PER_CHUNK,
        to - from,
        position.subarray(2 * from),
        this.shapes.subarray(4 * from),
        this.frame,
      ],
      ...[grids, density.byteLength, 4 * stride, fullBin],
    ]);
    team.run('mergeCharge', this.chunkExcess.length, [
      ...[VECTOR_CHUNK, grids, density.byteLength, team.threads, fullBin],
      ...[base, this.target, density, this.chunkExcess],
    ]);
    return sum(this.chunkExcess);
  }
}
