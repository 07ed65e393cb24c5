import { PathSearch, RectilinearTree } from '@cellwright/graph';
import type { Grid } from './grid.js';

/** A net's route: each of its tiles but the root, and that tile's edge towards the root. */
export interface Tree {
  readonly tiles: readonly number[];
  readonly edges: readonly number[];
}

export const NO_TREE: Tree = { tiles: [], edges: [] };

/** Grows a net's tree terminal by terminal, each by the cheapest path from anywhere on the tree so far (A*). */
export class Maze {
  /** What the distance still to go is multiplied by. Above 1 a search is faster, and a path at most that much dearer. */
  haste = 1;
  private readonly spanning = new RectilinearTree();
  /** Its steps are edges, or -1 on the tree. */
  private readonly search: PathSearch;
  /** By tile: the last net that had it. */
  private readonly onTreeOf: Int32Array;
  /** By tile: its edge in the net's old tree, or -1. */
  private readonly oldVia: Int32Array;
  private net = 0;
  private tiles: number[] = [];
  private edges: number[] = [];
  private goalX = 0;
  private goalY = 0;

  /** `cost` is by edge, no less than its length, and may change between nets. `bend` is the cost of a corner. */
  constructor(
    private readonly grid: Grid,
    private readonly cost: Float64Array,
    private readonly bend: number,
  ) {
    this.search = new PathSearch(grid.tiles, 'newest');
    this.onTreeOf = new Int32Array(grid.tiles);
    this.oldVia = new Int32Array(grid.tiles).fill(-1);
  }

  /**
   * A tree through the tiles. A terminal keeps its way in the `old` tree if every edge of that `isOpen`. A new path
   * strays at most `margin` tiles from the box of its two ends.
   */
  connect(terminals: readonly number[], margin: number, old: Tree, isOpen: (edge: number) => boolean): Tree {
    const { grid, spanning, oldVia } = this;
    const xs = terminals.map((tile) => grid.x[grid.columnOf(tile)]);
    const ys = terminals.map((tile) => grid.y[grid.rowOf(tile)]);
    spanning.spanning(xs, ys, terminals.length);
    old.edges.forEach((edge, at) => (oldVia[old.tiles[at]] = isOpen(edge) ? edge : -1));
    [this.tiles, this.edges] = [[terminals[0]], []];
    this.onTreeOf[terminals[0]] = ++this.net;
    for (let at = 1; at < terminals.length; at++) {
      const node = spanning.order[at];
      const kept = this.leadsToTree(terminals[node], oldVia);
      if (!kept) this.findPath(terminals[spanning.parent[node]], terminals[node], margin);
      this.lay(terminals[node], kept ? oldVia : this.search.step);
    }
    for (const tile of old.tiles) oldVia[tile] = -1;
    return { tiles: this.tiles.slice(1), edges: this.edges };
  }

  private findPath(near: number, goal: number, margin: number): void {
    const { grid, search, onTreeOf, net } = this;
    const { columns } = grid;
    const left = Math.max(0, Math.min(grid.columnOf(near), grid.columnOf(goal)) - margin);
    const right = Math.min(columns - 1, Math.max(grid.columnOf(near), grid.columnOf(goal)) + margin);
    const bottom = Math.max(0, Math.min(grid.rowOf(near), grid.rowOf(goal)) - margin);
    const top = Math.min(grid.rows - 1, Math.max(grid.rowOf(near), grid.rowOf(goal)) + margin);
    this.goalX = grid.x[grid.columnOf(goal)];
    this.goalY = grid.y[grid.rowOf(goal)];
    search.start();

    // The sources are the tree's tiles in the window. Scanning the smaller of the two keeps huge nets linear.
    if (this.tiles.length < (right - left + 1) * (top - bottom + 1)) {
      for (const tile of this.tiles) {
        const row = (tile / columns) | 0;
        const column = tile - row * columns;
        if (column >= left && column <= right && row >= bottom && row <= top) this.reach(column, row, 0, -1);
      }
    } else {
      for (let row = bottom; row <= top; row++)
        for (let column = left; column <= right; column++)
          if (onTreeOf[row * columns + column] === net) this.reach(column, row, 0, -1);
    }

    for (let tile = search.next(); tile !== goal; tile = search.next()) {
      const row = (tile / columns) | 0;
      const column = tile - row * columns;
      const came = search.step[tile];
      const sideways = search.cost[tile] + (came >= 0 && came & 1 ? this.bend : 0);
      const upright = search.cost[tile] + (came >= 0 && !(came & 1) ? this.bend : 0);
      if (column > left) this.reach(column - 1, row, sideways, 2 * (tile - 1));
      if (column < right) this.reach(column + 1, row, sideways, 2 * tile);
      if (row > bottom) this.reach(column, row - 1, upright, 2 * (tile - columns) + 1);
      if (row < top) this.reach(column, row + 1, upright, 2 * tile + 1);
    }
  }

  private reach(column: number, row: number, before: number, edge: number): void {
    const { grid, search } = this;
    const tile = row * grid.columns + column;
    const cost = edge < 0 ? before : before + this.cost[edge];
    const dx = Math.abs(grid.x[column] - this.goalX);
    const dy = Math.abs(grid.y[row] - this.goalY);
    const mustTurn = edge < 0 ? dx > 0 && dy > 0 : (edge & 1 ? dx : dy) > 0;
    search.reach(tile, edge, cost, cost + this.haste * (dx + dy) + (mustTurn ? this.bend : 0));
  }

  private leadsToTree(from: number, via: Int32Array): boolean {
    for (let tile = from; this.onTreeOf[tile] !== this.net; tile = this.across(tile, via[tile]))
      if (via[tile] < 0) return false;
    return true;
  }

  private lay(from: number, via: Int32Array): void {
    for (let tile = from; this.onTreeOf[tile] !== this.net; tile = this.across(tile, via[tile])) {
      this.onTreeOf[tile] = this.net;
      this.tiles.push(tile);
      this.edges.push(via[tile]);
    }
  }

  private across(tile: number, edge: number): number {
    return edge >> 1 === tile ? tile + (edge & 1 ? this.grid.columns : 1) : edge >> 1;
  }
}
