import type { Design, Nets } from '../design.js';
import { renumberWiring } from '../wiring.js';
import { compareNetlists, netlistEditBetween, renumbers } from './compare.js';
import type { NetlistEdit } from './compare.js';
import { followNetColumn } from './follow.js';

/**
 * A stage may write a design's columns by hand, and know only some of them. This brings the others in line, as the
 * editor would have, and gives the edit if there is one.
 */
export function completeDesign(before: Design, given: Design): { design: Design; edit?: NetlistEdit } {
  const edit = netlistEditBetween(before, given);
  const lost = (['use', 'rule'] as const).filter(
    (column) => before.nets[column] && given.nets[column]?.length !== given.nets.count,
  );
  let design = edit ? withMastersGeometry(edit) : given;
  if (lost.length > 0)
    design = { ...design, nets: withColumns(edit ?? compareNetlists(before, given), lost) };
  if (edit && renumbers(edit) && given.fixedWiring && given.fixedWiring === before.fixedWiring) {
    const fixedWiring = renumberWiring(given.fixedWiring, edit.nets);
    design = { ...design, fixedWiring };
  }
  return { design, edit: edit && { ...edit, after: design } };
}

function withColumns(edit: NetlistEdit, lost: readonly ('use' | 'rule')[]): Nets {
  const { use, rule } = edit.before.nets;
  return {
    ...edit.after.nets,
    ...(use && lost.includes('use') && { use: followNetColumn(use, edit, () => 0) }),
    ...(rule && lost.includes('rule') && { rule: followNetColumn(rule, edit, () => -1) }),
  };
}

/** A cell whose master was swapped has that master's size, and its pins lie where that master has them. */
function withMastersGeometry({ after, changes }: NetlistEdit): Design {
  const { cells, pins, library } = after;
  const swapped = changes.flatMap((change) => (change.type === 'swap-master' ? change.cell : []));
  if (swapped.length === 0) return after;
  const sizes = { width: cells.width.slice(), height: cells.height.slice() };
  const offsets = { dx: pins.dx.slice(), dy: pins.dy.slice() };
  for (const cell of swapped) {
    const master = library.masters[cells.master[cell]];
    if (!master) continue;
    sizes.width[cell] = master.width;
    sizes.height[cell] = master.height;
    for (const pin of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
      offsets.dx[pin] = master.pins[pins.masterPin[pin]]?.dx ?? pins.dx[pin];
      offsets.dy[pin] = master.pins[pins.masterPin[pin]]?.dy ?? pins.dy[pin];
    }
  }
  return { ...after, cells: { ...cells, ...sizes }, pins: { ...pins, ...offsets } };
}
