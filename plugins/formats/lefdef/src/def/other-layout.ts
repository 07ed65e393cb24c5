import { compareNetlists, describeNetlistChanges, Fixity, renumberWiring } from '@cellwright/model';
import type { Design, NetlistEdit, PlacedDesign, Placement, Wiring } from '@cellwright/model';
import type { Emit } from '@cellwright/text';

export interface RoutedDesign extends PlacedDesign {
  readonly routes?: Wiring;
}

/**
 * The layout in another DEF of the design, to be judged as it is written. The input still says which cells were
 * free to move and what confines them, and supplies the floorplan and the nets of a file that has none.
 */
export function otherLayout(input: Design, file: RoutedDesign, emit: Emit): RoutedDesign {
  const edit = compareNetlists(input, file.design);
  const own = file.design;
  const floor: Partial<Design> = {
    library: own.library,
    special: own.special,
    nameCharacters: own.nameCharacters,
    ...(own.rows.length > 0 && { rows: own.rows }),
    ...(own.die.x1 > own.die.x0 && { die: own.die }),
    tracks: own.tracks?.length ? own.tracks : input.tracks,
    blockages: union(input.blockages, own.blockages),
    obstructions: union(input.obstructions, own.obstructions),
  };
  const onlyPlaces = own.nets.count === 0 && input.nets.count > 0;
  if (edit.changes.length === 0 || onlyPlaces) return inInputOrder({ ...input, ...floor }, file, edit);
  const message = `The file's netlist is not the input's (${describeNetlistChanges(edit.changes)}). It is judged by its own.`;
  emit({ type: 'warning', message, caveat: true });
  return { ...file, design: withConstraintsOf(edit, { ...own, ...floor }) };
}

function union<Item>(first: readonly Item[] = [], second: readonly Item[] = []): Item[] {
  const known = new Set(first.map((item) => JSON.stringify(item)));
  return first.concat(second.filter((item) => !known.has(JSON.stringify(item))));
}

/** Cells that the file lacks are unplaced. */
function inInputOrder(design: Design, file: RoutedDesign, { cells, nets }: NetlistEdit): RoutedDesign {
  const { x, y, orientation } = file.placement;
  const placement: Placement = {
    x: Float64Array.from(cells, (cell) => x[cell] ?? NaN),
    y: Float64Array.from(cells, (cell) => y[cell] ?? NaN),
    orientation: Uint8Array.from(cells, (cell) => orientation[cell] ?? 0),
  };
  const own = file.design;
  const ports = new Map(
    [...(design.ports ?? [])].map(([cell, port]) => [cell, own.ports?.get(cells[cell]) ?? port]),
  );
  if (own.nets.count === 0) return { design: { ...design, ports }, placement };

  const inputNet = new Int32Array(own.nets.count);
  nets.forEach((net, old) => (inputNet[net] = old));
  const renumbered = (wiring?: Wiring): Wiring | undefined => wiring && renumberWiring(wiring, inputNet);
  const { use, rule } = own.nets;
  return {
    design: {
      ...design,
      ports,
      nets: {
        ...design.nets,
        use: use && Uint8Array.from(nets, (net) => use[net]),
        rule: rule && Int32Array.from(nets, (net) => rule[net]),
      },
      fixedWiring: renumbered(own.fixedWiring),
    },
    placement,
    routes: renumbered(file.routes),
  };
}

/** Writing FIXED excuses no cell that the input left free, nor one that the file adds. */
function withConstraintsOf({ before, cells: map }: NetlistEdit, design: Design): Design {
  const { cells } = design;
  const fixed = cells.fixed.map((fixity, cell) =>
    fixity && cells.master[cell] >= 0 ? Fixity.Locked : fixity,
  );
  const padding = cells.padding.slice();
  const halos = new Map(design.halos);
  const regions = design.regions.length > 0 ? design.regions : before.regions;
  const region = cells.region.slice();
  map.forEach((cell, old) => {
    if (cell < 0) return;
    fixed[cell] = before.cells.fixed[old];
    padding[cell] = before.cells.padding[old];
    const halo = before.halos.get(old);
    if (halo) halos.set(cell, halo);
    if (regions === before.regions) region[cell] = before.cells.region[old];
  });
  return { ...design, halos, regions, cells: { ...cells, fixed, padding, region } };
}
