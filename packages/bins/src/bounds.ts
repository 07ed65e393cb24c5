import type { BinGrid } from './grid.js';

/** The length of cells in each bin, or in each row, and the bounds on it. */
export class Loads {
  readonly load: Float64Array;
  /** The sum of how far loads lie outside their bounds. */
  violation: number;

  constructor(
    readonly lower: Float64Array,
    readonly upper: Float64Array,
  ) {
    this.load = new Float64Array(lower.length);
    this.violation = lower.reduce((sum, least) => sum + least, 0);
  }

  /** How far the load would lie outside its bounds with `extra` added. */
  outside(index: number, extra = 0): number {
    const load = this.load[index] + extra;
    if (load > this.upper[index]) return load - this.upper[index];
    return load < this.lower[index] ? this.lower[index] - load : 0;
  }

  /** What may be added (`sign` 1) or taken (`sign` -1) before a bound is met; negative if it is already passed. */
  leeway(index: number, sign: number): number {
    return sign > 0 ? this.upper[index] - this.load[index] : this.load[index] - this.lower[index];
  }

  /** How far a change would carry a load past the bound that it heads for. */
  overshoot(index: number, change: number): number {
    return Math.max(0, Math.abs(change) - this.leeway(index, change));
  }

  /** What handing `length` from one to another would add to `violation`. */
  worsening(from: number, to: number, length: number): number {
    return this.outside(from, -length) - this.outside(from) + this.outside(to, length) - this.outside(to);
  }

  setBounds(index: number, lower: number, upper: number): void {
    this.violation -= this.outside(index);
    this.lower[index] = lower;
    this.upper[index] = upper;
    this.violation += this.outside(index);
  }

  add(index: number, length: number): void {
    this.violation += this.outside(index, length) - this.outside(index);
    this.load[index] += length;
  }
}

export interface Balance {
  /** The paper's ε and ζ: the shares by which a bin and a row may differ from their due. */
  readonly binSlack: number;
  readonly rowSlack: number;
  /** If given, the due is this share of the free sites, and there are no lower bounds. */
  readonly density?: number;
}

/** Conditions (1) and (2) of Hur and Oh, with each share in proportion to free sites. No row may overflow. */
export function boundsOf(
  grid: BinGrid,
  { binSlack, rowSlack, density }: Balance,
): { bins: Loads; rows: Loads } {
  const { capacity, columns, meanWidth } = grid;
  const fill = Math.max(grid.utilisation, density ?? 0);
  const rowCapacity = grid.centres[1].map((_, row) =>
    capacity.subarray(row * columns, (row + 1) * columns).reduce((sum, length) => sum + length, 0),
  );
  // Bounds less than a cell from the due could not be met by moving whole cells.
  const bound = (free: number, slack: number, sign: number): number =>
    Math.max(0, fill * free + sign * Math.max(slack * fill * free, Math.min(free, meanWidth)));
  const lower = (free: number, slack: number): number => (density === undefined ? bound(free, slack, -1) : 0);
  return {
    bins: new Loads(
      capacity.map((free) => lower(free, binSlack)),
      capacity.map((free) => bound(free, binSlack, 1)),
    ),
    rows: new Loads(
      rowCapacity.map((free) => lower(free, rowSlack)),
      rowCapacity.map((free) => Math.min(free, bound(free, rowSlack, 1))),
    ),
  };
}
