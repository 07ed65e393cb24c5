import { netlistEditBetween } from '@cellwright/model';
import type { Design, NetlistEdit, PlacedDesign, Placement } from '@cellwright/model';
import type { Original } from '../def/original.js';
import { Patch } from './patch.js';

/** All that the writers of a DEF's sections share. */
export class Writing {
  readonly patch: Patch;
  readonly design: Design;
  readonly placement: Placement;
  readonly edit: NetlistEdit;
  /** For each cell and each net, its index in the original, or -1 if it is new. */
  readonly oldCell: Int32Array;
  readonly oldNet: Int32Array;

  constructor(
    readonly original: Original,
    { design, placement }: PlacedDesign,
  ) {
    const before = original.design;
    const same = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);
    this.patch = new Patch(original);
    this.design = design;
    this.placement = placement;
    this.edit = netlistEditBetween(before, design) ?? {
      before,
      after: design,
      cells: same(before.cells.count),
      nets: same(before.nets.count),
      changes: [],
    };
    this.oldCell = inverse(this.edit.cells, design.cells.count);
    this.oldNet = inverse(this.edit.nets, design.nets.count);
  }

  /** Whether a cell of the original is now elsewhere, or turned. */
  moved(cell: number): boolean {
    const old = this.oldCell[cell];
    const { placement } = this;
    const before = this.original.placement;
    if (Number.isNaN(placement.x[cell]) && Number.isNaN(before.x[old])) return false;
    return (
      placement.x[cell] !== before.x[old] ||
      placement.y[cell] !== before.y[old] ||
      placement.orientation[cell] !== before.orientation[old]
    );
  }

  /** The names of the components that are gone. */
  removedComponents(): Set<string> {
    const { names, master } = this.original.design.cells;
    const removed = this.edit.changes.flatMap((change) =>
      change.type === 'remove-cell' && master[change.cell] >= 0 ? [names[change.cell]] : [],
    );
    return new Set(removed);
  }
}

function inverse(map: Int32Array, count: number): Int32Array {
  const back = new Int32Array(count).fill(-1);
  map.forEach((now, old) => {
    if (now >= 0) back[now] = old;
  });
  return back;
}
