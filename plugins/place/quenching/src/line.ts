import type { Subgroup } from './subgroup.js';

/** One row or one column of a subgroup: items, and as many slots at rising places. */
export class Line {
  /** 0 along x, 1 along y. */
  axis = 0;
  count = 0;
  readonly items: Int32Array;
  readonly places: Float64Array;

  constructor(most: number) {
    this.items = new Int32Array(most);
    this.places = new Float64Array(most);
  }

  begin(axis: number): void {
    this.axis = axis;
    this.count = 0;
  }

  add(item: number, place: number): void {
    this.items[this.count] = item;
    this.places[this.count++] = place;
  }
}

/** A method's answer to the subproblem. Items that it has no reason to part keep their order, unless ties are random. */
export interface Rearranger {
  /** Called first. It may exchange items among the subgroup's slots. */
  prepare?(subgroup: Subgroup): void;
  /** Puts `line.items` in their new order. Called for each row, and then for each column. */
  reorder?(line: Line, subgroup: Subgroup): void;
}
