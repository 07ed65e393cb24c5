import { forEachWiringShape, isPlaced, MIRROR_X, MIRROR_Y, QUARTER_TURN } from '@cellwright/model';
import type { Design, PlacedDesign, Rect, Shape } from '@cellwright/model';
import { NO_NET, ShapeIndex, ShapeKind } from './shape-index.js';
import type { MetalStack } from './stack.js';
import { WideParts } from './wide-parts.js';

const BIN_PITCHES = 7;

/** Where a shape of a cell's master, or of a port, lies in the design. */
export function placeShape({ design, placement }: PlacedDesign, cell: number, shape: Rect): Rect {
  const orientation = placement.orientation[cell];
  const turned = (orientation & QUARTER_TURN) !== 0;
  const width = turned ? design.cells.height[cell] : design.cells.width[cell];
  const height = turned ? design.cells.width[cell] : design.cells.height[cell];
  const left = turned ? shape.y0 : shape.x0;
  const right = turned ? shape.y1 : shape.x1;
  const bottom = turned ? shape.x0 : shape.y0;
  const top = turned ? shape.x1 : shape.y1;
  const x = placement.x[cell];
  const y = placement.y[cell];
  return {
    x0: x + (orientation & MIRROR_X ? width - right : left),
    y0: y + (orientation & MIRROR_Y ? height - top : bottom),
    x1: x + (orientation & MIRROR_X ? width - left : right),
    y1: y + (orientation & MIRROR_Y ? height - bottom : top),
  };
}

/** The metal of a pin, before `placeShape`. */
export function shapesOfPin({ pins, cells, ports, library }: Design, pin: number): readonly Shape[] {
  const cell = pins.cell[pin];
  if (cells.master[cell] < 0) return ports?.get(cell)?.shapes ?? [];
  return library.masters[cells.master[cell]].pins[pins.masterPin[pin]]?.shapes ?? [];
}

/** Such as `u12/A`, or the name of a port. */
export function pinName({ pins, cells, library }: Design, pin: number): string {
  const cell = pins.cell[pin];
  const name = library.masters[cells.master[cell]]?.pins[pins.masterPin[pin]]?.name;
  return name ? `${cells.names[cell]}/${name}` : cells.names[cell];
}

export function layerNumbers({ library }: Design): Map<string, number> {
  return new Map(library.layers.map(({ name }, layer) => [name, layer]));
}

/** The supply rails of the fillers, along every row. They come after routing, and must then find no wire. */
function railsToCome({ library, rows }: Design): Shape[] {
  const filler = library.masters.find(({ kind, height }) => kind === 'filler' && height === rows[0]?.height);
  if (!filler) return [];
  const rails = filler.pins.flatMap(({ shapes }) =>
    shapes.filter(({ x0, x1 }) => x0 <= 0 && x1 >= filler.width),
  );
  return rows.flatMap(({ x, y, height, sites, siteWidth, orientation = 0 }) =>
    rails.map(({ layer, y0, y1 }) => ({
      layer,
      x0: x,
      y0: y + (orientation & MIRROR_Y ? height - y1 : y0),
      x1: x + sites * siteWidth,
      y1: y + (orientation & MIRROR_Y ? height - y0 : y1),
    })),
  );
}

/** All metal that a router must keep clear of or connect to, from `firstLayer` up. Cells own their shapes. */
export function fixedShapes(placed: PlacedDesign, stack: MetalStack, firstLayer = 0): ShapeIndex {
  const { design, placement } = placed;
  const { cells, pins, library } = design;
  const index = new ShapeIndex(design.die, BIN_PITCHES * stack.pitch);
  const layers = layerNumbers(design);
  const wideParts = new WideParts(library.layers);
  const add = (layer: number, box: Rect, net: number, kind: ShapeKind, cell = -1): void => {
    if (layer >= firstLayer && library.layers[layer].kind !== 'other')
      index.add(layer, box.x0, box.y0, box.x1, box.y1, net, kind, cell);
  };
  const addOfCell = (cell: number, shapes: readonly Shape[], net: number, kind: ShapeKind): void => {
    for (const shape of shapes) {
      const layer = layers.get(shape.layer) ?? -1;
      if (layer >= firstLayer) add(layer, placeShape(placed, cell, shape), net, kind, cell);
    }
  };

  for (let cell = 0; cell < cells.count; cell++) {
    if (!isPlaced(placement, cell)) continue;
    const own = cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]);
    if (cells.master[cell] < 0) {
      const net = own.length > 0 ? pins.net[own[0]] : NO_NET;
      addOfCell(cell, design.ports?.get(cell)?.shapes ?? [], net, ShapeKind.Fixed);
      continue;
    }
    const master = library.masters[cells.master[cell]];
    const nets = master.pins.map(() => NO_NET);
    for (const pin of own) if (pins.masterPin[pin] >= 0) nets[pins.masterPin[pin]] = pins.net[pin];
    master.pins.forEach(({ shapes }, at) =>
      addOfCell(cell, wideParts.added(shapes), nets[at], ShapeKind.Pin),
    );
    addOfCell(cell, master.obstructions, NO_NET, ShapeKind.Obstruction);
  }
  for (const shape of design.obstructions ?? [])
    add(layers.get(shape.layer) ?? -1, shape, NO_NET, ShapeKind.Obstruction);
  for (const rail of railsToCome(design)) add(layers.get(rail.layer) ?? -1, rail, NO_NET, ShapeKind.Fixed);
  if (design.special)
    forEachWiringShape(library, design.special.wiring, (_, layer, box) =>
      add(layer, box, NO_NET, ShapeKind.Fixed),
    );
  if (design.fixedWiring)
    forEachWiringShape(library, design.fixedWiring, (net, layer, box) =>
      add(layer, box, net, ShapeKind.Fixed),
    );
  return index;
}
