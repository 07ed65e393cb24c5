import { Fixity, isPlaced, ORIENTATION_NAMES } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { point, word } from './words.js';
import type { Writing } from './writing.js';

const STATUSES = ['PLACED', 'FIXED', 'COVER', 'UNPLACED'];

export function writeComponents(writing: Writing): void {
  const { patch, original, design, edit, oldCell } = writing;
  for (const change of edit.changes) {
    if (change.type === 'remove-cell') patch.remove(patch.itemAt(original.cellItems[change.cell]));
    else if (change.type === 'swap-master') {
      const { first, end } = patch.itemAt(original.cellItems[oldCell[change.cell]]).words[1];
      patch.edit(first, end, masterName(writing, change.cell));
    }
  }
  for (let cell = 0; cell < design.cells.count; cell++) {
    if (design.cells.master[cell] < 0) continue;
    if (oldCell[cell] < 0) patch.add('COMPONENTS', componentItem(writing, cell));
    else relocate(writing, cell);
  }
  forgetRemoved(writing);
}

function masterName({ design }: Writing, cell: number): string {
  return design.library.masters[design.cells.master[cell]].name;
}

function location({ x, y, orientation }: Placement, cell: number): string {
  return `${point(x[cell], y[cell])} ${ORIENTATION_NAMES[orientation[cell]]}`;
}

/** A cell that a stage only locked is PLACED, as all else that a flow places. */
function statusClause({ design, placement }: Writing, cell: number): string {
  if (!isPlaced(placement, cell)) return '';
  return `+ ${design.cells.fixed[cell] === Fixity.Fixed ? 'FIXED' : 'PLACED'} ${location(placement, cell)}`;
}

function componentItem(writing: Writing, cell: number): string {
  const { design, original } = writing;
  const region = design.regions[design.cells.region[cell]]?.name;
  const isNamed = original.design.regions.some(({ name }) => name === region);
  const parts = [
    word(design, design.cells.names[cell]),
    masterName(writing, cell),
    statusClause(writing, cell),
    isNamed ? `+ REGION ${region}` : '',
  ];
  return `- ${parts.filter(Boolean).join(' ')} ;`;
}

function relocate(writing: Writing, cell: number): void {
  const { patch, original, design, placement } = writing;
  const old = writing.oldCell[cell];
  const isFixed = design.cells.fixed[cell] === Fixity.Fixed;
  const keepsStatus = isFixed === (original.design.cells.fixed[old] === Fixity.Fixed);
  if (keepsStatus && !writing.moved(cell)) return;
  if (keepsStatus && isPlaced(placement, cell)) {
    // By far the most common edit, so it does without a second look at the item.
    const text = isPlaced(original.placement, old)
      ? location(placement, cell)
      : ` ${statusClause(writing, cell)}`;
    patch.edit(original.locations[2 * old], original.locations[2 * old + 1], text);
  } else patch.setClause(patch.itemAt(original.cellItems[old]), STATUSES, statusClause(writing, cell));
}

/** Takes the components that are gone out of the groups that list them. */
function forgetRemoved(writing: Writing): void {
  const removed = writing.removedComponents();
  if (removed.size === 0) return;
  for (const { words } of writing.patch.items('GROUPS'))
    for (const member of words.slice(1)) if (removed.has(member.name)) writing.patch.cut(member);
}
