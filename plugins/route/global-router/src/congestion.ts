import {
  EAST,
  NODE_BYTES,
  NODE_SHIFT,
  NORTH,
  PAGE_MASK,
  RoutingGrid,
  WIRE_HISTORY,
} from '@cellwright/routing';
import type { MetalStack } from '@cellwright/routing';
import type { Tiles } from './tiles.js';

/** An edge's load is what one more wire on it costs, in these parts of a tile. */
export const LOAD_STEPS = 16;
const MAX_LOAD = 255;
/** An edge starts to cost more once this share of it is in use, and has doubled its cost when it is full. */
const CROWDED = 0.5;
/** In tiles: for the first wire beyond capacity, and for each further one. */
const OVERFULL = 2;
const MAX_HISTORY = 255;
/** The length of track that the pad of a via takes with its spacing, in pitches of its layer. */
const VIA_PITCHES = 1.5;

/** The tracks that each edge between tiles has and that wires take, kept as costs on a grid for the maze search. */
export class Congestion {
  readonly grid: RoutingGrid;
  /** By level and tile, in tracks. */
  readonly demand: Float32Array[];

  constructor(
    readonly stack: MetalStack,
    readonly tiles: Tiles,
    readonly capacity: readonly Float32Array[],
    { viaCost, threads }: { viaCost: number; threads: number },
  ) {
    this.demand = capacity.map(() => new Float32Array(tiles.count));
    const levels = stack.levels.map(({ horizontal }) => ({
      xs: tiles.xs,
      ys: tiles.ys,
      xFactor: horizontal ? 1 : 0,
      yFactor: horizontal ? 0 : 1,
      viaCost: viaCost * stack.pitch,
      bendCost: 0,
      shortRun: 0,
    }));
    this.grid = new RoutingGrid(levels, { threads, onPage: (page) => this.pricePage(page) });
  }

  tileOf(node: number): number {
    return this.grid.rowOf(node) * this.tiles.columns + this.grid.columnOf(node);
  }

  /** Adds a tree's edges, or takes them away if `sign` is -1. A wire takes `tracks[level]` tracks. */
  addTree(edges: ArrayLike<number>, sign: number, tracks: readonly number[]): void {
    const { grid } = this;
    for (let at = 0; at < edges.length; at += 2) {
      const level = grid.levelOf(edges[at]);
      if (level === grid.levelOf(edges[at + 1])) {
        this.add(this.ownerOf(edges[at], edges[at + 1]), sign * tracks[level]);
      } else {
        this.addLanding(edges[at], sign * VIA_PITCHES);
        this.addLanding(edges[at + 1], sign * VIA_PITCHES);
      }
    }
  }

  /** Takes a piece of track within a tile, so many pitches long, from the edges on both sides of it. */
  addLanding(node: number, pitches: number): void {
    const { grid, tiles } = this;
    const level = grid.levelOf(node);
    const { horizontal, pitch } = this.stack.levels[level];
    // In 64ths, which add up exactly in any order.
    const share =
      Math.sign(pitches) * (Math.round(Math.min(1, (Math.abs(pitches) * pitch) / tiles.width) * 32) / 64);
    const column = grid.columnOf(node);
    const row = grid.rowOf(node);
    if (horizontal ? column + 1 < tiles.columns : row + 1 < tiles.rows) this.add(node, share);
    if (horizontal ? column > 0 : row > 0)
      this.add(grid.nodeAt(level, horizontal ? column - 1 : column, horizontal ? row : row - 1), share);
  }

  /** Of two neighbours on a level, the one that the edge between them belongs to. */
  ownerOf(a: number, b: number): number {
    return this.tileOf(a) < this.tileOf(b) ? a : b;
  }

  excessAt(node: number): number {
    const level = this.grid.levelOf(node);
    const tile = this.tileOf(node);
    return this.demand[level][tile] - this.capacity[level][tile];
  }

  remember(node: number): void {
    const at = node * NODE_BYTES + WIRE_HISTORY;
    this.grid.history[at] = Math.min(MAX_HISTORY, this.grid.history[at] + 1);
  }

  private add(node: number, tracks: number): void {
    const level = this.grid.levelOf(node);
    const tile = this.tileOf(node);
    this.demand[level][tile] += tracks;
    this.price(node, level, tile);
  }

  private price(node: number, level: number, tile: number): void {
    const capacity = this.capacity[level][tile];
    const wanted = this.demand[level][tile] + 1;
    const crowding = Math.max(0, Math.min(1, wanted / capacity) - CROWDED) / (1 - CROWDED);
    const cost = capacity === 0 ? Infinity : crowding ** 2 + OVERFULL * Math.max(0, wanted - capacity);
    const edge = this.stack.levels[level].horizontal ? EAST : NORTH;
    this.grid.loads[4 * node + edge] = Math.min(MAX_LOAD, Math.round(LOAD_STEPS * cost));
  }

  private pricePage(page: number): void {
    const { grid, tiles } = this;
    const first = page << NODE_SHIFT;
    for (let node = first; node < first + (PAGE_MASK + 1) ** 2; node++)
      if (grid.columnOf(node) < tiles.columns && grid.rowOf(node) < tiles.rows)
        this.price(node, grid.levelOf(first), this.tileOf(node));
  }
}
