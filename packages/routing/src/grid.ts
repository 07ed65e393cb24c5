import { readFileSync } from 'node:fs';
import { CellwrightError, ExitCode } from '@cellwright/kernel';
import type { Rect } from '@cellwright/model';
import { Team } from '@cellwright/numeric';
import {
  FACTOR_SHIFT,
  LEVEL_FACTORS,
  LEVEL_WORDS,
  NODE_BYTES,
  NODE_SHIFT,
  PAGE_MASK,
  PAGE_NODES,
  PAGE_SHIFT,
  PAGE_WORDS,
} from './layout.js';
import { lowerBound } from './sorted.js';

/** One layer of a grid: a node lies wherever one of `xs` meets one of `ys`. Costs are lengths. */
export interface GridLevel {
  readonly xs: Int32Array;
  readonly ys: Int32Array;
  /** The cost of a unit of length each way, at least 1, or 0 if wires may not run that way. */
  readonly xFactor: number;
  readonly yFactor: number;
  /** Of the via to the level above. */
  readonly viaCost: number;
  readonly bendCost: number;
  /** A run between two vias that is shorter than this will need a patch. */
  readonly shortRun: number;
}

export interface GridOptions {
  readonly threads: number;
  /** How many sets of loads there are: one for each width of wire. Default 1. */
  readonly planes?: number;
  /** Fills in the loads of a page that has just been made. */
  readonly onPage?: (page: number) => void;
}

/** WebAssembly addresses 4 GB, and the threads' scratch needs its share. */
const MAX_NODE_BYTES = 2 ** 31 - 2 ** 20;
const MAX_THREADS = 8;

let compiled: WebAssembly.Module | undefined;

/**
 * The graph that a maze search walks, in memory that all threads share. It is made page by page where it is
 * needed, so the empty part of a die costs nothing.
 */
export class RoutingGrid {
  readonly team: Team;
  readonly pageCapacity: number;
  readonly levelRecords: Int32Array;
  /** For each page: its level, and its first column and row. */
  readonly pageRecords: Int32Array;
  /** At `4 × node + edge`, and `planeSize` further on for each further plane. */
  readonly loads: Uint16Array;
  readonly planeSize: number;
  /** The same memory as `loads`: at `NODE_BYTES × node`, plus `WIRE_HISTORY` or `VIA_HISTORY`. */
  readonly history: Uint8Array;
  /** By level: its pages row by row, 0 where none has been made, and how many a row has. */
  readonly pageTables: Int32Array[] = [];
  readonly pageColumns: number[];
  /** Page 0 stands for none. */
  pageCount = 1;
  private readonly onPage?: (page: number) => void;

  constructor(
    readonly levels: readonly GridLevel[],
    { threads, planes = 1, onPage }: GridOptions,
  ) {
    compiled ??= new WebAssembly.Module(readFileSync(new URL('../dist/search.wasm', import.meta.url)));
    this.team = new Team(Math.min(threads, MAX_THREADS), compiled);
    this.onPage = onPage;
    this.pageColumns = levels.map(({ xs }) => pagesFor(xs));
    for (const { xs, ys } of levels) this.pageTables.push(this.team.ints(pagesFor(xs) * pagesFor(ys)));
    const pages = this.pageTables.reduce((sum, table) => sum + table.length, 1);
    const affordable = Math.floor(MAX_NODE_BYTES / (planes * PAGE_NODES * NODE_BYTES));
    // Even, so that what follows an array of one word a page stays aligned.
    this.pageCapacity = 2 * Math.ceil(Math.min(pages, affordable) / 2);
    this.pageRecords = this.team.ints(this.pageCapacity * PAGE_WORDS);
    this.levelRecords = this.team.ints(levels.length * LEVEL_WORDS);
    this.describeLevels();
    this.planeSize = (this.pageCapacity * PAGE_NODES * NODE_BYTES) / 2;
    const { buffer, byteOffset, byteLength } = this.team.ints((planes * this.planeSize) / 2);
    this.loads = new Uint16Array(buffer, byteOffset, byteLength / 2);
    this.history = new Uint8Array(buffer, byteOffset, byteLength / planes);
  }

  /** Makes the node's page if there is none yet. */
  nodeAt(level: number, column: number, row: number): number {
    const page = this.pageAt(level, column >> PAGE_SHIFT, row >> PAGE_SHIFT);
    return (page << NODE_SHIFT) | ((row & PAGE_MASK) << PAGE_SHIFT) | (column & PAGE_MASK);
  }

  /** The node at exactly that point, or -1. */
  nodeAtPoint(level: number, x: number, y: number): number {
    const { xs, ys } = this.levels[level];
    const column = lowerBound(xs, x);
    const row = lowerBound(ys, y);
    return xs[column] === x && ys[row] === y ? this.nodeAt(level, column, row) : -1;
  }

  levelOf(node: number): number {
    return this.pageRecords[(node >> NODE_SHIFT) * PAGE_WORDS];
  }

  columnOf(node: number): number {
    return this.pageRecords[(node >> NODE_SHIFT) * PAGE_WORDS + 1] + (node & PAGE_MASK);
  }

  rowOf(node: number): number {
    return this.pageRecords[(node >> NODE_SHIFT) * PAGE_WORDS + 2] + ((node >> PAGE_SHIFT) & PAGE_MASK);
  }

  xOf(node: number): number {
    return this.levels[this.levelOf(node)].xs[this.columnOf(node)];
  }

  yOf(node: number): number {
    return this.levels[this.levelOf(node)].ys[this.rowOf(node)];
  }

  /** Adds to `pages` those that hold the level's nodes in the box, or the next ones if it has none. */
  addPages(level: number, { x0, y0, x1, y1 }: Rect, pages: number[]): void {
    const { xs, ys } = this.levels[level];
    const firstColumn = Math.min(lowerBound(xs, x0), xs.length - 1);
    const firstRow = Math.min(lowerBound(ys, y0), ys.length - 1);
    const lastColumn = Math.max(firstColumn, lowerBound(xs, x1 + 1) - 1);
    const lastRow = Math.max(firstRow, lowerBound(ys, y1 + 1) - 1);
    for (let row = firstRow >> PAGE_SHIFT; row <= lastRow >> PAGE_SHIFT; row++)
      for (let column = firstColumn >> PAGE_SHIFT; column <= lastColumn >> PAGE_SHIFT; column++)
        pages.push(this.pageAt(level, column, row));
  }

  /** Changes what a unit of length costs on a level. */
  setFactors(level: number, { xFactor, yFactor }: Pick<GridLevel, 'xFactor' | 'yFactor'>): void {
    this.levelRecords.set([xFactor, yFactor].map(wholeFactor), level * LEVEL_WORDS + LEVEL_FACTORS);
  }

  close(): Promise<void> {
    return this.team.close();
  }

  private pageAt(level: number, pageColumn: number, pageRow: number): number {
    const at = pageRow * this.pageColumns[level] + pageColumn;
    const known = this.pageTables[level][at];
    if (known !== 0) return known;
    if (this.pageCount === this.pageCapacity) throw gridTooLarge();
    const page = this.pageCount++;
    this.pageTables[level][at] = page;
    this.pageRecords[page * PAGE_WORDS] = level;
    this.pageRecords[page * PAGE_WORDS + 1] = pageColumn << PAGE_SHIFT;
    this.pageRecords[page * PAGE_WORDS + 2] = pageRow << PAGE_SHIFT;
    this.onPage?.(page);
    return page;
  }

  private describeLevels(): void {
    const share = (values: Int32Array): number => {
      const copy = this.team.ints(values.length);
      copy.set(values);
      return copy.byteOffset;
    };
    const matches = (own: Int32Array, other: Int32Array = new Int32Array(0)): number =>
      share(own.map((value) => (other[lowerBound(other, value)] === value ? lowerBound(other, value) : -1)));
    let climbCost = 0;
    for (const [index, level] of this.levels.entries()) {
      const above = this.levels.at(index + 1);
      const below = index > 0 ? this.levels[index - 1] : undefined;
      const record = [
        ...[share(level.xs), share(level.ys), level.xs.length, level.ys.length],
        ...[this.pageColumns[index], this.pageTables[index].byteOffset],
        ...[matches(level.xs, above?.xs), matches(level.ys, above?.ys)],
        ...[matches(level.xs, below?.xs), matches(level.ys, below?.ys)],
        ...[level.xFactor, level.yFactor].map(wholeFactor),
        ...[level.viaCost, climbCost, level.shortRun, level.bendCost],
      ];
      this.levelRecords.set(record, index * LEVEL_WORDS);
      climbCost += Math.trunc(level.viaCost);
    }
  }
}

export function wholeFactor(factor: number): number {
  return Math.round(factor * 2 ** FACTOR_SHIFT);
}

function pagesFor(coordinates: Int32Array): number {
  return (coordinates.length + PAGE_MASK) >> PAGE_SHIFT;
}

function gridTooLarge(): CellwrightError {
  return new CellwrightError({
    code: 'routing-grid-too-large',
    message: 'The tracks that the wires pass need more than 2 GB.',
    remedy: 'Route on fewer layers (routing-layers.highest), or divide the design into blocks.',
    exitCode: ExitCode.NoLegalResult,
  });
}
