import type { FreeRows } from '@cellwright/model';
import { Grid } from './grid.js';
import type { Netlist } from './netlist.js';
import { seatCells } from './seating.js';

export interface BinSettings {
  /** How many cells of mean size a bin holds. By default one if all are the same size, and otherwise a few. */
  readonly cellsPerBin?: number;
  /** How much fuller than the mean, as a share of its capacity, a bin may always become. */
  readonly tolerance: number;
  /** With `even`, a bin's fill may leave the mean by no more than `tolerance`, either way, and one that has must not go further. */
  readonly fill?: 'capacity' | 'even';
  /** Lets cells stay where they are in their bins, unless the start is too piled up or the bins are single slots. */
  readonly keepPlaces?: boolean;
}

const USUAL_CELLS_PER_BIN = 8;
/** Bins grow in a nearly empty core, so that their number follows the cells'. */
const MOST_BINS_PER_CELL = 16;

/** A start is piled up if more than this share of the cells lies above what their bins hold with one cell to spare. */
const PILED = 0.1;
/** Points over a cell's box that stand for its area. */
const OVERHANG_SAMPLES = 16;

/** Which cells are in which bin, and how full that leaves it. */
export class BinLayout {
  readonly grid: Grid;
  readonly binOf: Int32Array;
  readonly members: number[][];
  /** What each cell takes of a bin: its size, but no more than a whole bin, or it could never move. */
  readonly size: Float64Array;
  /** By bin: the length that it can still take. Negative in a bin that is overfull. */
  readonly room: Float64Array;
  /** Lengths below this are rounding errors. */
  readonly slack: number;
  /** Whether cells stand at their true places, and not at the centres of their bins. */
  readonly keepsPlaces: boolean;
  /** With even fill, by bin: the `room` that it has at the mean fill, and how far from that it may be. */
  private readonly even?: { readonly room: Float64Array; readonly leeway: Float64Array };

  constructor(netlist: Netlist, rows: FreeRows, xy: Float64Array, settings: BinSettings) {
    const { cells, meanSize, uniform } = netlist;
    const fewest = Math.ceil(rows.totalLength / (meanSize * MOST_BINS_PER_CELL * (cells + 16)));
    const length = meanSize * Math.max(fewest, settings.cellsPerBin ?? (uniform ? 1 : USUAL_CELLS_PER_BIN));
    const rowsPerBin = Math.max(1, Math.min(rows.count, Math.floor(Math.sqrt(length / rows.height))));
    this.grid = new Grid(rows, length / rowsPerBin, rowsPerBin);
    const fill = Math.max(1, (cells * meanSize) / rows.totalLength + settings.tolerance);
    this.size = netlist.size.map((size) => Math.min(size, length));
    this.slack = 1e-6 * meanSize;
    this.room = this.grid.capacity.map((capacity) => capacity * fill);
    this.members = Array.from(this.room, (): number[] => []);
    if (settings.fill === 'even') {
      const mean = (cells * meanSize) / rows.totalLength;
      this.even = {
        room: this.grid.capacity.map((capacity) => capacity * (fill - mean)),
        leeway: this.grid.capacity.map((capacity) => capacity * settings.tolerance),
      };
    }
    const under = Int32Array.from(this.size, (_, cell) => this.grid.binAt(xy[2 * cell], xy[2 * cell + 1]));
    const slots = uniform && length === meanSize;
    this.keepsPlaces = (settings.keepPlaces ?? false) && !slots && !this.isPiled(under, meanSize);
    this.binOf = this.keepsPlaces ? under : seatCells(this.grid, netlist.size, xy);
    this.binOf.forEach((bin, cell) => this.enter(cell, bin));
    if (this.keepsPlaces) this.shareOverhangs(xy);
  }

  /** Whether `length` may pass from one bin to another: what is overfull, or uneven, must not grow in sum. */
  allows(from: number, to: number, length: number): boolean {
    if (this.even) {
      const before = this.unevenness(from, 0) + this.unevenness(to, 0);
      return this.unevenness(from, -length) + this.unevenness(to, length) <= before + this.slack;
    }
    const giver = this.room[from];
    const taker = this.room[to];
    const after = Math.min(0, giver + length) + Math.min(0, taker - length);
    return after + this.slack >= Math.min(0, giver) + Math.min(0, taker);
  }

  /** Takes the cell out of its bin. `binOf` goes on naming that bin until the cell enters another. */
  leave(cell: number): void {
    const members = this.members[this.binOf[cell]];
    members[members.indexOf(cell)] = members[members.length - 1];
    members.pop();
    this.room[this.binOf[cell]] += this.size[cell];
  }

  enter(cell: number, bin: number): void {
    this.binOf[cell] = bin;
    this.members[bin].push(cell);
    this.room[bin] -= this.size[cell];
  }

  move(cell: number, bin: number): void {
    this.leave(cell);
    this.enter(cell, bin);
  }

  /** Writes the centre of each cell's bin into `xy`. */
  centre(xy: Float64Array): void {
    this.binOf.forEach((bin, cell) => {
      xy[2 * cell] = this.grid.x[bin];
      xy[2 * cell + 1] = this.grid.y[bin];
    });
  }

  /** Places side by side for the cells of each bin, in the order of the points that they are `drawnTo`. */
  spread(drawnTo: Float64Array): Float64Array {
    const { grid, size } = this;
    const xy = drawnTo.slice();
    const sizeOf = (cells: readonly number[]): number => cells.reduce((sum, cell) => sum + size[cell], 0);
    this.members.forEach((members, bin) => {
      const waiting = members.toSorted((a, b) => drawnTo[2 * b + 1] - drawnTo[2 * a + 1]);
      const fill = sizeOf(members) / grid.capacity[bin];
      let owed = 0;
      for (const { row, from, to } of grid.stretches(bin)) {
        const cells: number[] = [];
        owed += fill * (to - from);
        while (waiting.length > 0 && size[waiting[waiting.length - 1]] / 2 < owed) {
          cells.push(...waiting.splice(-1));
          owed -= size[cells[cells.length - 1]];
        }
        const scale = (to - from) / sizeOf(cells);
        let offset = from;
        for (const cell of cells.sort((a, b) => drawnTo[2 * a] - drawnTo[2 * b])) {
          xy[2 * cell] = grid.rows.xAt(row, offset + (scale * size[cell]) / 2);
          xy[2 * cell + 1] = grid.rows.y[row];
          offset += scale * size[cell];
        }
      }
    });
    return xy;
  }

  /** How far the bin's fill (Ueda's equation 3.2) would lie outside its band with `extra` added: squared, and by capacity. */
  private unevenness(bin: number, extra: number): number {
    const { even } = this;
    const outside = even ? Math.abs(this.room[bin] - extra - even.room[bin]) - even.leeway[bin] : 0;
    return outside > 0 ? (outside * outside) / (this.grid.capacity[bin] + this.slack) : 0;
  }

  /** A cell that straddles bins takes room from each. Counted by centres, a legal placement would seem uneven. */
  private shareOverhangs(xy: Float64Array): void {
    const { grid, room, size } = this;
    this.binOf.forEach((home, cell) => {
      room[home] += size[cell];
      for (let sample = 0; sample < OVERHANG_SAMPLES; sample++) {
        const along = (sample + 0.5) / OVERHANG_SAMPLES - 0.5;
        const up = (sample % 4) / 4 - 3 / 8;
        const bin = grid.binAt(xy[2 * cell] + along * size[cell], xy[2 * cell + 1] + up * grid.rows.height);
        room[grid.capacity[bin] > 0 ? bin : home] -= size[cell] / OVERHANG_SAMPLES;
      }
    });
  }

  private isPiled(binOf: Int32Array, meanSize: number): boolean {
    const room = this.room.slice();
    binOf.forEach((bin, cell) => (room[bin] -= this.size[cell]));
    const excess = room.reduce((sum, left) => sum + Math.max(0, -left - meanSize), 0);
    return excess > PILED * meanSize * binOf.length;
  }
}
