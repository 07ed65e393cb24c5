import { tolerance } from '@cellwright/design';
import type { DensityLimit } from './density-limit.js';
import type { NetBoxes } from './net-boxes.js';
import type { RowLayout } from './row-layout.js';

/**
 * Several cells that move as one step, which keeps a `RowLayout` and its `NetBoxes` in agreement. The caller
 * sees to it that the cells' new sites are free once all of them have left their old ones.
 */
export class Moves {
  /** How many cells are in the step, and their new places in the order added. */
  count = 0;
  readonly cell: Int32Array;
  readonly segment: Int32Array;
  readonly site: Int32Array;
  readonly orientation: Uint8Array;
  /** How many cells all committed steps have moved. */
  committed = 0;
  /** A change smaller than this is rounding error. */
  readonly noise: number;

  private readonly included: Uint8Array;
  /** Cells reach `boxes` only when the change is asked for, so a step that is given up costs little. */
  private proposed = 0;

  constructor(
    private readonly layout: RowLayout,
    private readonly boxes: NetBoxes,
    private readonly limit?: DensityLimit,
  ) {
    const { cells, nets } = layout.design;
    this.cell = new Int32Array(cells.count);
    this.segment = new Int32Array(cells.count);
    this.site = new Int32Array(cells.count);
    this.orientation = new Uint8Array(cells.count);
    this.included = new Uint8Array(cells.count);
    const meanWeight = nets.weight.reduce((sum, weight) => sum + weight, 0) / Math.max(1, nets.count);
    this.noise = tolerance(layout.design) * meanWeight;
  }

  /** Name a cell once at most. */
  add(
    cell: number,
    segment: number,
    site: number,
    orientation = this.layout.orientationIn(segment, cell),
  ): void {
    const at = this.count++;
    this.cell[at] = cell;
    this.segment[at] = segment;
    this.site[at] = site;
    this.orientation[at] = orientation;
    this.included[cell] = 1;
  }

  has(cell: number): boolean {
    return this.included[cell] === 1;
  }

  /** The change in weighted wirelength; negative is better. Infinity for a step that would overfill a bin. */
  change(): number {
    if (this.limit) {
      const growth = this.book(this.limit, 1);
      this.book(this.limit, -1);
      if (!this.limit.allows(growth)) return Infinity;
    }
    this.propose();
    return this.boxes.change();
  }

  commit(): void {
    const { layout, cell, count } = this;
    this.propose();
    this.boxes.commit();
    if (this.limit) this.book(this.limit, 1);
    for (let at = 0; at < count; at++) layout.lift(cell[at]);
    for (let at = 0; at < count; at++)
      layout.drop(cell[at], this.segment[at], this.site[at], this.orientation[at]);
    this.committed += count;
    this.clear();
  }

  discard(): void {
    if (this.proposed > 0) this.boxes.discard();
    this.clear();
  }

  /** Commits the step if it shortens the wires, and discards it otherwise. */
  commitIfShorter(): boolean {
    const shorter = this.change() < -this.noise;
    if (shorter) this.commit();
    else this.discard();
    return shorter;
  }

  private book(limit: DensityLimit, way: number): number {
    let growth = 0;
    for (let at = 0; at < this.count; at++)
      growth += limit.book(this.cell[at], this.segment[at], this.site[at], way);
    return growth;
  }

  private propose(): void {
    const { layout } = this;
    for (; this.proposed < this.count; this.proposed++) {
      const cell = this.cell[this.proposed];
      const segment = this.segment[this.proposed];
      const x = layout.xAt(segment, cell, this.site[this.proposed]);
      this.boxes.propose(cell, x, layout.index.y[segment], this.orientation[this.proposed]);
    }
  }

  private clear(): void {
    for (let at = 0; at < this.count; at++) this.included[this.cell[at]] = 0;
    this.count = 0;
    this.proposed = 0;
  }
}
