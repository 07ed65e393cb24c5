import { CellwrightError } from '@cellwright/kernel';
import { boxAround, cornersOf, distinctNames } from '@cellwright/model';
import type { CellLayout, MaskCall, MaskLayout, MaskShape } from '@cellwright/model';
import type { LayerNumbers } from './layers.js';
import { INSTANCE_NAME, MAX_POINTS, MIRRORED, PATH_TYPES, Records, Tag } from './records.js';

const RELEASE = 600;
/** When it was changed and when it was opened. A fixed date keeps the bytes the same from run to run. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];
const [LONGEST_NAME, LONGEST_TEXT, LONGEST_PROPERTY] = [250, 512, 126];

/** Real layouts that go into the file as they are. */
export interface Merged {
  /** By the index of the symbol that each takes the place of. */
  readonly ofSymbol: ReadonlyMap<number, CellLayout>;
  /** Those, and all that they refer to. */
  readonly structures: readonly CellLayout[];
}

/** Writes a layout that is in whole numbers. */
export function formatGdsii(
  { scale, symbols }: MaskLayout,
  layers: LayerNumbers,
  merged?: Merged,
): Uint8Array {
  const out = new Records();
  const plain = symbols.map(({ name }) => name.replace(/[^\w?$]/gu, '_').slice(0, LONGEST_NAME) || '_');
  const copied = merged?.structures ?? [];
  const names = distinctNames([...copied.map(({ name }) => name), ...plain], '$', LONGEST_NAME)
    .slice(copied.length)
    .map((name, index) => merged?.ofSymbol.get(index)?.name ?? name);
  out.shorts(Tag.Header, RELEASE);
  out.shorts(Tag.BeginLibrary, ...DATES);
  out.text(Tag.LibraryName, names[names.length - 1], LONGEST_NAME);
  out.reals(Tag.Units, 1 / scale, 1 / (scale * 1e6));
  for (const structure of copied) out.copy(structure.records, scale / structure.scale);
  symbols.forEach(({ shapes, calls }, index) => {
    if (merged?.ofSymbol.has(index)) return;
    out.shorts(Tag.BeginStructure, ...DATES);
    out.text(Tag.StructureName, names[index], LONGEST_NAME);
    for (const shape of shapes) writeShape(out, shape, layers.get(shape.layer) ?? [0, 0]);
    for (const call of calls) writeCall(out, call, names[call.symbol]);
    out.mark(Tag.EndStructure);
  });
  out.mark(Tag.EndLibrary);
  return out.toBytes();
}

function writeShape(out: Records, shape: MaskShape, [layer, type]: readonly [number, number]): void {
  let points = shape.kind === 'box' ? cornersOf(boxAround(shape.points)) : shape.points;
  const isBoundary = shape.kind === 'box' || shape.kind === 'polygon';
  if (isBoundary && points.length < 3) return;
  // A boundary ends where it starts, and a path needs two points even if it is a dot.
  if (isBoundary || (shape.kind === 'path' && points.length === 1)) points = [...points, points[0]];
  if (points.length > MAX_POINTS) {
    throw new CellwrightError({
      code: 'too-many-corners',
      message: `A ${shape.kind} on layer ${shape.layer} has ${shape.points.length} corners, and GDSII holds ${MAX_POINTS - 1}.`,
      remedy: 'Cut it into several.',
    });
  }
  out.mark(isBoundary ? Tag.Boundary : shape.kind === 'path' ? Tag.Path : Tag.Text);
  out.shorts(Tag.Layer, layer);
  out.shorts(shape.kind === 'label' ? Tag.TextType : Tag.DataType, type);
  if (shape.kind === 'path') {
    out.shorts(Tag.PathType, PATH_TYPES[shape.ends]);
    out.integers(Tag.Width, [shape.width]);
  }
  out.points(points);
  if (shape.kind === 'label') out.text(Tag.String, shape.text, LONGEST_TEXT);
  out.mark(Tag.EndElement);
}

function writeCall(out: Records, call: MaskCall, structure: string): void {
  out.mark(Tag.Reference);
  out.text(Tag.ReferenceName, structure, LONGEST_NAME);
  if (call.mirror || call.angle !== 0) out.shorts(Tag.Reflection, call.mirror ? MIRRORED : 0);
  if (call.angle !== 0) out.reals(Tag.Angle, call.angle);
  out.points([call]);
  if (call.name !== undefined) {
    out.shorts(Tag.PropertyKey, INSTANCE_NAME);
    out.text(Tag.PropertyValue, call.name, LONGEST_PROPERTY);
  }
  out.mark(Tag.EndElement);
}
