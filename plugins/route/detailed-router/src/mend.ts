import { boundingRect, DisjointSets } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { isWithin, ShapeKind, unionArea } from '@cellwright/routing';
import type { Clash, Inspector, MetalStack } from '@cellwright/routing';

export interface Patch extends Rect {
  readonly layer: number;
}

/** A clash with fixed metal cannot be negotiated away, so it counts as this many. */
const FIXED_CLASH = 100;
/** Patches can leave notches of their own. */
const ROUNDS = 2;

/** Adds what a net's wires and vias need to keep the rules among themselves: area, and no narrow notches. */
export class Mender {
  /** By shape: its place in the list of the net that is being mended. */
  private places = new Int32Array(0);

  constructor(
    private readonly inspector: Inspector,
    private readonly stack: MetalStack,
    private readonly grid: number,
  ) {}

  /** `shapes` are the net's, in the index. The patches and the wide overlaps are added to both. */
  mend(net: number, shapes: number[]): void {
    const { inspector } = this;
    const { index, clearances } = inspector;
    if (this.places.length < index.count) this.places = new Int32Array(2 * index.count);
    for (let place = 0; place < shapes.length; place++) this.places[shapes[place]] = place;
    const pieces = new DisjointSets(shapes.length);
    const touchedFixed: number[] = [];
    const overlaps: number[] = [];
    let gaps: number[] = [];

    const count = shapes.length;
    for (let place = 0; place < count; place++) {
      const shape = shapes[place];
      if (clearances[index.layer[shape]].isCut) continue;
      for (const other of this.survey(shape, gaps, overlaps, (other) => this.places[other] < place)) {
        if (index.isFixed(other)) touchedFixed.push(place, other);
        else pieces.join(place, this.places[other]);
      }
    }
    for (const piece of this.smallPieces(shapes, pieces, touchedFixed)) this.enlarge(net, piece, shapes);

    for (let round = 0, surveyed = count; round <= ROUNDS; round++) {
      for (; surveyed < shapes.length; surveyed++) this.survey(shapes[surveyed], gaps, overlaps, () => true);
      if (round === ROUNDS) break;
      for (let at = 0; at < gaps.length; at += 2) this.fillNotch(gaps[at], gaps[at + 1], shapes);
      gaps = [];
    }
    for (const overlap of overlaps) shapes.push(overlap);
  }

  /** Returns the shapes of its net that the shape touches, and notes those that it only just misses. */
  private survey(
    shape: number,
    gaps: number[],
    overlaps: number[],
    isEarlier: (other: number) => boolean,
  ): number[] {
    const { inspector } = this;
    const { index } = inspector;
    const touched: number[] = [];
    for (const other of index.around(shape, inspector.spacingAround(shape))) {
      if (index.net[other] !== index.net[shape] || other === shape || index.kind[other] === ShapeKind.Overlap)
        continue;
      if (!index.isFixed(other) && !isEarlier(other)) continue;
      const dx = index.gapX(shape, other);
      const dy = index.gapY(shape, other);
      if (dx <= 0 && dy <= 0) touched.push(other);
      else if (isWithin(dx, dy, inspector.spacingBetween(shape, other, dx, dy))) gaps.push(shape, other);
    }
    inspector.addOverlaps(shape, touched, overlaps);
    return touched;
  }

  /** The pieces of metal that may be below the least area, each as its shapes. A cell's pin is large enough. */
  private smallPieces(
    shapes: readonly number[],
    pieces: DisjointSets,
    touchedFixed: readonly number[],
  ): number[][] {
    const { index, clearances } = this.inspector;
    const members: (number[] | undefined)[] = [];
    const large: boolean[] = [];
    const join = (place: number, shape: number): void => {
      const piece = pieces.find(place);
      const area = (index.x1[shape] - index.x0[shape]) * (index.y1[shape] - index.y0[shape]);
      if (area >= clearances[index.layer[shape]].minArea || index.kind[shape] === ShapeKind.Pin)
        large[piece] = true;
      else (members[piece] ??= []).push(shape);
    };
    for (let place = 0; place < shapes.length; place++) {
      members.push(undefined);
      large.push(false);
    }
    for (let place = 0; place < shapes.length; place++) join(place, shapes[place]);
    for (let at = 0; at < touchedFixed.length; at += 2) join(touchedFixed[at], touchedFixed[at + 1]);
    return members.filter((piece, at): piece is number[] => piece !== undefined && !large[at]);
  }

  /** Lengthens a piece along its layer's tracks, at the end or ends where that does least harm. */
  private enlarge(net: number, piece: readonly number[], shapes: number[]): void {
    const { inspector, grid } = this;
    const { index } = inspector;
    const layer = index.layer[piece[0]];
    const { minArea, width: least } = inspector.clearances[layer];
    const boxes = piece.map((shape) => index.rect(shape));
    const missing = minArea - unionArea(boxes);
    if (missing <= 0) return;

    const { horizontal = true, width = least } = this.stack.levels[this.stack.levelOf[layer]] ?? {};
    const turn = (box: Rect): Rect => (horizontal ? box : { x0: box.y0, y0: box.x0, x1: box.y1, y1: box.x1 });
    const own = boxes.filter((_, at) => !index.isFixed(piece[at])).map(turn);
    const { x0: low, x1: high } = boundingRect(boxes.map(turn));
    const tail = (length: number, forward: boolean): Rect => {
      const base = own.reduce((a, b) => ((forward ? b.x1 > a.x1 : b.x0 < a.x0) ? b : a));
      // A pad little wider than a wire is continued whole, which leaves no small step.
      const spare = base.y1 - base.y0 - width;
      const inset = spare < width / 2 ? 0 : Math.floor(spare / 2 / grid) * grid;
      const reach = Math.ceil((length * width) / (base.y1 - base.y0 - 2 * inset) / grid) * grid;
      return turn({
        x0: forward ? base.x0 : low - reach,
        y0: base.y0 + inset,
        x1: forward ? high + reach : base.x1,
        y1: base.y1 - inset,
      });
    };
    const length = missing / width;
    const choices = [
      [tail(length / 2, false), tail(length / 2, true)],
      [tail(length, false)],
      [tail(length, true)],
    ];
    const add = ({ x0, y0, x1, y1 }: Rect): number => index.add(layer, x0, y0, x1, y1, net, ShapeKind.Patch);

    let best = choices[0];
    let fewest = Infinity;
    for (const choice of choices) {
      const trial = choice.map(add);
      const clashes: Clash[] = [];
      for (const shape of trial) inspector.inspect(shape, clashes);
      const harm = clashes.reduce(
        (sum, { shape, other }) => sum + (shape === other || index.isFixed(other) ? FIXED_CLASH : 1),
        0,
      );
      for (const shape of trial) index.remove(shape);
      if (harm < fewest) best = choice;
      fewest = Math.min(fewest, harm);
      if (harm === 0) break;
    }
    for (const box of best) shapes.push(add(box));
  }

  /** Fills the gap between two shapes that face each other, unless the filling would itself be too narrow. */
  private fillNotch(a: number, b: number, shapes: number[]): void {
    const { inspector } = this;
    const { index } = inspector;
    const layer = index.layer[a];
    const alongX = index.gapX(a, b) > 0;
    const facing = -(alongX ? index.gapY(a, b) : index.gapX(a, b));
    if (facing <= 0) return;
    const { x0, y0, x1, y1 } = index.between(a, b);
    const near = index.find(layer, x0, y0, x1, y1).filter((other) => index.net[other] === index.net[a]);
    if (!inspector.isNotch(a, b, near)) return;
    const spans = (other: number): boolean =>
      alongX
        ? index.x0[other] <= x0 && index.x1[other] >= x1
        : index.y0[other] <= y0 && index.y1[other] >= y1;
    if (facing < inspector.clearances[layer].width && !near.some(spans)) return;
    // It reaches across both shapes, so that it shows how wide the metal has become.
    const both = boundingRect([index.rect(a), index.rect(b)]);
    const box = alongX ? { ...both, y0, y1 } : { ...both, x0, x1 };
    shapes.push(index.add(layer, box.x0, box.y0, box.x1, box.y1, index.net[a], ShapeKind.Patch));
  }
}
