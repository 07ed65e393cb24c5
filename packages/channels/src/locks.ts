import { CellKind, cellsWhere, defineFeature, Fixity, LAYOUT_STYLE } from '@cellwright/model';
import type { Design } from '@cellwright/model';

/** Whether the cell was locked in its row. Unlike one that the input fixes, it does not give way to the channels. */
export function isLockedInRow({ cells }: Design, cell: number): boolean {
  return cells.fixed[cell] === Fixity.Locked && cells.kind[cell] === CellKind.Standard;
}

export const LOCKED_CELLS = defineFeature({
  name: 'locked-cells',
  description: 'locked standard cells',
  detect: ({ design }) => design.cells.fixed.some((_, cell) => isLockedInRow(design, cell)),
});

/** The rows can move apart on both sides of one row. Between two, the channels must have their room already. */
export const LOCKED_ROWS = defineFeature({
  name: 'locked-rows',
  description: 'locked cells in several rows that have no channels between them yet',
  detect({ design, placement, artifacts }) {
    const locked = cellsWhere(design, (cell) => isLockedInRow(design, cell));
    return (
      !(LAYOUT_STYLE in artifacts) && locked.some((cell) => placement.y[cell] !== placement.y[locked[0]])
    );
  },
});
