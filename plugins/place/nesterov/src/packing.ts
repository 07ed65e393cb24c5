import { CellKind, movableCells, tallCells } from '@cellwright/model';
import type { Design } from '@cellwright/model';

/** The gaps that packing leaves round tall cells and between macros, as shares of their own area. */
const TALL_WASTE = 0.3;
const MACRO_WASTE = 0.15;

/**
 * One-row cells can fill rows to the last site, but taller things do not pack so well. So they claim the gaps too,
 * or the legalizer would have to carry the surplus to the edge of the crowd. Undefined if no cell claims more.
 */
export function packingClaims(design: Design): Float64Array | undefined {
  const { count, kind, width, height } = design.cells;
  const movable = movableCells(design);
  const sum = (cells: Int32Array, term: (cell: number) => number): number =>
    cells.reduce((total, cell) => total + term(cell), 0);
  const areaOf = (cells: Int32Array): number => sum(cells, (cell) => width[cell] * height[cell]);
  const macros = movable.filter((cell) => kind[cell] === CellKind.Macro);
  const standard = movable.filter((cell) => kind[cell] !== CellKind.Macro);
  const tall = tallCells(design);
  if (tall.length === 0 && macros.length === 0) return undefined;
  // Standard cells fill the gaps between macros, as far as there are any.
  const macroWaste = Math.max(0, MACRO_WASTE - areaOf(standard) / areaOf(macros)) || 0;
  // But each row that a macro cuts will hold about one cell less, and it is the wide ones that are left over.
  const leftOver = sum(standard, (cell) => width[cell] ** 2) / sum(standard, (cell) => width[cell]) || 0;
  const claims = new Float64Array(count).fill(1);
  for (const cell of tall) claims[cell] += TALL_WASTE;
  for (const cell of macros) claims[cell] += Math.max(macroWaste, Math.min(1, leftOver / width[cell]) || 0);
  return claims;
}
