import fc from 'fast-check';
import { checkPlacement, DesignBuilder } from '../src/index.js';
import type { CellSpec, DesignSettings, Row } from '../src/index.js';

export const RUNS = { seed: 1, numRuns: 300 };

export const int = (min: number, max: number) => fc.integer({ min, max });

/** Rows four high with sites two wide, from the origin up. */
export const rowsOf = (count: number, sites: number, more: Partial<Row> = {}): Row[] =>
  Array.from({ length: count }, (_, row) => ({ x: 0, y: 4 * row, height: 4, siteWidth: 2, sites, ...more }));

export function build(cells: Partial<CellSpec>[], settings: DesignSettings = {}) {
  const builder = new DesignBuilder();
  cells.forEach((cell, index) => builder.addCell({ name: `c${index}`, width: 4, height: 4, ...cell }));
  return builder.build({ rows: rowsOf(4, 10), ...settings });
}

export function faults(cells: Partial<CellSpec>[], settings: DesignSettings = {}) {
  const { design, placement } = build(cells, settings);
  return checkPlacement(design, placement).map(({ kind }) => kind);
}

/** The unit squares under a box with whole coordinates. */
export function pixels(x: number, y: number, width: number, height: number) {
  return Array.from(
    { length: width * height },
    (_, at) => `${x + (at % width)},${y + Math.floor(at / width)}`,
  );
}
