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
  const areaOf = (cells: Int32Array): number =>
    cells.reduce((sum, cell) => sum + width[cell] * height[cell], 0);
  const macros = movable.filter((cell) => kind[cell] === CellKind.Macro);
  const tall = tallCells(design);
  // Standard cells fill the gaps between macros, as far as there are any.
  const macroWaste = MACRO_WASTE - (areaOf(movable) - areaOf(macros)) / areaOf(macros);
  if (tall.length === 0 && !(macroWaste > 0)) return undefined;
  const claims = new Float64Array(count).fill(1);
  for (const cell of tall) claims[cell] += TALL_WASTE;
  for (const cell of macros) claims[cell] += Math.max(0, macroWaste) || 0;
  return claims;
}
