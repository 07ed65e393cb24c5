import type { BinNets } from '@cellwright/bins';
import type { Random } from '@cellwright/kernel';

/** Draws sets of mobile cells. Their neighbours outside the set are the sub-circuit's fixed nodes. */
export class Extractor {
  /** The number of the last draw that took each cell, and that met each net. */
  private readonly taken: Int32Array;
  private readonly met: Int32Array;
  private draw = 0;

  constructor(
    private readonly nets: BinNets,
    private readonly random: Random,
  ) {
    this.taken = new Int32Array(nets.netStart.length);
    this.met = new Int32Array(nets.count);
  }

  /** The cells of a random net, then random neighbours of those taken, until there are `size` or no more. */
  extract(size: number): number[] {
    const { cellStart, cells, netStart, nets, count } = this.nets;
    const { taken, met, random } = this;
    const draw = ++this.draw;
    const mobile: number[] = [];
    const frontier: number[] = [];
    const take = (cell: number): void => {
      if (taken[cell] === draw || mobile.length === size) return;
      taken[cell] = draw;
      mobile.push(cell);
      for (let at = netStart[cell]; at < netStart[cell + 1]; at++) {
        const net = nets[at];
        if (met[net] === draw) continue;
        met[net] = draw;
        for (let member = cellStart[net]; member < cellStart[net + 1]; member++) frontier.push(cells[member]);
      }
    };
    // A further net is needed only when a connected part of the circuit is used up.
    for (let seeds = 0; count > 0 && mobile.length < size && seeds < size; seeds++) {
      const net = random.int(count);
      for (let member = cellStart[net]; member < cellStart[net + 1]; member++) take(cells[member]);
      while (frontier.length > 0 && mobile.length < size) {
        const at = random.int(frontier.length);
        const cell = frontier[at];
        frontier[at] = frontier[frontier.length - 1];
        frontier.pop();
        take(cell);
      }
    }
    return mobile;
  }
}
