import type { BinSearch, Exchange } from '@cellwright/lattice';

/** A smaller share of the cost is a rounding error, and no gain. */
const LEAST_GAIN = 1e-11;

/** Steps that are made on trial. No cell moves twice in a chain, so no step can undo another. */
export class Chain {
  /** The cells that have moved, in order. */
  readonly cells: number[] = [];
  /** Where the last step's cells begin among them. */
  lastStep = 0;
  /** By cell: the bin that it left, or -1. */
  private readonly origin: Int32Array;
  /** x and y of the place that each of `cells` left. */
  private readonly places: number[] = [];
  private rise = 0;

  constructor(private readonly search: BinSearch) {
    this.origin = new Int32Array(search.netlist.cells).fill(-1);
  }

  has(cell: number): boolean {
    return this.origin[cell] >= 0;
  }

  extend(step: Exchange): void {
    const { xy } = this.search.objective;
    this.lastStep = this.cells.length;
    for (let at = 0; at < step.count; at++) {
      const cell = step.cells[at];
      this.cells.push(cell);
      this.places.push(xy[2 * cell], xy[2 * cell + 1]);
      this.origin[cell] = this.search.layout.binOf[cell];
    }
    this.rise += step.change();
    step.commit();
  }

  gains(): boolean {
    return this.rise < -LEAST_GAIN * Math.abs(this.search.objective.total);
  }

  keep(): void {
    for (const cell of this.cells) this.origin[cell] = -1;
    this.cells.length = 0;
    this.places.length = 0;
    this.rise = 0;
  }

  undo(): void {
    const { layout, objective } = this.search;
    this.cells.forEach((cell, at) => {
      objective.propose(cell, this.places[2 * at], this.places[2 * at + 1]);
      layout.move(cell, this.origin[cell]);
    });
    objective.change();
    objective.commit();
    this.keep();
  }
}
