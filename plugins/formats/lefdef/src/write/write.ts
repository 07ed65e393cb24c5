import { isDeepStrictEqual } from 'node:util';
import { cellsWhere, isPlaced } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import type { Emit } from '@cellwright/text';
import type { Original } from '../def/original.js';
import {
  componentItem,
  corners,
  location,
  netItem,
  pinItem,
  portClauses,
  rowStatement,
  tracksStatement,
} from './items.js';
import { Patch } from './patch.js';

/** The original text with what the flow changed or added, and every other byte as it was. */
export function formatDef(original: Original, design: Design, placement: Placement, emit: Emit): Buffer {
  const patch = new Patch(original);
  const changed = (key: 'name' | 'die' | 'rows' | 'tracks'): boolean =>
    !isDeepStrictEqual(design[key], original[key]);
  if (changed('name')) patch.replace('DESIGN', [`DESIGN ${design.name} ;`]);
  if (changed('die')) patch.replace('DIEAREA', [`DIEAREA ${corners(design.die)} ;`]);
  if (changed('rows'))
    patch.replace(
      'ROW',
      design.rows.map((row, index) => rowStatement(design, row, index)),
    );
  if (changed('tracks')) patch.replace('TRACKS', (design.tracks ?? []).map(tracksStatement));

  const moved = relocate(patch, original, design, placement);
  const added = (isPort: boolean): number[] => [
    ...cellsWhere(design, (cell) => cell >= moved.length && design.cells.master[cell] < 0 === isPort),
  ];
  patch.append(
    'COMPONENTS',
    added(false).map((cell) => componentItem(design, placement, cell)),
  );
  patch.append(
    'PINS',
    added(true).map((cell) => pinItem(design, placement, cell)),
  );

  if (design.nets.count === original.netCount && design.pins.count === original.pinCount) {
    warnOfStaleRouting(original, design, moved, emit);
  } else {
    patch.replaceSection(
      'NETS',
      design.nets.names.map((_, net) => netItem(design, net)),
    );
    if (original.routedNets.length > 0)
      emit({
        type: 'warning',
        message: 'The netlist changed, so placement.def has the nets without their wires.',
      });
  }
  return patch.apply();
}

/** Rewrites the locations of the original's cells, and returns 1 for each that changed. */
function relocate(patch: Patch, original: Original, design: Design, placement: Placement): Uint8Array {
  const before = original.placement;
  return new Uint8Array(before.x.length).map((_, cell) => {
    const stayed = (['x', 'y', 'orientation'] as const).every(
      (key) => placement[key][cell] === before[key][cell],
    );
    if (stayed || !isPlaced(placement, cell)) return 0;
    const clauses = original.portClauses.get(cell);
    for (const { start, end } of clauses ?? []) patch.edit(start, end, '');
    const text = clauses
      ? portClauses(design, placement, cell)
      : (isPlaced(before, cell) ? '' : ' + PLACED ') + location(placement, cell);
    patch.edit(original.locations[2 * cell], original.locations[2 * cell + 1], text);
    return 1;
  });
}

function warnOfStaleRouting(
  { routedNets }: Original,
  { nets, pins }: Design,
  moved: Uint8Array,
  emit: Emit,
): void {
  const stale = routedNets.filter((net) =>
    pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1]).some((cell) => moved[cell]),
  );
  if (stale.length === 0) return;
  const message = `The routing of ${stale.length} of the nets, such as "${nets.names[stale[0]]}", is stale: their cells moved, and placement.def keeps the old wires. Remove them and route again.`;
  emit({ type: 'warning', message });
}
