import type { Random } from '@cellwright/kernel';
import { WindowNets } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';

/**
 * A stretch of one segment, cut into pieces that cover it from end to end. A piece is a run of cells that moves as
 * one, or some blank sites.
 */
export class RowWindow {
  readonly nets: WindowNets;
  readonly maxPieces: number;
  pieces = 0;
  /** By piece: the site where it starts now. One more entry holds the window's end. */
  readonly start: Int32Array;
  /** By member, which is a cell's place in the window. */
  readonly pieceOf: Int32Array;
  siteWidth = 1;
  /** Whether cells have moved since `open`. */
  changed = false;

  private segment = 0;
  private size = 0;
  private readonly cells: Int32Array;
  /** By member: the weight of the nets that join it, or a member before it, to a member after it. */
  private readonly density: Float64Array;
  private readonly shift: Int32Array;

  constructor(
    private readonly model: DetailModel,
    maxCells: number,
  ) {
    this.nets = new WindowNets(model.boxes);
    this.maxPieces = 3 * maxCells + 2;
    this.start = new Int32Array(this.maxPieces + 1);
    this.shift = new Int32Array(this.maxPieces);
    this.pieceOf = new Int32Array(maxCells);
    this.cells = new Int32Array(maxCells);
    this.density = new Float64Array(maxCells);
  }

  /** Takes up to `count` cells after `left`, which is -1 at the left end. Returns whether they are the last. */
  open(segment: number, left: number, count: number): boolean {
    const { layout } = this.model;
    let cell = layout.after(segment, left);
    for (this.size = 0; cell >= 0 && this.size < count; cell = layout.next[cell])
      this.cells[this.size++] = cell;
    this.segment = segment;
    this.siteWidth = layout.index.siteWidth[segment];
    this.changed = false;
    this.nets.gather(this.cells, this.size);
    this.measureDensity();
    return cell < 0;
  }

  /** Cuts the window into runs of `least` to `most` cells, each ending where the wiring is least dense. */
  cluster(least: number, most: number, random: Random): void {
    const { layout } = this.model;
    const { cells, density, size } = this;
    let edge = layout.gapStart(layout.previous[cells[0]]);
    this.pieces = 0;
    for (let first = 0; first < size;) {
      let last = Math.min(size, first + least) - 1;
      for (let other = last + 1; other < Math.min(size, first + most); other++) {
        if (density[other] < density[last]) last = other;
      }
      this.addBlanks(edge, layout.site[cells[first]], random);
      this.start[this.pieces] = layout.site[cells[first]];
      while (first <= last) this.pieceOf[first++] = this.pieces;
      this.pieces++;
      edge = layout.end(cells[last]);
    }
    const end = layout.gapEnd(this.segment, layout.next[cells[size - 1]]);
    this.addBlanks(edge, end, random);
    this.start[this.pieces] = end;
  }

  /** Lays the pieces out in the given order, if that shortens the wires. */
  commit(order: Int32Array): void {
    const { layout, moves } = this.model;
    const { start, shift, cells } = this;
    for (let at = 0, site = start[0]; at < this.pieces; at++) {
      shift[order[at]] = site - start[order[at]];
      site += start[order[at] + 1] - start[order[at]];
    }
    for (let member = 0; member < this.size; member++) {
      const sites = shift[this.pieceOf[member]];
      if (sites !== 0) moves.add(cells[member], this.segment, layout.site[cells[member]] + sites);
    }
    if (moves.commitIfShorter()) this.changed = true;
  }

  /** A gap becomes two pieces where it can, so that cells may come to lie inside it. */
  private addBlanks(from: number, to: number, random: Random): void {
    if (to > from) this.start[this.pieces++] = from;
    if (to > from + 1) this.start[this.pieces++] = from + 1 + random.int(to - from - 1);
  }

  private measureDensity(): void {
    const { nets, density } = this;
    density.fill(0, 0, this.size);
    for (let net = 0; net < nets.count; net++) {
      // A net's terms run from right to left.
      let term = nets.firstTerm[net];
      density[nets.member[term]] -= nets.weight[net];
      while (nets.nextTerm[term] >= 0) term = nets.nextTerm[term];
      density[nets.member[term]] += nets.weight[net];
    }
    for (let member = 1; member < this.size; member++) density[member] += density[member - 1];
  }
}
