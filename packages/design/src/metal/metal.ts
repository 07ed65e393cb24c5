import type { PlacedDesign } from '../builder.js';
import type { Design } from '../design.js';
import type { Shape } from '../library.js';
import { placedShape } from '../wires.js';
import { isPlaced } from '../placement.js';
import { forEachWiringShape } from '../wiring-shapes.js';
import type { Wiring } from '../wiring.js';
import { BoxList, LayerMetal, Origin } from './layer-metal.js';
import { NO_OWNER, Owners } from './owners.js';

/** A layout, flattened to boxes. */
export interface Metal {
  readonly design: Design;
  readonly owners: Owners;
  /** The routing and cut layers, from the bottom up. */
  readonly layers: readonly LayerMetal[];
  /** The boxes of all layers. */
  readonly boxCount: number;
}

export function flattenMetal({ design, placement }: PlacedDesign, routes?: Wiring): Metal {
  const { cells, library } = design;
  const owners = new Owners(design);
  const lists = library.layers.map(({ kind }) => (kind === 'other' ? undefined : new BoxList()));
  const listNamed = new Map(library.layers.map(({ name }, index) => [name, lists[index]]));

  for (let cell = 0; cell < cells.count; cell++) {
    if (!isPlaced(placement, cell)) continue;
    const add = (shapes: readonly Shape[], origin: Origin, terminal: number): void => {
      const owner = origin === Origin.Pin ? owners.ofTerminal[terminal] : NO_OWNER;
      for (const shape of shapes)
        listNamed.get(shape.layer)?.add(placedShape(design, placement, cell, shape), origin, owner, terminal);
    };
    const first = owners.firstTerminal[cell];
    const master = library.masters[cells.master[cell]];
    master?.pins.forEach(({ shapes }, pin) => add(shapes, Origin.Pin, first + pin));
    add(master?.obstructions ?? [], Origin.Obstruction, -1);
    add(design.ports?.get(cell)?.shapes ?? [], Origin.Pin, first);
  }
  for (const shape of design.obstructions ?? [])
    listNamed.get(shape.layer)?.add(shape, Origin.Blockage, NO_OWNER, -1);
  for (const wiring of [routes, design.fixedWiring])
    if (wiring)
      forEachWiringShape(library, wiring, (net, layer, rect) =>
        lists[layer]?.add(rect, Origin.Wire, net, -1),
      );
  if (design.special)
    forEachWiringShape(library, design.special.wiring, (net, layer, rect) =>
      lists[layer]?.add(rect, Origin.Wire, owners.ofSpecialNet[net], -1),
    );

  const layers: LayerMetal[] = [];
  let boxCount = 0;
  lists.forEach((list, index) => {
    if (!list) return;
    layers.push(new LayerMetal(library.layers[index], list, design.die, boxCount));
    boxCount += list.origin.length;
  });
  return { design, owners, layers, boxCount };
}
