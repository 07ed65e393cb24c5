import type { CellSpec, PlacedDesign } from './builder.js';
import { CellKind, Fixity } from './design.js';
import type { Design } from './design.js';

export type AddedCell = Pick<CellSpec, 'name' | 'width' | 'height' | 'master' | 'x' | 'y' | 'orientation'>;

/** The layout with further standard cells, such as feedthroughs, that are on no net. */
export function appendCells({ design, placement }: PlacedDesign, added: readonly AddedCell[]): PlacedDesign {
  const { cells } = design;
  const longer = <T extends Float64Array | Int32Array | Uint8Array>(
    old: T,
    of: (cell: AddedCell) => number,
  ): T => {
    const array = new (old.constructor as new (length: number) => T)(old.length + added.length);
    array.set(old);
    array.set(added.map(of), old.length);
    return array;
  };
  return {
    design: {
      ...design,
      cells: {
        count: cells.count + added.length,
        names: cells.names.concat(added.map(({ name }) => name)),
        width: longer(cells.width, ({ width }) => width),
        height: longer(cells.height, ({ height }) => height),
        kind: longer(cells.kind, () => CellKind.Standard),
        fixed: longer(cells.fixed, () => Fixity.Movable),
        solid: longer(cells.solid, () => 1),
        symmetry: longer(cells.symmetry, () => 0),
        master: longer(cells.master, ({ master }) => master ?? -1),
        region: longer(cells.region, () => -1),
        padding: longer(cells.padding, () => 0),
        pinStart: longer(cells.pinStart, () => design.pins.count),
        pins: cells.pins,
      },
    },
    placement: {
      x: longer(placement.x, ({ x }) => x ?? NaN),
      y: longer(placement.y, ({ y }) => y ?? NaN),
      orientation: longer(placement.orientation, ({ orientation }) => orientation ?? 0),
    },
  };
}

/** The design with each pin on the given pin of its cell's master. */
export function withMasterPins(design: Design, masterPin: Int32Array): Design {
  const { pins, cells, library } = design;
  const [dx, dy] = [pins.dx.slice(), pins.dy.slice()];
  masterPin.forEach((index, pin) => {
    if (index === pins.masterPin[pin]) return;
    ({ dx: dx[pin], dy: dy[pin] } = library.masters[cells.master[pins.cell[pin]]].pins[index]);
  });
  return { ...design, pins: { ...pins, masterPin, dx, dy } };
}
