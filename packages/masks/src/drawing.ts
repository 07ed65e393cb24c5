import {
  isPlaced,
  pinShapes,
  placedShape,
  ROUTES,
  segmentRect,
  viaShapes,
  wiresOf,
} from '@cellwright/design';
import type { Design, Placement, Rect, Wires, Wiring } from '@cellwright/design';
import { MaskTree, transformRect } from './flatten.js';
import { boxShape, labelShape, OUTLINE_LAYER } from './layout.js';
import type { MaskCall, MaskLayout, MaskShape, MaskSymbol } from './layout.js';
import { centreOf, drawMaster, drawPin } from './masters.js';
import { IDENTITY, transformOf } from './transform.js';

/**
 * The name of the artifact that holds the `MaskLayout` of a design that was read from masks, in design coordinates.
 * Its symbols are the true drawings of the masters of their names. Its chip has the shapes that are in no cell,
 * and no calls: those are the design's cells.
 */
export const MASKS = 'masks';

export function masksOf(artifacts: Readonly<Record<string, unknown>>): MaskLayout | undefined {
  return artifacts[MASKS] as MaskLayout | undefined;
}

interface Chip {
  readonly shapes: MaskShape[];
  readonly calls: MaskCall[];
  /** The index of the symbol under that key, which is drawn the first time. */
  readonly symbolFor: (key: string, name: string, draw: () => MaskShape[]) => number;
}

/**
 * Cells, ports, wires and vias as masks. Unplaced cells are left out. `unit` is the microns in one reported unit,
 * which is for inputs that do not say.
 */
export function drawMasks(
  design: Design,
  { placement, artifacts }: { placement: Placement; artifacts: Readonly<Record<string, unknown>> },
  unit = 1,
): MaskLayout {
  const [given, wires] = [masksOf(artifacts), wiresOf(artifacts)];
  const symbols: MaskSymbol[] = given?.symbols.slice(0, -1) ?? [];
  const indices = new Map(symbols.map(({ name }, index) => [`master ${name}`, index]));
  const chip: Chip = {
    shapes: [...(given?.symbols.at(-1)?.shapes ?? [boxShape(OUTLINE_LAYER, design.die)])],
    calls: [],
    symbolFor(key, name, draw) {
      const index = indices.get(key) ?? symbols.push({ name, shapes: draw(), calls: [] }) - 1;
      indices.set(key, index);
      return index;
    },
  };
  const tree = given && new MaskTree(given);
  const frames = symbols.map((_, symbol) => tree?.frame(symbol));
  for (let cell = 0; cell < design.cells.count; cell++)
    if (isPlaced(placement, cell)) drawCell(chip, design, placement, cell, frames);
  if (wires) drawWires(chip, design, placement, wires);
  for (const wiring of [design.special?.wiring, design.fixedWiring, ROUTES.of({ artifacts })])
    if (wiring) drawWiring(chip, design, wiring);
  symbols.push({ name: design.name, shapes: chip.shapes, calls: chip.calls });

  // The library's unused layers are listed too, so that all designs in one technology number theirs alike.
  const layers = new Set([...(given?.layers ?? []), ...stackOf(design, wires)]);
  for (const { shapes } of symbols) for (const { layer } of shapes) layers.add(layer);
  return { scale: design.units.scale / unit, layers: [...layers], symbols };
}

/** The library's layers, with any more that the wires need in their places. */
function stackOf({ library }: Design, wires?: Wires): string[] {
  const known = library.layers.map(({ name }) => name);
  const wired =
    wires?.layers.flatMap(({ name }, at) => (at > 0 ? [wires.cuts[at - 1].name, name] : name)) ?? [];
  return wired.every((name) => known.includes(name))
    ? known
    : [...known.filter((name) => !wired.includes(name)), ...wired];
}

/** `frames` has the edges of the symbols whose lower-left corner may not be their origin. */
function drawCell(
  chip: Chip,
  design: Design,
  placement: Placement,
  cell: number,
  frames: readonly (Rect | undefined)[],
): void {
  const { cells } = design;
  const [name, width, height] = [cells.names[cell], cells.width[cell], cells.height[cell]];
  const [x, y] = [placement.x[cell], placement.y[cell]];
  const master = cells.master[cell] >= 0 ? design.library.masters[cells.master[cell]] : undefined;
  const shape = design.shapes?.get(cell);
  const whole = { x0: 0, y0: 0, x1: width, y1: height };
  let symbol: number;
  if (master) symbol = chip.symbolFor(`master ${master.name}`, master.name, () => drawMaster(master));
  else if (width === 0 || height === 0) {
    const metal = design.ports?.get(cell)?.shapes.map((one) => placedShape(design, placement, cell, one));
    chip.shapes.push(...(metal?.length ? drawPin(name, metal) : [labelShape(OUTLINE_LAYER, name, { x, y })]));
    return;
  } else if (shape?.kind === 'rectilinear') {
    const outline = { kind: 'polygon', layer: OUTLINE_LAYER, points: shape.corners } as const;
    symbol = chip.symbolFor(`cell ${cell}`, name, () => [outline]);
  } else {
    const size = [width, height].map((side) => Number(side.toPrecision(6))).join('x');
    symbol = chip.symbolFor(`size ${width} ${height}`, `CELL_${size}`, () => [
      boxShape(OUTLINE_LAYER, whole),
    ]);
  }
  const turn = transformOf(placement.orientation[cell]);
  const { x0, y0 } = transformRect(turn, frames[symbol] ?? whole);
  chip.calls.push({ ...turn, x: x - x0, y: y - y0, symbol, name });
}

/** A net's name stands on its first segment, or on its first pin if it has no wire. */
function drawWires(chip: Chip, design: Design, placement: Placement, wires: Wires): void {
  const { names, pinStart } = design.nets;
  const named = new Set<number>();
  for (const { net, layer, x0, y0, x1, y1 } of wires.segments) {
    const { name, width } = wires.layers[layer];
    const points = [
      { x: x0, y: y0 },
      { x: x1, y: y1 },
    ];
    chip.shapes.push({ kind: 'path', layer: name, width, ends: 'square', points });
    if (!named.has(net) && net in names) chip.shapes.push(labelShape(name, names[net], points[0]));
    named.add(net);
  }
  names.forEach((name, net) => {
    const pin = pinStart[net];
    if (named.has(net) || pin === pinStart[net + 1] || !isPlaced(placement, design.pins.cell[pin])) return;
    const shape = pinShapes(design, placement, pin).at(0);
    if (shape) chip.shapes.push(labelShape(shape.layer, name, centreOf(shape)));
  });
  for (const via of wires.vias) {
    const symbol = chip.symbolFor(`via ${via.layer}`, `VIA_${wires.cuts[via.layer].name}`, () =>
      viaShapes(wires, { ...via, x: 0, y: 0 }).map((shape) => boxShape(shape.layer, shape)),
    );
    chip.calls.push({ ...IDENTITY, x: via.x, y: via.y, symbol });
  }
}

/** These wires bear no names, as an extractor would take each name for a port. */
function drawWiring(chip: Chip, { library }: Design, { segments, patches, vias }: Wiring): void {
  for (let index = 0; index < segments.count; index++)
    chip.shapes.push(boxShape(library.layers[segments.layer[index]].name, segmentRect(segments, index)));
  for (let index = 0; index < patches.count; index++) {
    const rect = {
      x0: patches.x0[index],
      y0: patches.y0[index],
      x1: patches.x1[index],
      y1: patches.y1[index],
    };
    chip.shapes.push(boxShape(library.layers[patches.layer[index]].name, rect));
  }
  for (let index = 0; index < vias.count; index++) {
    const via = library.vias?.[vias.definition[index]];
    if (!via) continue;
    const draw = (): MaskShape[] => via.shapes.map((shape) => boxShape(shape.layer, shape));
    const symbol = chip.symbolFor(`via named ${via.name}`, `VIA_${via.name}`, draw);
    chip.calls.push({ ...IDENTITY, x: vias.x[index], y: vias.y[index], symbol });
  }
}
