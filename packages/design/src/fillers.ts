import { defineArtifact } from './artifact.js';
import { isFiller } from './capacity.js';
import { CellKind } from './design.js';
import type { Design } from './design.js';
import { defineFeature } from './features.js';

/**
 * Whether the cell is there only because there was room. End caps and taps are often made of a filler's master too, but
 * are fixed, and no tool names them as fillers.
 */
export function isGapFiller(design: Design, cell: number): boolean {
  const { kind, fixed, names } = design.cells;
  return (
    kind[cell] === CellKind.Standard &&
    isFiller(design, cell) &&
    (!fixed[cell] || /fill|decap/i.test(names[cell]))
  );
}

/** It holds where fillers take more of the rows than is left free, so that a cell has next to nowhere to go. */
export const FILLED_ROWS = defineFeature({
  name: 'filled-rows',
  description: 'rows that are full of fillers',
  detect({ design }) {
    const { count, width, height, solid, kind } = design.cells;
    let free = design.rows.reduce((sum, row) => sum + row.sites * row.siteWidth * row.height, 0);
    let filled = 0;
    for (let cell = 0; cell < count; cell++) {
      if (!solid[cell] || kind[cell] !== CellKind.Standard) continue;
      free -= width[cell] * height[cell];
      if (isGapFiller(design, cell)) filled += width[cell] * height[cell];
    }
    return filled > Math.max(0, free);
  },
});

/** The names of the fillers' masters that were taken out of the rows. Where no process names any, these go back in. */
export const REMOVED_FILLERS = defineArtifact<readonly string[]>({ name: 'removed-fillers' });
