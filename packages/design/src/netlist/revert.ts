import type { PlacedDesign } from '../builder.js';
import type { Placement } from '../placement.js';
import { compareNetlists } from './compare.js';
import type { NetlistEdit } from './compare.js';
import { followPlacement } from './follow.js';

/** What a file that holds only positions says of an edited design: the old netlist, with its cells where they now are. */
export function withoutEdit(
  { before, after, changes, cells }: NetlistEdit,
  placement: Placement,
): PlacedDesign {
  const netlist = { nets: before.nets, pins: before.pins, fixedWiring: before.fixedWiring };
  const sameCells = cells.every((now, old) => now === old) && !changes.some((change) => 'cell' in change);
  if (sameCells) {
    const { pinStart, pins } = before.cells;
    return { design: { ...after, ...netlist, cells: { ...after.cells, pinStart, pins } }, placement };
  }
  const { halos, shapes, ports } = before;
  return {
    design: { ...after, ...netlist, cells: before.cells, halos, shapes, ports },
    placement: followPlacement(placement, compareNetlists(after, before)),
  };
}
