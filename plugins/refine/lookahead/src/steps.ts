import type { Random } from '@cellwright/kernel';
import { Exchange } from '@cellwright/lattice';
import type { BinSearch } from '@cellwright/lattice';
import type { Chain } from './chain.js';

/** Makes the candidates for the next step of a chain: each sends a cell, or its soft group, towards its target. */
export class Steps {
  private readonly trial: Exchange;
  private readonly best: Exchange;
  /** By net: the last `stamp` under which it belonged to the group that is growing. */
  private readonly marked: Float64Array;
  private stamp = 0;

  constructor(
    private readonly search: BinSearch,
    private readonly chain: Chain,
    mostCells: number,
    private readonly random: Random,
  ) {
    this.trial = new Exchange(search.layout, search.objective, mostCells);
    this.best = new Exchange(search.layout, search.objective, mostCells);
    this.marked = new Float64Array(search.netlist.nets);
  }

  /** The cheapest of `breadth` candidates. The first step moves `seed`; later ones, cells that the last one pulls at. */
  bestOf(breadth: number, seed: number): Exchange | undefined {
    const { objective, layout } = this.search;
    let least = Infinity;
    let aimed = -1;
    let target = 0;
    for (let candidate = 0; candidate < breadth; candidate++) {
      const cell = this.chain.cells.length === 0 ? seed : this.follower();
      if (cell < 0) continue;
      if (cell !== aimed) {
        objective.findTarget((aimed = cell));
        target = layout.grid.binAt(objective.target[0], objective.target[1]);
      }
      if (!this.plan(cell, target)) continue;
      const rise = this.trial.change();
      objective.discard();
      if (rise >= least) continue;
      least = rise;
      this.best.copy(this.trial);
    }
    return least < Infinity ? this.best : undefined;
  }

  /** A random cell that shares a net with one that the last step moved, or -1. */
  private follower(): number {
    const { cells, cellStart, cellNets, netStart, netPoints } = this.search.netlist;
    const { chain, random } = this;
    for (let attempt = 0; attempt < 4; attempt++) {
      const leader = chain.cells[chain.lastStep + random.int(chain.cells.length - chain.lastStep)];
      const nets = cellStart[leader + 1] - cellStart[leader];
      if (nets === 0) continue;
      const net = cellNets[cellStart[leader] + random.int(nets)];
      const point = netPoints[netStart[net] + random.int(netStart[net + 1] - netStart[net])];
      if (point < cells && !chain.has(point)) return point;
    }
    return -1;
  }

  /** A move where the bin has room, and otherwise a swap or an exchange of groups. */
  private plan(cell: number, target: number): boolean {
    const { trial, random } = this;
    const { grid, binOf } = this.search.layout;
    const bin = target !== binOf[cell] && random.next() < 0.3 ? target : grid.binNear(target, 0, random);
    if (!trial.open(cell, bin)) return false;
    while (random.next() < 0.3 && trial.add(this.closestTie(trial.from)));
    return trial.balance(this.recruit);
  }

  private readonly recruit = (bin: number): number => {
    const tied = this.closestTie(bin);
    const members = this.search.layout.members[bin];
    if (tied >= 0 || members.length === 0) return tied;
    const cell = members[this.random.int(members.length)];
    return this.chain.has(cell) ? -1 : cell;
  };

  /** Soft grouping: the cell of the bin that shares the most nets with those that leave it already, or -1. */
  private closestTie(bin: number): number {
    const { cellStart, cellNets, weight } = this.search.netlist;
    const { binOf, members } = this.search.layout;
    const { trial, marked } = this;
    const stamp = ++this.stamp;
    let leaving = 0;
    for (let index = 0; index < trial.count; index++) {
      const cell = trial.cells[index];
      if (binOf[cell] !== bin) continue;
      leaving++;
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) marked[cellNets[at]] = stamp;
    }
    if (leaving === 0) return -1;
    let closest = -1;
    let strongest = 0;
    for (const cell of members[bin]) {
      if (trial.has(cell) || this.chain.has(cell)) continue;
      let tie = 0;
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        if (marked[cellNets[at]] === stamp) tie += weight[cellNets[at]];
      }
      if (tie <= strongest) continue;
      strongest = tie;
      closest = cell;
    }
    return closest;
  }
}
