import { boundingRect, CellKind, contains, DesignBuilder } from '@cellwright/design';
import { MIRROR_X, MIRROR_Y, PinDirection, QUARTER_TURN } from '@cellwright/design';
import type { Master, MasterPin, PlacedDesign, Shape } from '@cellwright/design';
import { coverShape, MaskTree, transformRect } from './flatten.js';
import { distinctNames, OUTLINE_LAYER } from './layout.js';
import type { MaskLayout, MaskShape } from './layout.js';
import { centreOf } from './masters.js';
import { IDENTITY, orientationOf } from './transform.js';

const ANY_WAY = MIRROR_X | MIRROR_Y | QUARTER_TURN;
/** Of points and calls, in all masters. Beyond it a master has only the box round each layer. */
const FLATTENING_BUDGET = 2_000_000;
/** Of pairs of a label and a box, in one master. */
const PIN_SEARCH_BUDGET = 10_000_000;

/** The chip's calls become cells, and what they call becomes masters. `masks` keeps all the rest as it is. */
export function designOfMasks(read: MaskLayout): PlacedDesign & { masks: MaskLayout } {
  const layout = withUprightCalls(read);
  const { symbols } = layout;
  const chip = symbols[symbols.length - 1];
  const tree = new MaskTree(layout);
  const builder = new DesignBuilder();
  const masters: Master[] = [];
  const masterOf = new Map<number, number>();
  const frames = symbols.map((_, symbol) => tree.frame(symbol));
  const names = distinctNames(chip.calls.map(({ name, symbol }) => name ?? symbols[symbol].name));
  let budget = FLATTENING_BUDGET;

  const boxes = chip.calls.map((call, index) => {
    const { symbol } = call;
    if (!masterOf.has(symbol)) {
      const isSmall = tree.sizes[symbol] <= budget;
      if (isSmall) budget -= tree.sizes[symbol];
      const shapes = isSmall ? tree.flatten(symbol) : tree.sketch(symbol);
      masterOf.set(symbol, masters.push(masterFrom(layout, symbol, tree, shapes)) - 1);
    }
    const master = masterOf.get(symbol) ?? -1;
    const { width, height } = masters[master];
    const box = transformRect(call, frames[symbol]);
    // Symbols overlap as a matter of course, so none is solid.
    builder.addCell({
      ...{ name: names[index], master, width, height, kind: CellKind.Macro, symmetry: ANY_WAY, solid: false },
      ...{ x: box.x0, y: box.y0, orientation: orientationOf(call) },
    });
    return box;
  });

  const layers = layout.layers.map((name) => ({ name, kind: 'other' as const }));
  const placed = builder.build({
    name: chip.name,
    units: { name: 'microns', scale: layout.scale },
    die: boundingRect([frames[symbols.length - 1], ...boxes]),
    library: { masters, layers, sites: [] },
    rules: { macrosOnRows: false },
  });
  return { ...placed, masks: { ...layout, symbols: symbols.with(-1, { ...chip, calls: [] }) } };
}

/** A cell has only eight orientations, so a call of the chip that is aslant goes into a symbol of its own. */
function withUprightCalls(layout: MaskLayout): MaskLayout {
  const symbols = layout.symbols.slice(0, -1);
  const chip = layout.symbols[symbols.length];
  const calls = chip.calls.map((call) => {
    if (orientationOf(call) !== undefined) return call;
    const name = `${symbols[call.symbol].name}_R${Math.round(call.angle)}`;
    const inner = { ...call, x: 0, y: 0, name: undefined };
    return {
      ...call,
      ...IDENTITY,
      x: call.x,
      y: call.y,
      symbol: symbols.push({ name, shapes: [], calls: [inner] }) - 1,
    };
  });
  const all = [...symbols, { ...chip, calls }];
  const names = distinctNames(all.map(({ name }) => name));
  return { ...layout, symbols: all.map((symbol, index) => ({ ...symbol, name: names[index] })) };
}

/** The symbol's own labels name its pins: the boxes under them, on their layer. All other boxes are obstructions. */
function masterFrom(layout: MaskLayout, symbol: number, tree: MaskTree, flat: readonly MaskShape[]): Master {
  const { name, shapes } = layout.symbols[symbol];
  const frame = tree.frame(symbol);
  const [width, height] = [frame.x1 - frame.x0, frame.y1 - frame.y0];
  const fromCorner = { ...IDENTITY, x: -frame.x0, y: -frame.y0 };
  const boxes = flat
    .filter(({ layer }) => layer !== OUTLINE_LAYER)
    .flatMap((shape) =>
      coverShape(shape).map((rect) => ({ layer: shape.layer, ...transformRect(fromCorner, rect) })),
    );
  const free = new Set<Shape>(boxes);
  const metalOf = new Map<string, Shape[]>();
  const labels = shapes.filter((shape) => shape.kind === 'label');
  for (const { text, layer, points } of labels.slice(0, PIN_SEARCH_BUDGET / boxes.length)) {
    const [x, y] = [points[0].x - frame.x0, points[0].y - frame.y0];
    const under = [...free].filter(
      (box) => box.layer === layer && contains(box, { x0: x, y0: y, x1: x, y1: y }),
    );
    for (const box of under) free.delete(box);
    if (under.length > 0) metalOf.set(text, [...(metalOf.get(text) ?? []), ...under]);
  }
  const pins = Array.from(metalOf, ([text, metal]): MasterPin => {
    const { x, y } = centreOf(boundingRect(metal));
    const direction = PinDirection.Unknown;
    return { name: text, direction, use: 'signal', dx: x - width / 2, dy: y - height / 2, shapes: metal };
  });
  return { name, kind: 'block', width, height, symmetry: ANY_WAY, pins, obstructions: [...free] };
}
