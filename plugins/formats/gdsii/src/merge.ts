// From a drawing of the design to what a fab takes: the process's layers, and the cells' real layouts.
import { CellwrightError } from '@cellwright/kernel';
import { boxShape, isPlaced, OUTLINE_LAYER, placedShape, plainName, transformPoint } from '@cellwright/model';
import type {
  CellLayout,
  Design,
  GdsLayer,
  MaskLayout,
  MaskShape,
  PlacedDesign,
  Process,
} from '@cellwright/model';
import type { LayerNumbers } from './layers.js';
import type { Merged } from './stream.js';

/** Moves the chip's labels to the process's label layers, and draws its ports on the pin layers too. */
export function withProcessLayers(
  layout: MaskLayout,
  { design, placement }: PlacedDesign,
  map: Process['gds'],
): { layout: MaskLayout; numbers: LayerNumbers } {
  const numbers = new Map<string, GdsLayer>();
  if (!map) return { layout, numbers };
  if (map.boundary) numbers.set(OUTLINE_LAYER, map.boundary);
  for (const [name, { drawing, pin, label }] of Object.entries(map.layers)) {
    numbers.set(name, drawing);
    if (pin) numbers.set(`${name}.pin`, pin);
    if (label) numbers.set(`${name}.label`, label);
  }
  const relabelled = (shape: MaskShape): MaskShape => {
    if (shape.kind !== 'label') return shape;
    const layer = `${shape.layer}.label`;
    return { ...shape, text: plainName(shape.text), layer: numbers.has(layer) ? layer : shape.layer };
  };
  const pins = [...(design.ports ?? [])].flatMap(([cell, { shapes }]) =>
    shapes
      .filter(({ layer }) => isPlaced(placement, cell) && numbers.has(`${layer}.pin`))
      .map((shape) => boxShape(`${shape.layer}.pin`, placedShape(design, placement, cell, shape))),
  );
  const symbols = layout.symbols.map((symbol, index) => ({
    ...symbol,
    shapes: symbol.shapes.map(relabelled).concat(index === layout.symbols.length - 1 ? pins : []),
  }));
  const used = new Set(symbols.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  const layers = [...new Set([...layout.layers, ...numbers.keys()])].filter((layer) => used.has(layer));
  return { layout: { ...layout, symbols, layers }, numbers };
}

/** The layers that have shapes, and whose numbers nobody gave. */
export function unmappedLayers({ symbols }: MaskLayout, numbers: LayerNumbers): string[] {
  const used = new Set(symbols.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  return [...used].filter((layer) => !numbers.has(layer) && layer !== OUTLINE_LAYER);
}

/** Puts real layouts in the place of the masters' drawings. `missing` names the masters that have none. */
export function mergeCells(
  layout: MaskLayout,
  { library }: Design,
  known: readonly CellLayout[],
): Merged & { layout: MaskLayout; missing: string[] } {
  const masters = new Map(library.masters.map((master) => [master.name, master]));
  const byName = new Map(known.map((structure) => [structure.name, structure]));
  const ofSymbol = new Map<number, CellLayout>();
  const missing: string[] = [];
  layout.symbols.slice(0, -1).forEach(({ name }, index) => {
    const real = byName.get(plainName(name));
    if (masters.has(name) && real) ofSymbol.set(index, real);
    else if (masters.has(name)) missing.push(name);
  });
  const symbols = layout.symbols.map((symbol, index) => ({
    ...symbol,
    shapes: ofSymbol.has(index) ? [] : symbol.shapes,
    calls: symbol.calls.map((call) => {
      const origin = ofSymbol.has(call.symbol) && masters.get(layout.symbols[call.symbol].name)?.origin;
      return origin ? { ...call, ...transformPoint(call, origin) } : call;
    }),
  }));
  return {
    layout: { ...layout, symbols },
    ofSymbol,
    structures: withParts([...ofSymbol.values()], known),
    missing,
  };
}

/** The structures and all that they use. A part is taken from the file of its user, if that has it. */
function withParts(wanted: readonly CellLayout[], known: readonly CellLayout[]): CellLayout[] {
  const inFile = new Map(known.map((structure) => [`${structure.file}\n${structure.name}`, structure]));
  const anywhere = new Map(known.map((structure) => [structure.name, structure]));
  const taken = new Map(wanted.map((structure) => [structure.name, structure]));
  for (const { name, file, references } of taken.values())
    for (const reference of references) {
      const part = inFile.get(`${file}\n${reference}`) ?? anywhere.get(reference);
      const twin = taken.get(reference);
      if (!part) {
        const message = `The layout of "${name}" uses "${reference}", which no GDSII file holds.`;
        throw new CellwrightError({
          code: 'missing-layout',
          file,
          message,
          remedy: 'Name that file among the inputs.',
        });
      }
      if (twin && !isSameLayout(twin, part)) {
        const message = `This file and ${twin.file} have different layouts named "${reference}".`;
        throw new CellwrightError({ code: 'bad-gdsii', file, message, remedy: 'Rename one of them.' });
      }
      if (!twin) taken.set(reference, part);
    }
  return [...taken.values()];
}

/** The first record holds only dates. */
function isSameLayout(a: CellLayout, b: CellLayout): boolean {
  const body = ({ records }: CellLayout): Uint8Array => records.subarray(256 * records[0] + records[1]);
  return a === b || (a.scale === b.scale && Buffer.compare(body(a), body(b)) === 0);
}
