import { Rippler } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import type { Random } from '@cellwright/kernel';
import { Journal } from './journal.js';
import { NeighbourFm } from './neighbour-fm.js';
import { Relaxation } from './relaxation.js';
import { Extractor } from './subcircuit.js';

/** A mobile cell stays where it was if this many ripples do not make its move legal. */
const MAX_RIPPLES = 12;

/** How many sub-circuits were relaxed, and how many of them shortened the wires. */
export interface Tally {
  moves: number;
  accepted: number;
}

/** The move of relaxation-based local search, on a placement that is within its bounds. */
export class Search {
  private readonly extractor: Extractor;
  private readonly relaxation: Relaxation;
  private readonly rippler: Rippler;
  private readonly fm: NeighbourFm;
  /** The ways back: to the best legal placement so far, and to the last. */
  private readonly sinceBest: Journal;
  private readonly sinceLegal: Journal;
  private readonly noise: number;

  constructor(
    private readonly cells: BinnedCells,
    private readonly random: Random,
    private readonly tally: Tally = { moves: 0, accepted: 0 },
  ) {
    this.noise = 1e-4 * cells.grid.meanWidth;
    this.extractor = new Extractor(cells.nets, random);
    this.relaxation = new Relaxation(cells);
    this.sinceBest = new Journal(cells);
    this.sinceLegal = new Journal(cells);
    this.rippler = new Rippler(cells, { onStep: (cell) => this.note(cell) });
    this.fm = new NeighbourFm(cells, this.sinceBest, this.noise);
  }

  /** FM between all neighbouring bins. */
  partition(): void {
    for (let bin = 0; bin < this.cells.grid.count; bin++) this.fm.disturb(bin);
    this.fm.run({ thorough: this.cells.ranked });
    this.sinceBest.keep();
  }

  /**
   * Relaxes `size` cells, puts them in their bins one by one with ripples after each, and partitions. It ends at the
   * best legal placement on the way, or at the last if that is longer by no more than `tolerance`. It says whether the
   * end is shorter than the start. With a tolerance, cells that have several best bins also drift among them, which
   * makes room for others.
   */
  move(size: number, tolerance = 0): boolean {
    const { cells, sinceBest, fm } = this;
    const before = cells.length;
    const mobile = this.extractor.extract(size);
    const drift = (): number => (tolerance > 0 ? this.random.int(3) - 1 : 0);
    const bins = this.relaxation.solve(mobile, drift(), drift());
    const changed = new Set<number>();
    let shortest = before - this.noise;
    mobile.forEach((cell, at) => {
      if (cells.bin[cell] === bins[at] || !this.place(cell, bins[at]) || cells.length >= shortest) return;
      shortest = cells.length - this.noise;
      sinceBest.addChangedBins(changed);
      sinceBest.keep();
    });
    for (const bin of sinceBest.addChangedBins(new Set(changed))) fm.disturb(bin);
    fm.run();
    // Lengths on a grid often tie. Keeping a tie lets the search cross such plateaus.
    if (cells.length > shortest + 2 * this.noise + tolerance) {
      sinceBest.undo();
      for (const bin of changed) fm.disturb(bin);
      fm.run();
    }
    sinceBest.keep();
    const shorter = cells.length < before - this.noise;
    this.tally.moves++;
    this.tally.accepted += Number(shorter);
    return shorter;
  }

  /** Moves one cell and legalizes. If that fails, nothing has moved. */
  private place(cell: number, bin: number): boolean {
    const { cells, rippler, sinceLegal } = this;
    const allowed = cells.violation + this.noise;
    const from = cells.bin[cell];
    this.note(cell);
    cells.moveTo(cell, bin);
    rippler.suspect(from);
    rippler.suspect(bin);
    for (let ripples = 0; ripples < MAX_RIPPLES && cells.violation > allowed && rippler.relieve();) ripples++;
    rippler.forgetSuspects();
    const legal = cells.violation <= allowed;
    if (legal) sinceLegal.keep();
    else sinceLegal.undo();
    return legal;
  }

  private note(cell: number): void {
    this.sinceBest.note(cell);
    this.sinceLegal.note(cell);
  }
}
