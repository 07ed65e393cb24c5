// Shapes sorted by layer and packed for painting. A chip has millions, so a box is five numbers and no object.
import { boundingRect, boxAround, coverShape } from '@cellwright/model';
import type { MaskShape, Rect } from '@cellwright/model';

/** Where a box's numbers lie in `Plate.boxes`. The owner is a net or a mark, as the plate's maker chooses. */
export const [X0, Y0, X1, Y1, OWNER, STRIDE] = [0, 1, 2, 3, 4, 5];
export const NO_OWNER = -1;
/** Cutting a polygon into boxes takes the square of its corners. */
const MOST_CORNERS = 200;

/** How much there is on a layer, and where. */
export class Tally implements Rect {
  x0 = Infinity;
  y0 = Infinity;
  x1 = -Infinity;
  y1 = -Infinity;
  count = 0;
  squares = 0;
  area = 0;
  /** The sum of the shapes' longer sides. */
  length = 0;

  /** Adds another's figures. `place` is where it now lies. */
  merge(other: Tally, place: Rect = other): void {
    this.grow(place);
    this.count += other.count;
    this.squares += other.squares;
    this.area += other.area;
    this.length += other.length;
  }

  note(box: Rect): void {
    const width = box.x1 - box.x0;
    const height = box.y1 - box.y0;
    this.grow(box);
    this.count++;
    this.squares += Number(width === height);
    this.area += width * height;
    this.length += Math.max(width, height);
  }

  private grow({ x0, y0, x1, y1 }: Rect): void {
    this.x0 = Math.min(this.x0, x0);
    this.y0 = Math.min(this.y0, y0);
    this.x1 = Math.max(this.x1, x1);
    this.y1 = Math.max(this.y1, y1);
  }
}

/** The shapes of one layer. */
export class Plate {
  readonly tally = new Tally();
  boxes = new Float64Array(2 * STRIDE);
  /** How many numbers of `boxes` are in use. */
  end = 0;
  /** What boxes cannot stand for: shapes with a slanting or a round edge. */
  readonly curved: { readonly shape: MaskShape; readonly box: Rect; readonly owner: number }[] = [];

  addBox(box: Rect, owner: number): void {
    if (this.end === this.boxes.length) {
      const more = new Float64Array(2 * this.end);
      more.set(this.boxes);
      this.boxes = more;
    }
    const { boxes, end } = this;
    boxes[end + X0] = box.x0;
    boxes[end + Y0] = box.y0;
    boxes[end + X1] = box.x1;
    boxes[end + Y1] = box.y1;
    boxes[end + OWNER] = owner;
    this.end += STRIDE;
    this.tally.note(box);
  }

  addShape(shape: MaskShape, owner: number): void {
    if (shape.kind === 'box') return this.addBox(boxAround(shape.points), owner);
    if (followsAxes(shape)) return coverShape(shape).forEach((box) => this.addBox(box, owner));
    const box = shape.kind === 'path' ? boundingRect(coverShape(shape)) : boxAround(shape.points);
    this.curved.push({ shape, box, owner });
    this.tally.note(box);
  }

  boxAt(at: number): Rect {
    const { boxes } = this;
    return { x0: boxes[at + X0], y0: boxes[at + Y0], x1: boxes[at + X1], y1: boxes[at + Y1] };
  }
}

function followsAxes(shape: MaskShape): boolean {
  const { points } = shape;
  if (shape.kind === 'path' ? shape.ends === 'round' : points.length > MOST_CORNERS) return false;
  return points.every(({ x, y }, at) => {
    const next = points[at + 1] ?? (shape.kind === 'path' ? points[at] : points[0]);
    return x === next.x || y === next.y;
  });
}

/** By the name of the layer. */
export class Plates extends Map<string, Plate> {
  on(layer: string): Plate {
    let plate = this.get(layer);
    if (!plate) this.set(layer, (plate = new Plate()));
    return plate;
  }

  /** A label is no shape, and is left out. */
  addShape(shape: MaskShape, owner = NO_OWNER): void {
    if (shape.kind !== 'label') this.on(shape.layer).addShape(shape, owner);
  }
}

export function tallyOn(tallies: Map<string, Tally>, layer: string): Tally {
  let tally = tallies.get(layer);
  if (!tally) tallies.set(layer, (tally = new Tally()));
  return tally;
}
