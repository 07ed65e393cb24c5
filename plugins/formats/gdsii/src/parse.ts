// From a stream's records to its structures, as the file has them.
import { boxAround, boxShape, labelShape } from '@cellwright/model';
import type { MaskShape, Point, Transform } from '@cellwright/model';
import type { GdsiiRecords } from '@cellwright/text';
import { INSTANCE_NAME, MIRRORED, PATH_TYPES, Tag } from './records.js';

/** Its point is where the structure's origin goes. */
export interface Reference extends Transform {
  readonly structure: string;
  readonly magnification: number;
  /** Whether its size or its angle is meant not to follow those of its parents. */
  readonly isAbsolute: boolean;
  readonly name?: string;
  /** The steps are those from one column, and from one row, to the next. */
  readonly array?: { readonly columns: number; readonly rows: number; readonly steps: readonly Point[] };
}

export interface Structure {
  readonly shapes: MaskShape[];
  readonly references: Reference[];
}

export interface Library {
  /** Units to the micron. */
  readonly scale: number;
  readonly structures: ReadonlyMap<string, Structure>;
}

const ELEMENTS: readonly number[] = [
  Tag.Boundary,
  Tag.Box,
  Tag.Path,
  Tag.Text,
  Tag.Reference,
  Tag.ArrayReference,
  Tag.Node,
];
const BRACKETS: readonly number[] = [...ELEMENTS, Tag.BeginStructure, Tag.EndStructure, Tag.EndLibrary];
/** By the kind of record. Writers disagree on the kind of the data, so that is not looked at. */
const TAGS = new Map<number, number>(Object.values(Tag).map((tag) => [tag >> 8, tag]));
const ABSOLUTE = 0x0006;
/** The type of a path that says how far it reaches past each end. */
const OWN_ENDS = 4;
/** The property in which Magic names an instance. */
const MAGIC_NAME = 61;

type LayerNamer = (layer: number, dataType: number) => string;

export function parseGdsii(stream: GdsiiRecords, layerName: LayerNamer): Library {
  const structures = new Map<string, Structure>();
  let scale: number | undefined;
  let open: Structure | undefined;
  for (let tag; (tag = TAGS.get(stream.next()) ?? NaN) !== Tag.EndLibrary;) {
    if (tag === Tag.Units) scale = Number((1e-6 / stream.real(1)).toPrecision(9));
    else if (tag === Tag.BeginStructure) {
      if (open) throw stream.refusal('a structure has not ended');
      if (TAGS.get(stream.next()) !== Tag.StructureName) throw stream.refusal('a structure has no name');
      if (structures.has(stream.text()))
        throw stream.refusal('a second structure has the name of an earlier one');
      open = { shapes: [], references: [] };
      structures.set(stream.text(), open);
    } else if (tag === Tag.EndStructure) open = undefined;
    else if (ELEMENTS.includes(tag)) {
      if (!open) throw stream.refusal('an element lies in no structure');
      const element = new Element(stream);
      if (tag === Tag.Reference || tag === Tag.ArrayReference) open.references.push(element.asReference(tag));
      else if (tag !== Tag.Node) open.shapes.push(element.asShape(tag, layerName));
    }
  }
  if (open) throw stream.refusal('a structure has not ended');
  if (!(scale && scale >= 1e-6 && scale <= 1e9)) throw stream.refusal('the units are missing or impossible');
  return { scale, structures };
}

/** The records from the beginning of an element to its end. */
class Element {
  private readonly points: Point[] = [];
  private readonly extensions = [0, 0];
  private layer = 0;
  private dataType = 0;
  private width = 0;
  private pathType = 0;
  private text = '';
  private flags = 0;
  private angle = 0;
  private magnification = 1;
  private columns = 0;
  private rows = 0;
  private property = 0;
  private name?: string;

  constructor(private readonly stream: GdsiiRecords) {
    for (let tag; (tag = TAGS.get(stream.next()) ?? NaN) !== Tag.EndElement;) this.take(tag);
    if (this.points.length === 0) throw stream.refusal('an element has no place');
  }

  asShape(tag: number, layerName: LayerNamer): MaskShape {
    const { points, width, pathType } = this;
    const layer = layerName(this.layer, this.dataType);
    if (tag === Tag.Text) return labelShape(layer, this.text, points[0]);
    if (tag === Tag.Path) {
      const ends =
        pathType === PATH_TYPES.round ? 'round' : pathType === PATH_TYPES.square ? 'square' : 'flush';
      const line = pathType === OWN_ENDS ? extended(points, this.extensions) : points;
      return { kind: 'path', layer, points: line, width, ends };
    }
    const corners =
      points.length > 1 && isSame(points[0], points[points.length - 1]) ? points.slice(0, -1) : points;
    return isBox(corners) ? boxShape(layer, boxAround(corners)) : { kind: 'polygon', layer, points: corners };
  }

  asReference(tag: number): Reference {
    const { stream, points, columns, rows, magnification, name } = this;
    const [{ x, y }, columnsEnd, rowsEnd] = points;
    if (!(magnification > 1e-9 && magnification < 1e9)) throw stream.refusal('a magnification is impossible');
    const turn = { mirror: (this.flags & MIRRORED) !== 0, angle: ((this.angle % 360) + 360) % 360 };
    const isAbsolute = (this.flags & ABSOLUTE) !== 0;
    const single = { structure: this.text, x, y, ...turn, magnification, isAbsolute, name };
    if (tag === Tag.Reference) return single;
    if (!rowsEnd || columns * rows === 0) throw stream.refusal('an array has no size');
    const step = (end: Point, count: number): Point => ({ x: (end.x - x) / count, y: (end.y - y) / count });
    return { ...single, array: { columns, rows, steps: [step(columnsEnd, columns), step(rowsEnd, rows)] } };
  }

  private take(tag: number): void {
    const { stream } = this;
    if (tag === Tag.Points) {
      // A long polygon may go on in a further record.
      for (let at = 0; 4 * at < stream.size; at += 2)
        this.points.push({ x: stream.integer(at), y: stream.integer(at + 1) });
    } else if (tag === Tag.Layer) this.layer = stream.short();
    else if (tag === Tag.DataType || tag === Tag.TextType || tag === Tag.BoxType)
      this.dataType = stream.short();
    else if (tag === Tag.Width) this.width = Math.abs(stream.integer());
    else if (tag === Tag.PathType) this.pathType = stream.short();
    else if (tag === Tag.BeginExtension) this.extensions[0] = stream.integer();
    else if (tag === Tag.EndExtension) this.extensions[1] = stream.integer();
    else if (tag === Tag.String || tag === Tag.ReferenceName) this.text = stream.text();
    else if (tag === Tag.Reflection) this.flags = stream.short();
    else if (tag === Tag.Angle) this.angle = stream.real();
    else if (tag === Tag.Magnification) this.magnification = stream.real();
    else if (tag === Tag.ColumnsAndRows) {
      this.columns = stream.short(0);
      this.rows = stream.short(1);
    } else if (tag === Tag.PropertyKey) this.property = stream.short();
    else if (tag === Tag.PropertyValue && [INSTANCE_NAME, MAGIC_NAME].includes(this.property))
      this.name = stream.text();
    else if (BRACKETS.includes(tag)) throw stream.refusal('an element has not ended');
  }
}

function isSame(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

function isBox([a, b, c, d, more]: readonly Point[]): boolean {
  if (!d || more) return false;
  return (
    (a.x === b.x && b.y === c.y && c.x === d.x && d.y === a.y) ||
    (a.y === b.y && b.x === c.x && c.y === d.y && d.x === a.x)
  );
}

/** The centre line with its ends moved outwards. One of no length runs along x. */
function extended(points: readonly Point[], [first, last]: readonly number[]): Point[] {
  const line = points.filter((point, at) => at === 0 || !isSame(point, points[at - 1]));
  if (line.length === 1) return [-first, last].map((reach) => ({ x: line[0].x + reach, y: line[0].y }));
  const beyond = (end: Point, inner: Point, reach: number): Point => {
    const length = Math.hypot(end.x - inner.x, end.y - inner.y);
    return {
      x: end.x + (reach * (end.x - inner.x)) / length,
      y: end.y + (reach * (end.y - inner.y)) / length,
    };
  };
  const end = line.length - 1;
  return [beyond(line[0], line[1], first), ...line.slice(1, end), beyond(line[end], line[end - 1], last)];
}
