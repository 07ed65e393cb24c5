import type { Design, RowLayout } from '@cellwright/model';
import type { Team } from '@cellwright/numeric';

/** Bytes in the records of assembly/records.ts, at most. A pin may bring a net of its own. */
const [STRIP, CELL, PIN, NET_PER_PIN] = [44, 48, 28, 112];
const MAX_CELLS_IN_MOVE = 16;
const TILE_WORDS = 16;
/** Along a side of a tile, as in assembly/density.ts. */
const MOST_BINS = 16;

/** Cuts the core into tiles, afresh for each round, and holds each thread's room for working on one. */
export class Tiles {
  count = 0;
  /** Tile t is made of the pieces from `start[t]`. A piece is a segment, a level, a first site and an end site. */
  readonly start: Int32Array;
  readonly pieces: Int32Array;
  /** The address of each thread's `Tile` record. */
  readonly scratch: Int32Array;
  private readonly left: number;
  private readonly width: number;
  private readonly levels: number;
  private readonly columns: number;
  private readonly bands: number;

  /**
   * Tiles are about `side` long each way, in design coordinates. With a `grain`, they are made of whole squares of
   * that many rows, and slide by whole squares.
   */
  constructor(
    team: Team,
    private readonly layout: RowLayout,
    side: number,
    private readonly grain = 0,
  ) {
    const { index } = layout;
    this.left = index.x0.reduce((least, x) => Math.min(least, x));
    const span = index.x1.reduce((most, x) => Math.max(most, x)) - this.left;
    const height = index.height.reduce((least, row) => Math.min(least, row));
    if (grain > 0) {
      this.levels = grain * Math.max(1, Math.round(side / (grain * height)));
      this.width = this.levels * height;
      this.columns = Math.ceil(span / this.width);
      this.bands = Math.ceil(index.levels / this.levels);
    } else {
      this.columns = Math.max(1, Math.round(span / side));
      this.bands = Math.max(1, Math.min(index.levels, Math.round((index.levels * height) / side)));
      this.width = span / this.columns;
      this.levels = Math.ceil(index.levels / this.bands);
    }
    this.start = team.ints((this.columns + 1) * (this.bands + 1) + 1);
    const pieces = index.sites.reduce(
      (sum, _, at) => sum + 2 + Math.ceil((index.x1[at] - index.x0[at]) / this.width),
      0,
    );
    this.pieces = team.ints(4 * pieces);
    this.scratch = team.ints(team.threads);
  }

  /** Makes each thread's room, for the nets of `design`. */
  reserveFor(team: Team, design: Design): void {
    for (let thread = 0; thread < team.threads; thread++) this.scratch[thread] = this.reserve(team, design);
  }

  /** `shiftX` and `shiftY`, in [0, 1), slide the cuts, so that no cell stays next to one. */
  cut(shiftX: number, shiftY: number): void {
    const { index } = this.layout;
    const left = this.left - (this.columns > 1 ? this.inGrains(shiftX) * this.width : 0);
    const bottom = this.bands > 1 ? -Math.floor(this.inGrains(shiftY) * this.levels + 1e-9) : 0;
    let pieces = 0;
    this.count = 0;
    for (let base = bottom; base < index.levels; base += this.levels) {
      const from = index.levelStart[Math.max(0, base)];
      const to = index.levelStart[Math.min(index.levels, base + this.levels)];
      for (let column = 0; column <= this.columns; column++) {
        for (let segment = from; segment < to; segment++) {
          const first = this.siteAt(segment, left + column * this.width);
          const end = this.siteAt(segment, left + (column + 1) * this.width);
          if (first < end) this.pieces.set([segment, index.level[segment] - base, first, end], 4 * pieces++);
        }
        if (pieces > this.start[this.count]) this.start[++this.count] = pieces;
      }
    }
  }

  private inGrains(shift: number): number {
    const steps = this.levels / this.grain;
    return this.grain > 0 ? Math.floor(shift * steps) / steps : shift;
  }

  private siteAt(segment: number, x: number): number {
    const { x0, siteWidth, sites } = this.layout.index;
    return Math.max(0, Math.min(sites[segment], Math.round((x - x0[segment]) / siteWidth[segment])));
  }

  /** Room for the largest tile that there could be. Pages that are never touched cost nothing. */
  private reserve(team: Team, design: Design): number {
    const { index, cells } = this.layout;
    const pieces = this.pieces.length / 4;
    const siteWidth = index.siteWidth.reduce((least, width) => Math.min(least, width));
    const sites = this.levels * Math.ceil(this.width / siteWidth + 2) + 2 * pieces + 2;
    const pinCounts = cells
      .map((cell) => design.cells.pinStart[cell + 1] - design.cells.pinStart[cell])
      .sort();
    const mostPins = (count: number): number =>
      pinCounts.subarray(-count).reduce((sum, pins) => sum + pins, 0);
    const sizes = [
      ...[4 * design.cells.count, 4 * design.nets.count, STRIP * pieces, 4 * (this.levels + 1), 4 * sites],
      ...[CELL * Math.min(sites, cells.length), PIN * mostPins(sites), NET_PER_PIN * mostPins(sites)],
      16 * MAX_CELLS_IN_MOVE,
      4 * MOST_BINS ** 2,
    ];
    const record = team.ints(TILE_WORDS);
    record.set(sizes.map((bytes) => team.ints(bytes / 4).byteOffset));
    return record.byteOffset;
  }
}
