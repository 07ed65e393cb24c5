import { readFileSync } from 'node:fs';
import type { Random } from '@cellwright/kernel';
import { DENSITY_BIN_ROWS } from '@cellwright/model';
import type { Design, RowLayout } from '@cellwright/model';
import { Team } from '@cellwright/numeric';
import { Chip } from './chip.js';
import { Deck } from './deck.js';
import type { Round } from './schedule.js';
import { Tiles } from './tiles.js';

/** In sides of a mean cell: some 800 cells, whose nets fit in a core's second-level cache. */
const TILE_SIDE = 28;
/**
 * Cells with more room than this are few to a bin. Bins that slide would then find room by chance in every round, and
 * the cells would creep together, so the bins stay where they are.
 */
const SPARSE_ROOM = 2.5;
const CELLS_PER_THREAD = 2000;

interface Settings {
  readonly threads: number;
  readonly mirror: boolean;
  /** By cell, as `CELL_ROOM` holds it. Without it the cells may pack tight. */
  readonly room?: Float32Array;
}

let compiled: WebAssembly.Module | undefined;

/** Runs rounds of annealing on a layout, with the tiles of each round shared among threads. */
export class Annealer {
  readonly chip: Chip;
  private readonly team: Team;
  private readonly tiles: Tiles;
  private readonly deck: Deck;
  /** The rows and the length of a density bin; zero without a limit. */
  private readonly bin: number[];
  /** Where the team's memory for the nets begins. */
  private readonly netMemory: number;

  constructor(layout: RowLayout, { threads, mirror, room }: Settings) {
    const { cells, index, segment, width } = layout;
    const areaOf = (cell: number): number =>
      width[cell] * index.siteWidth[segment[cell]] * index.height[segment[cell]];
    const unit = Math.sqrt(cells.reduce((sum, cell) => sum + areaOf(cell), 0) / cells.length);
    compiled ??= new WebAssembly.Module(readFileSync(new URL('../dist/kernels.wasm', import.meta.url)));
    this.team = new Team(Math.min(threads, Math.ceil(cells.length / CELLS_PER_THREAD)), compiled);
    this.chip = new Chip(this.team, layout, unit, mirror, room);
    const isSparse = room && cells.reduce((sum, cell) => sum + room[cell], 0) > SPARSE_ROOM * cells.length;
    this.tiles = new Tiles(this.team, layout, TILE_SIDE * unit, isSparse ? DENSITY_BIN_ROWS : 0);
    const pitch = (index.y[index.y.length - 1] - index.y[0]) / Math.max(1, index.levels - 1);
    this.deck = new Deck(this.team, pitch / unit, mirror);
    this.bin = room ? [DENSITY_BIN_ROWS, (DENSITY_BIN_ROWS * index.height[0]) / unit] : [0, 0];
    this.netMemory = this.team.mark();
  }

  /** Sets the nets that the rounds from now on shorten. Call it before the first. */
  measure(design: Design): void {
    this.team.clear(this.netMemory);
    this.chip.loadNets(design);
    this.tiles.reserveFor(this.team, design);
  }

  round(round: Round, random: Random): void {
    const { chip, tiles, deck } = this;
    deck.deal(round, random);
    tiles.cut(random.next(), random.next());
    this.team.run('annealTile', tiles.count, [
      ...[chip.record, tiles.scratch, tiles.start, tiles.pieces],
      ...[deck.cards, random.int(2 ** 30), round.sweeps],
      ...this.bin,
    ]);
    chip.endRound();
  }

  close(): Promise<void> {
    return this.team.close();
  }
}
