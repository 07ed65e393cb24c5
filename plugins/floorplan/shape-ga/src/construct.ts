import { copyPlacement, netHpwl, weightedHpwl } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { FreeSquares } from './free-squares.js';
import type { Judged } from './genetic.js';
import type { Grid, Piece, Stencil } from './grid.js';

/** α and β of Equation 2. */
export interface Weights {
  readonly wirelength: number;
  readonly gaps: number;
}

export interface Layout extends Judged {
  readonly order: readonly number[];
  /** Blocks that found no place are unplaced. */
  readonly placement: Placement;
}

interface Spot {
  readonly stencil: Stencil;
  readonly column: number;
  readonly row: number;
}

/** Section 2: places the blocks one by one, each where it is most adjacent to what is already there. */
export class Constructor {
  private readonly free: FreeSquares;

  /** In `start`, the grid's pieces are unplaced. */
  constructor(
    private readonly design: Design,
    private readonly start: Placement,
    private readonly grid: Grid,
    private readonly weights: Weights,
  ) {
    this.free = new FreeSquares(grid);
  }

  construct(order: readonly number[]): Layout {
    const { design, grid, free, weights } = this;
    const placement = copyPlacement(this.start);
    free.clear();
    let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
    let [covered, missing, leftOut] = [0, 0, 0];
    for (const index of order) {
      const piece = grid.pieces[index];
      const spots = grid.walled || covered > 0 ? this.mostAdjacent(piece) : [this.middle(piece)];
      if (spots.length === 0) {
        missing += piece.stencils[0].squares;
        leftOut += piece.area;
        continue;
      }
      const spot = this.shortestWired(piece.cell, spots, placement);
      const { stencil, column, row } = spot;
      this.put(piece.cell, spot, placement);
      free.cover(stencil, column, row);
      covered += stencil.squares;
      [left, right] = [Math.min(left, column), Math.max(right, column + stencil.columns)];
      [bottom, top] = [Math.min(bottom, row), Math.max(top, row + stencil.rows)];
    }
    const empty = Math.max(missing, covered > 0 ? (right - left) * (top - bottom) - covered : 0);
    const meanLength = weightedHpwl(design, placement) / grid.pitch / Math.max(1, design.nets.count);
    // Where the region has room to spare, leaving a block out must not look like a smaller box.
    const gaps = empty + (empty > missing ? missing : 0);
    return {
      order,
      placement,
      leftOut,
      fitness: 1 / (1 + weights.wirelength * meanLength + weights.gaps * gaps),
    };
  }

  private middle({ stencils: [stencil] }: Piece): Spot {
    return {
      stencil,
      column: (this.grid.columns - stencil.columns) >> 1,
      row: (this.grid.rows - stencil.rows) >> 1,
    };
  }

  /** Step 2.1. */
  private mostAdjacent({ stencils }: Piece): Spot[] {
    const { free, grid } = this;
    const spots: Spot[] = [];
    let most = 0;
    for (const stencil of stencils) {
      for (let row = 0; row + stencil.rows <= grid.rows; row++) {
        for (let word = 0; 32 * word + stencil.columns <= grid.columns; word++) {
          for (let places = free.places(stencil, row, word); places !== 0; places &= places - 1) {
            const column = 32 * word + 31 - Math.clz32(places & -places);
            const adjacency = free.adjacency(stencil, column, row);
            if (adjacency < most) continue;
            if (adjacency > most) spots.length = 0;
            most = adjacency;
            spots.push({ stencil, column, row });
          }
        }
      }
    }
    return spots;
  }

  /** Steps 2.2 and 2.3: the least wirelength among the pins placed so far, and of equals the first found. */
  private shortestWired(cell: number, spots: readonly Spot[], placement: Placement): Spot {
    if (spots.length === 1) return spots[0];
    const { design } = this;
    const { cells, nets, pins } = design;
    let [best, least] = [spots[0], Infinity];
    for (const spot of spots) {
      this.put(cell, spot, placement);
      let length = 0;
      for (let at = cells.pinStart[cell], last = -1; at < cells.pinStart[cell + 1]; at++) {
        const net = pins.net[cells.pins[at]];
        if (net !== last) length += nets.weight[net] * netHpwl(design, placement, (last = net));
      }
      if (length < least) [best, least] = [spot, length];
    }
    return best;
  }

  private put(cell: number, { stencil, column, row }: Spot, placement: Placement): void {
    placement.x[cell] = this.grid.x + column * this.grid.pitch;
    placement.y[cell] = this.grid.y + row * this.grid.pitch;
    placement.orientation[cell] = stencil.orientation;
  }
}
