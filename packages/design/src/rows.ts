import { CellKind } from './design.js';
import type { Design, Row } from './design.js';
import { boundingRect, firstIndex, overlaps } from './geometry.js';
import type { Rect } from './geometry.js';
import type { Master } from './library.js';
import { MIRROR_X, MIRROR_Y } from './orientation.js';

/** The share of a site by which two coordinates may differ and still be the same place. */
export const SITE_TOLERANCE = 1e-5;

/** Floorplans are on no grid, and their files round. */
const FLOORPLAN_TOLERANCE = 1e-4;

export function sortRows(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => a.y - b.y || a.x - b.x);
}

export function rowRect(row: Row): Rect {
  return { x0: row.x, y0: row.y, x1: row.x + row.sites * row.siteWidth, y1: row.y + row.height };
}

/** The box round all rows, or the die of a design that has none. */
export function coreRect(design: Design): Rect {
  return design.rows.length > 0 ? boundingRect(design.rows.map(rowRect)) : design.die;
}

/** The height of the lowest row: the yardstick for lengths that must not depend on the design's units. */
export function rowHeight(design: Pick<Design, 'rows'>): number {
  return design.rows.reduce((least, row) => Math.min(least, row.height), Infinity);
}

export function siteWidth(design: Pick<Design, 'rows'>): number {
  return design.rows.reduce((least, row) => Math.min(least, row.siteWidth), Infinity);
}

/** The distance below which coordinates count as equal. */
export function tolerance(design: Pick<Design, 'rows'>): number {
  return design.rows.length > 0 ? SITE_TOLERANCE * Math.min(1, siteWidth(design)) : FLOORPLAN_TOLERANCE;
}

/** How many sites of the given width the cell takes, with its padding on both sides. */
export function sitesTaken(design: Design, cell: number, width: number): number {
  const slack = (SITE_TOLERANCE * Math.min(1, width)) / 2;
  return Math.max(0, Math.ceil((design.cells.width[cell] - slack) / width)) + 2 * design.cells.padding[cell];
}

/** Two rows that share area, if there are any. */
export function findOverlappingRows<R extends Row>(rows: readonly R[]): [R, R] | undefined {
  const slack = tolerance({ rows });
  let open: R[] = [];
  for (const row of rows.toSorted((a, b) => a.y - b.y)) {
    open = open.filter((below) => below.y + below.height > row.y + slack);
    const other = open.find((below) => overlaps(rowRect(below), rowRect(row), slack));
    if (other) return [other, row];
    open.push(row);
  }
  return undefined;
}

/** The row whose bottom edge is at `y` and which holds the whole span from `x0` to `x1`. */
export function rowAt(rows: readonly Row[], span: Omit<Rect, 'y1'>, slack: number): Row | undefined {
  const { x0, x1, y0 } = span;
  const beyond = (row: Row): boolean => row.y > y0 + slack || (row.y >= y0 - slack && row.x > x0 + slack);
  const row: Row | undefined = rows[firstIndex(rows.length, (index) => beyond(rows[index])) - 1];
  return row && row.y >= y0 - slack && x1 <= row.x + row.sites * row.siteWidth + slack ? row : undefined;
}

const sitesOfRows = new WeakMap<readonly Row[], ReadonlySet<string | undefined>>();

/** The names of the sites that the rows are of. */
export function rowSites({ rows }: Pick<Design, 'rows'>): ReadonlySet<string | undefined> {
  const sites = sitesOfRows.get(rows) ?? new Set(rows.map(({ site }) => site));
  sitesOfRows.set(rows, sites);
  return sites;
}

/** The site that the cell's lowest row must be of: its master's, where that is one of several that have rows. */
export function requiredSite(design: Design, cell: number): string | undefined {
  const sites = rowSites(design);
  if (sites.size < 2) return undefined;
  const site = design.library.masters[design.cells.master[cell]]?.site;
  return sites.has(site) ? site : undefined;
}

export function suitsSite(design: Design, cell: number, row: Row): boolean {
  return (requiredSite(design, cell) ?? row.site) === row.site;
}

/**
 * The orientation nearest to `current` that the cell may have with `row` as its lowest row, or -1 if its
 * site or its rails cannot match there. A cell an odd number of rows tall is the same way up as the row, which is what a
 * row's orientation means. One an even number tall has the same rail at top and bottom, so turning it over
 * does not help: it fits every second row only, unless it has no rails at all.
 */
export function orientationOnRow(design: Design, cell: number, row: Row, current: number): number {
  if (!suitsSite(design, cell, row)) return -1;
  if (row.orientation === undefined) return current & (MIRROR_X | MIRROR_Y);
  const upsideDown = row.orientation & MIRROR_Y;
  const rowsTall = Math.max(1, Math.round(design.cells.height[cell] / row.height));
  if (rowsTall % 2 === 1) return (current & MIRROR_X) | upsideDown;
  const { masters, powerAtBottom: usual = false } = design.library;
  const master: Master | undefined = masters[design.cells.master[cell]];
  const inverted = (master?.powerAtBottom ?? usual) !== usual;
  const fits = inverted === (upsideDown !== 0) || (master !== undefined && !hasRails(master));
  return fits ? current & (MIRROR_X | MIRROR_Y) : -1;
}

function hasRails({ powerAtBottom, pins }: Master): boolean {
  if (powerAtBottom !== undefined) return true;
  return pins.some(({ use, shapes }) => (use === 'power' || use === 'ground') && shapes.length > 0);
}

/** A caveat, if the design has cells of a site that no stack of its rows is as high as. */
export function siteWithoutRows({ cells, library, rows }: Design): string | undefined {
  const heights = [...new Set(rows.map(({ height }) => height))];
  if (heights.length !== 1) return undefined;
  const lacking = new Set(
    library.sites.filter(({ height }) => height % heights[0] !== 0).map(({ name }) => name),
  );
  const siteOf = (cell: number): string => library.masters[cells.master[cell]]?.site ?? '';
  if (lacking.size === 0) return undefined;
  const stray = cells.kind.findIndex(
    (kind, cell) => kind === CellKind.Standard && !cells.fixed[cell] && lacking.has(siteOf(cell)),
  );
  if (stray < 0) return undefined;
  return `Cells such as "${cells.names[stray]}" are of site "${siteOf(stray)}", and no row is. They stand on rows of another height, where their rails do not meet the rows'.`;
}
