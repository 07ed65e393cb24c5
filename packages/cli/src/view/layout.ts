import type { Snapshot } from '@cellwright/kernel';
import { cellsWhere, Fixity, INPUT_NETLIST, masksOf, PROCESS, ROUTES, wiresOf } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { CellChange, Layout } from '@cellwright/viewer/server';
import { handWorkOf } from './hand-work.js';

/** The artifact in which the repairs note why they added each cell. Its toolkit is too large to load for a name. */
const REPAIRS = 'repairs';
const CHANGES = {
  buffer: 'Buffers',
  clock: 'Clock buffers',
  hold: 'Hold buffers',
  tie: 'Tie cells',
  diode: 'Antenna diodes',
  resized: 'Resized cells',
};

/** What the page draws of a snapshot. `input` is the design that the run began with. */
export function drawnLayout({ design, state, figures }: Snapshot, input: Design): Layout {
  return {
    design,
    placement: state.placement,
    figures,
    wires: wiresOf(state.artifacts),
    routes: ROUTES.of(state),
    masks: masksOf(state.artifacts),
    changes: changesIn({ design, state }, INPUT_NETLIST.of(state) ?? input),
    locks: [...cellsWhere(input, (cell) => input.cells.fixed[cell] === Fixity.Locked)],
    ...handWorkOf({ design, state }),
  };
}

function changesIn(
  { design, state }: Pick<Snapshot, 'design' | 'state'>,
  before: Design,
): CellChange[] | undefined {
  const purposes = state.artifacts[REPAIRS];
  const diode = PROCESS.of(state)?.cells?.diode;
  if (!(purposes instanceof Map) && diode === undefined) return undefined;
  const masterOf = ({ cells, library }: Design, cell: number): string | undefined =>
    library.masters[cells.master[cell]]?.name;
  const earlier = new Map(before.cells.names.map((name, cell) => [name, masterOf(before, cell)]));
  const kinds = design.cells.names.map((name, cell): unknown => {
    const master = masterOf(design, cell);
    const was = earlier.get(name);
    if (master === undefined) return undefined;
    if (was !== undefined) return was === master ? undefined : 'resized';
    return master === diode ? 'diode' : purposes instanceof Map && purposes.get(name);
  });
  return Object.entries(CHANGES).map(([kind, label]) => ({
    label,
    cells: cellsWhere(design, (cell) => kinds[cell] === kind),
  }));
}
