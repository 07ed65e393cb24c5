import { CellwrightError } from '@cellwright/kernel';
import type { Input, Session } from '@cellwright/kernel';
import { describeNetlistChanges, describeViolations, netlistEditBetween } from '@cellwright/model';
import { givenLayout, movedFixedCells } from './check.js';

/** Reads the design, and then `file` as its placement. `edit` says how that file's netlist differs, if it does. */
export async function readPlaced(session: Session, file: string): Promise<Input & { edit?: string }> {
  const input = await session.read();
  const { design, placement, artifacts, wires } = await givenLayout(session, input, { placement: file });
  const before = { design: input.design, placement: input.state.placement };
  // Channels push rows and pads apart.
  const moved = wires ? [] : movedFixedCells(before, { design, placement });
  if (moved.length > 0) {
    throw new CellwrightError({
      code: 'foreign-placement',
      file,
      message: `The placement does not keep the design's fixed cells: ${describeViolations(moved)}.`,
      remedy: 'Give a placement of this very design, in its units.',
    });
  }
  const edit = netlistEditBetween(input.design, design);
  return {
    ...input,
    design,
    state: { placement, artifacts },
    sources: [...input.sources, file],
    edit: edit && describeNetlistChanges(edit.changes),
  };
}
