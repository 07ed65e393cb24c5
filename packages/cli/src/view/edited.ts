import { CellwrightError, z } from '@cellwright/kernel';
import type { Snapshot } from '@cellwright/kernel';
import { Fixity, MASKS, ROUTES, WIRES } from '@cellwright/model';
import { applyEdits, editedMarks, marksOf } from '@cellwright/viewer/server';
import type { Edits, Layout, Mark } from '@cellwright/viewer/server';
import { coordinateSchema, indexSchema, markSchema } from './mark-schema.js';
import { layoutOf } from './source.js';
import type { Source } from './source.js';

export interface Edited {
  /** The last stage as the run left it. */
  readonly layout: Layout;
  /** With the edits. Wires that were drawn by hand are among its artifacts, even if no router has run. */
  readonly snapshot: Snapshot;
  readonly locks: readonly number[];
  /** Every wire, via and shape that is now there. */
  readonly marks: readonly Mark[];
  readonly moved: boolean;
}

/** The last stage of a source, with the browser's edits. */
export function editedSnapshot(source: Source, sent: unknown): Edited {
  const { stages, progress } = source.summary();
  if (progress || stages.length === 0) throw badEdits('This run has no final layout.');
  const layout = layoutOf(source, stages.length - 1);
  const edits = parseEdits(layout, sent);
  const { design, placement, wires, masks, routes, locks } = applyEdits(layout, edits);
  const artifacts = {
    ...source.snapshot(stages.length - 1).state.artifacts,
    ...(wires && { [WIRES]: wires }),
    ...(masks && { [MASKS]: masks }),
    // A copy: a writer drops the input's own routes once a cell has moved, and these are to stay, opens and all.
    ...(routes && ROUTES.holding({ ...routes })),
  };
  return {
    layout,
    snapshot: { design, state: { placement, artifacts }, history: [], figures: [], files: [] },
    locks,
    marks: editedMarks(layout, edits),
    moved: edits.cells.length > 0,
  };
}

function parseEdits(layout: Layout, sent: unknown): Edits {
  const { count, fixed } = layout.design.cells;
  const cell = indexSchema(count).refine((index) => fixed[index] !== Fixity.Fixed, 'the cell is fixed');
  const coordinate = coordinateSchema(layout);
  const parsed = z
    .object({
      cells: z.array(z.object({ cell, x: coordinate, y: coordinate, orientation: indexSchema(8) })),
      locks: z.array(cell),
      removed: z.array(indexSchema(marksOf(layout).length)),
      added: z.array(markSchema(layout)),
    })
    .safeParse(sent);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw badEdits(`The edits do not fit this layout (${path.join('.')}: ${message}).`);
}

function badEdits(message: string): CellwrightError {
  return new CellwrightError({ code: 'bad-edits', message, remedy: 'Reload the page, and try again.' });
}
