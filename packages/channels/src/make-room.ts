import { copyPlacement, coreRect, siteWidth } from '@cellwright/model';
import type { Design, LayoutStyle, PlacedDesign, Placement } from '@cellwright/model';
import { columnsOf } from './access.js';
import { rowsBetween } from './connections.js';
import type { Connection } from './connections.js';
import { Fabric } from './fabric.js';
import { lineUp } from './line-up.js';
import type { Wish } from './line-up.js';
import { isLockedInRow } from './locks.js';
import { seatPads } from './pads.js';
import { spanBetween } from './route.js';
import type { Span } from './route.js';

/** A cell, or with cell -1 a new gap. */
type Item = Wish & { readonly cell: number };

/** The items between two locked cells, or the ends of the row, and the columns that they may take. */
interface Run {
  readonly items: Item[];
  readonly low: number;
  readonly high?: number;
}

/** The fabric of a placement whose cells and pads have been put on the columns. */
export function fabricOf(layout: PlacedDesign, style: LayoutStyle): Fabric {
  return makeRoom(new Fabric(layout, style), [], 0);
}

/**
 * Pushes standard cells apart where a connection has to cross a row and no cell has a feedthrough within
 * `reach` columns of its way. The rows grow if their white space is not enough. A gate array stays as it is,
 * and so does a locked cell.
 */
export function makeRoom(fabric: Fabric, connections: readonly Connection[], reach: number): Fabric {
  const { style, rowStart, rowEnd } = fabric;
  const pitch = style.columnPitch;
  const placement = copyPlacement(fabric.placement);
  const core = coreRect(fabric.design);
  let { design } = fabric;
  let stretch = 1;
  if (style.kind === 'standard-cell' && fabric.rows.length > 0) {
    const needs = fabric.rows.map((): Span[] => []);
    for (const connection of connections) {
      const [a, b] = connection.pair;
      for (const row of rowsBetween(connection)) needs[row].push(spanBetween(a.column, b.column));
    }
    const runs = needs.flatMap((spans, row) =>
      runsOf(design, itemsOf(fabric, row, unmetNeeds(fabric, row, spans, reach))),
    );
    const columns = Math.max(rowEnd - rowStart, ...runs.map(({ low, items }) => low + lengthOf(items)));
    stretch = columns / (rowEnd - rowStart);
    for (const { items, low, high = columns } of runs) {
      const wishes = items.map(({ at, size }) => ({ at: (at + size / 2) * stretch - size / 2, size }));
      lineUp(wishes, low, high).forEach((start, index) => {
        if (items[index].cell >= 0) placement.x[items[index].cell] = core.x0 + start * pitch;
      });
    }
    design = withRowsOf(fabric, columns);
  }
  for (const side of ['bottom', 'top']) {
    const pads = fabric.pads.filter((pad) => pad.side === side);
    seatPads(
      { design, placement },
      pads,
      { origin: core.x0 + pitch / 2, pitch },
      (x) => core.x0 + (x - core.x0) * stretch,
    );
  }
  const grown = (stretch - 1) * (rowEnd - rowStart) * pitch;
  return new Fabric(widened(fabric, design, placement, grown), style, fabric.sides);
}

/** Gives each need the leftmost feedthrough of a cell that will do, and returns the middles of those left over. */
function unmetNeeds(
  { feedthrough, covered, width }: Fabric,
  row: number,
  needs: readonly Span[],
  reach: number,
): number[] {
  const free = feedthrough
    .slice(row * width, (row + 1) * width)
    .map((feeds, column) => feeds & covered[row * width + column]);
  return needs
    .toSorted((a, b) => a[1] - b[1])
    .flatMap(([from, to]) => {
      const column = free.indexOf(1, Math.max(0, from - reach));
      if (column < 0 || column > to + reach) return [(from + to) / 2];
      free[column] = 0;
      return [];
    });
}

/** The cells of a row and its new gaps, in order. Columns count from the start of the row. */
function itemsOf(fabric: Fabric, row: number, gaps: readonly number[]): Item[] {
  const { design, placement, style, rowStart } = fabric;
  const cells = fabric.cellsOfRow[row].map((cell) => {
    return {
      cell,
      at: fabric.columnAt(placement.x[cell]) - rowStart,
      size: columnsOf(design.cells.width[cell], style.columnPitch),
    };
  });
  const middle = ({ at, size }: Wish): number => at + size / 2;
  return [...cells, ...gaps.map((column) => ({ cell: -1, at: column - rowStart, size: 1 }))].sort(
    (a, b) => middle(a) - middle(b),
  );
}

/** Cuts a row at its locked cells. Gaps that find no room before one go after it, where the row can grow. */
function runsOf(design: Design, row: readonly Item[]): Run[] {
  const runs: Run[] = [];
  let items: Item[] = [];
  let low = 0;
  for (const item of row) {
    if (!isLockedInRow(design, item.cell)) {
      items.push(item);
      continue;
    }
    const excess = lengthOf(items) - (item.at - low);
    const spilled = excess > 0 ? items.filter(({ cell }) => cell < 0).slice(-excess) : [];
    runs.push({ items: items.filter((one) => !spilled.includes(one)), low, high: item.at });
    items = spilled;
    low = item.at + item.size;
  }
  return [...runs, { items, low }];
}

function lengthOf(items: readonly Item[]): number {
  return items.reduce((sum, { size }) => sum + size, 0);
}

/** Unbroken rows of one length. What guided the placer has done its work, and would not move with the cells. */
function withRowsOf({ design, rows, style }: Fabric, columns: number): Design {
  const site = Math.min(siteWidth(design), style.columnPitch);
  const [x, sites] = [coreRect(design).x0, Math.round((columns * style.columnPitch) / site)];
  const cells = { ...design.cells, padding: new Uint8Array(design.cells.count) };
  return {
    ...design,
    cells,
    blockages: [],
    rows: rows.map((row) => ({ ...row, x, siteWidth: site, sites })),
  };
}

/** The right edge of the die gives way to the rows, with its pads. */
function widened({ pads }: Fabric, design: Design, placement: Placement, by: number): PlacedDesign {
  const step = Math.round(by * 1e6) / 1e6;
  for (const { cell, side } of pads) if (side === 'right') placement.x[cell] += step;
  return { design: { ...design, die: { ...design.die, x1: design.die.x1 + step } }, placement };
}
