import {
  boundingRect,
  CellKind,
  cellRect,
  coreRect,
  Fixity,
  overlaps,
  rowHeight,
  tolerance,
} from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { FixedMark, speckTest } from '@cellwright/text';
import type { Core } from './scl.js';

/** A node taller than this many rows is a macro. */
const MAX_STANDARD_ROWS = 2;

/** Fills in, in a design fresh from the builder, what depends on nodes, rows and positions together. */
export function assemble(design: Design, placement: Placement, marks: Uint8Array, { mirrors }: Core): Design {
  const { cells } = design;
  const core = coreRect(design);
  const tallest = MAX_STANDARD_ROWS * rowHeight(design) + tolerance(design);
  const isSpeck = speckTest(design, placement);
  const extents = [core];
  if (!mirrors) cells.symmetry.fill(0);
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.height[cell] > tallest) cells.kind[cell] = CellKind.Macro;
    if (marks[cell] === FixedMark.None) continue;
    const box = cellRect(design, placement, cell);
    extents.push(box);
    cells.fixed[cell] = Fixity.Fixed;
    if (marks[cell] === FixedMark.FixedNI || isSpeck(cell)) cells.solid[cell] = 0;
    const inTheWay = cells.solid[cell] && overlaps(box, core);
    if (!inTheWay && cells.kind[cell] !== CellKind.Macro) cells.kind[cell] = CellKind.Port;
  }
  return { ...design, die: boundingRect(extents) };
}
