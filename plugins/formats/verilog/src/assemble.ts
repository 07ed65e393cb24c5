import {
  CellKind,
  DesignBuilder,
  directionInside,
  groupByKey,
  instanceSpec,
  PinDirection,
  plainName,
  portSpec,
} from '@cellwright/model';
import type { Design, PinSpec, PlacedDesign } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { refuse } from './flatten.js';
import type { FlatNetlist } from './flatten.js';
import { bitName, modelName } from './module.js';
import type { Wire } from './module.js';
import { CONSTANTS } from './signals.js';

/** Lays the netlist over what earlier readers made: a library, and perhaps a floorplan with some cells and ports. */
export function assemble(flat: FlatNetlist, floorplan: PlacedDesign, emit: Emit): PlacedDesign {
  const { design } = floorplan;
  const { signals, top } = flat;
  const builder = builderWithCellsOf(floorplan);
  const [components, given] = [false, true].map((isPort) => cellsByName(design, isPort));

  const cellOf = flat.leaves.map((leaf) => {
    const cell = components.get(plainName(leaf.name));
    if (cell === undefined) return builder.addCell(instanceSpec(design.library, leaf.master, leaf.name));
    if (design.cells.master[cell] === leaf.master) return cell;
    return refuse(
      leaf,
      leaf.instance,
      'master-mismatch',
      'is of another type in the floorplan',
      'Make the two files agree.',
    );
  });

  // Supplies reach cells through the rails, so they are no nets here, and their ports are the power planner's.
  const supplies = new Set<number>();
  const pins: PinSpec[] = [];
  const roots: number[] = [];
  for (let at = 0; at < flat.pinLeaf.length; at++) {
    const [leaf, masterPin] = [flat.pinLeaf.values[at], flat.masterPin.values[at]];
    const { dx, dy, direction, use } = design.library.masters[flat.leaves[leaf].master].pins[masterPin];
    const root = signals.root(flat.pinSignal.values[at]);
    if (use === 'power' || use === 'ground') supplies.add(root);
    else roots[pins.push({ cell: cellOf[leaf], dx, dy, direction, masterPin }) - 1] = root;
  }

  const ports = new Map(design.ports);
  const portNames = new Map<number, string>();
  for (const wire of new Set(top.module.ports.map((port) => top.module.wires.get(port) as Wire))) {
    const direction = wire.direction ?? PinDirection.Unknown;
    for (let offset = 0; offset < wire.width; offset++) {
      const root = signals.root(top.first + wire.first + offset);
      if (root >= CONSTANTS && supplies.has(root)) continue;
      const name = bitName(wire, offset);
      const cell = given.get(plainName(name)) ?? builder.addCell(portSpec(name));
      ports.set(cell, { direction, shapes: ports.get(cell)?.shapes ?? [] });
      if (!portNames.has(root) || direction === PinDirection.Input) portNames.set(root, name);
      roots[pins.push({ cell, direction: directionInside(direction) }) - 1] = root;
    }
  }

  const { start, items } = groupByKey(Int32Array.from(roots), signals.count);
  for (let root = 0; root < signals.count; root++) {
    if (start[root] === start[root + 1]) continue;
    const name = portNames.get(root) ?? signals.name(root);
    builder.addNet(name, root < CONSTANTS || supplies.has(root) ? 0 : 1);
    for (const pin of items.subarray(start[root], start[root + 1])) builder.addPin(pins[pin]);
    if (root >= CONSTANTS) continue;
    const message = `Net ${quote(name)} stands for the constant ${root}, and nothing drives it. Add tie cells before routing (hilomap in Yosys).`;
    emit(top.module.source.warning(top.module.offset, message));
  }
  const name = design.name === 'design' ? modelName(top.module.name) : design.name;
  return builder.build({ ...design, name, ports });
}

function builderWithCellsOf({ design: { cells }, placement }: PlacedDesign): DesignBuilder {
  const builder = new DesignBuilder();
  cells.names.forEach((name, cell) =>
    builder.addCell({
      name,
      width: cells.width[cell],
      height: cells.height[cell],
      kind: cells.kind[cell] as CellKind,
      fixed: cells.fixed[cell] !== 0,
      solid: cells.solid[cell] !== 0,
      symmetry: cells.symmetry[cell],
      master: cells.master[cell],
      region: cells.region[cell],
      padding: cells.padding[cell],
      x: placement.x[cell],
      y: placement.y[cell],
      orientation: placement.orientation[cell],
    }),
  );
  return builder;
}

/** Tools disagree on which brackets to escape, so names are compared without their backslashes. */
function cellsByName({ cells }: Design, isPort: boolean): Map<string, number> {
  const found = new Map<string, number>();
  cells.names.forEach(
    (name, cell) => (cells.kind[cell] === CellKind.Port) === isPort && found.set(plainName(name), cell),
  );
  return found;
}
