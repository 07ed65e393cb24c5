import { boundingRect, contains } from '@cellwright/model';
import type { Design, Rect, StepRule } from '@cellwright/model';
import { areaOutside, boxesAcross, touches } from './boxes.js';
import { Clearance, isWithin } from './clearance.js';
import { ShapeKind } from './shape-index.js';
import type { ShapeIndex } from './shape-index.js';
import { findStep, stepReach } from './steps.js';

/** Two shapes that break a rule, or one if `other` is the same. `box` touches both. */
export interface Clash {
  readonly shape: number;
  readonly other: number;
  readonly box: Rect;
}

/** For each shape that another one touches. */
const MAX_OVERLAPS = 4;

/** Holds single shapes of an index to the rules, as a router needs while it works. It does not judge the result. */
export class Inspector {
  /** By layer. */
  readonly clearances: readonly Clearance[];
  /** By layer: no two shapes that are further apart than this break a rule. */
  readonly reach: number[];
  private readonly die: Rect;

  constructor(
    { library, die }: Design,
    readonly index: ShapeIndex,
  ) {
    this.die = die;
    this.clearances = library.layers.map((layer) => new Clearance(layer));
    this.reach = this.clearances.map(({ spacing, endSpacing, endWithin }, layer) => {
      const ruled = (library.nonDefaultRules ?? []).map(({ layers }) => layers.get(layer)?.spacing ?? 0);
      return Math.max(spacing, endSpacing, endWithin, ...ruled);
    });
    for (let shape = 0; shape < index.count; shape++) this.notice(shape);
  }

  /** Call this for every shape that is added, as a wide one reaches further. */
  notice(shape: number): void {
    const layer = this.index.layer[shape];
    this.reach[layer] = Math.max(this.reach[layer], this.spacingAround(shape));
  }

  /** The most that the shape asks of any neighbour. */
  spacingAround(shape: number): number {
    const { x0, y0, x1, y1, layer, spacing } = this.index;
    const length = Math.max(x1[shape] - x0[shape], y1[shape] - y0[shape]);
    const plain = this.clearances[layer[shape]].spacingFor(this.widthOf(shape), length);
    return Math.max(plain, spacing[shape]);
  }

  /** Adds to `clashes` all that the shape is part of. */
  inspect(shape: number, clashes: Clash[]): void {
    const { index, die } = this;
    const layer = index.layer[shape];
    const clearance = this.clearances[layer];
    const near = index.around(shape, this.reach[layer]);
    for (const other of near) {
      if (other !== shape && this.clash(shape, other, clearance, near))
        clashes.push({ shape, other, box: index.between(shape, other) });
    }
    if (clearance.minStep) this.inspectSteps(shape, clearance.minStep, clashes);
    const inside =
      index.x0[shape] >= die.x0 &&
      index.y0[shape] >= die.y0 &&
      index.x1[shape] <= die.x1 &&
      index.y1[shape] <= die.y1;
    if (
      !inside &&
      !this.isCovered(
        index.rect(shape),
        near.filter((other) => index.isFixed(other)),
      )
    )
      clashes.push({ shape, other: shape, box: index.rect(shape) });
  }

  /** Adds the wide boxes that the shape forms with others of its net, for they may need more room than either. */
  addOverlaps(shape: number, others: readonly number[], added: number[]): void {
    const { index } = this;
    const layer = index.layer[shape];
    const { wideFrom, spacing } = this.clearances[layer];
    const boxes: Rect[] = [];
    for (const other of others) {
      const box = this.wholeWire(other, others);
      const along = Math.min(box.x1, index.x1[shape]) - Math.max(box.x0, index.x0[shape]);
      const across = Math.min(box.y1, index.y1[shape]) - Math.max(box.y0, index.y0[shape]);
      if (Math.max(along, across) <= wideFrom) continue;
      boxes.push(
        ...[index.rect(shape), ...boxes].flatMap((known) => boxesAcross(known, box)).slice(0, MAX_OVERLAPS),
      );
    }
    for (const { x0, y0, x1, y1 } of boxes) {
      if (this.clearances[layer].spacingAround(x1 - x0, y1 - y0) <= spacing) continue;
      const overlap = index.add(
        layer,
        x0,
        y0,
        x1,
        y1,
        index.net[shape],
        ShapeKind.Overlap,
        index.owner[shape],
      );
      this.notice(overlap);
      added.push(overlap);
    }
  }

  /** A straight wire is several shapes where others join it. This is the shape with those that continue it. */
  private wholeWire(shape: number, others: readonly number[]): Rect {
    const { index } = this;
    const { x0, y0, x1, y1 } = index;
    let box = index.rect(shape);
    for (const other of others) {
      const inLine =
        (x0[other] === x0[shape] && x1[other] === x1[shape]) ||
        (y0[other] === y0[shape] && y1[other] === y1[shape]);
      if (other !== shape && inLine && index.touch(shape, other))
        box = boundingRect([box, index.rect(other)]);
    }
    return box;
  }

  isCovered(box: Rect, shapes: readonly number[]): boolean {
    return (
      areaOutside(
        box,
        shapes.map((shape) => this.index.rect(shape)),
      ) === 0
    );
  }

  /** The spacing that two shapes need, given the gaps between them. */
  spacingBetween(a: number, b: number, dx: number, dy: number): number {
    const { layer, net, spacing } = this.index;
    const width = Math.max(this.widthOf(a), this.widthOf(b));
    const plain = this.clearances[layer[a]].spacingFor(width, -Math.min(dx, dy));
    return net[a] === net[b] ? plain : Math.max(plain, spacing[a], spacing[b]);
  }

  private widthOf(shape: number): number {
    const { x0, y0, x1, y1, kind } = this.index;
    return kind[shape] === ShapeKind.Obstruction ? 0 : Math.min(x1[shape] - x0[shape], y1[shape] - y0[shape]);
  }

  private inspectSteps(shape: number, rule: StepRule, clashes: Clash[]): void {
    const { index } = this;
    const own = index
      .around(shape, stepReach(rule) + rule.length)
      .filter((other) => index.net[other] === index.net[shape]);
    const boxes = (fixed: boolean): Rect[] =>
      own.filter((other) => index.isFixed(other) === fixed).map((other) => index.rect(other));
    const box = findStep(rule, index.rect(shape), boxes(false), boxes(true));
    if (box) clashes.push({ shape, other: shape, box });
  }

  private clash(a: number, b: number, clearance: Clearance, near: readonly number[]): boolean {
    const { index } = this;
    const dx = index.gapX(a, b);
    const dy = index.gapY(a, b);
    const sameNet = index.net[a] === index.net[b];
    if (index.kind[b] === ShapeKind.Obstruction && this.adjoinsPinOf(b, a, near)) {
      if (dx <= 0 && dy <= 0)
        return dx < 0 && dy < 0 && !this.isCovered(index.between(a, b), this.pinsUnder(a, near));
      return isWithin(dx, dy, clearance.spacing) && !this.isCovered(index.between(a, b), near);
    }
    if (dx <= 0 && dy <= 0) {
      if (!sameNet) return true;
      if (clearance.isCut)
        return !contains(index.rect(a), index.rect(b)) && !contains(index.rect(b), index.rect(a));
      return dx * dx + dy * dy < clearance.width ** 2 && this.isNeck(a, b, near);
    }
    if (isWithin(dx, dy, this.spacingBetween(a, b, dx, dy)))
      return !sameNet || clearance.isCut || this.isNotch(a, b, near);
    if (Math.max(dx, dy) >= Math.max(clearance.endSpacing, clearance.endWithin)) return false;
    return this.endFaces(a, b, clearance) || this.endFaces(b, a, clearance);
  }

  private pinsUnder(shape: number, near: readonly number[]): number[] {
    const { index } = this;
    return near.filter(
      (pin) =>
        index.kind[pin] === ShapeKind.Pin && index.net[pin] === index.net[shape] && index.touch(pin, shape),
    );
  }

  /** A macro's obstruction often abuts its pins. The wire that enters such a pin may then touch it too. */
  private adjoinsPinOf(obstruction: number, shape: number, near: readonly number[]): boolean {
    return this.pinsUnder(shape, near).some((pin) => this.index.touch(pin, obstruction));
  }

  /** Two shapes of a net that barely touch are too narrow there, unless a third one joins them properly. */
  private isNeck(a: number, b: number, near: readonly number[]): boolean {
    const { index } = this;
    if (index.kind[a] >= ShapeKind.Patch || index.kind[b] >= ShapeKind.Patch) return false;
    const shared = index.between(a, b);
    const grip = (one: number, other: number): number =>
      index.gapX(one, other) ** 2 + index.gapY(one, other) ** 2;
    const weak = grip(a, b);
    return !near.some(
      (third) =>
        third !== a &&
        third !== b &&
        touches(index.rect(third), shared) &&
        Math.min(grip(third, a), grip(third, b)) > weak,
    );
  }

  /** Whether the gap between two shapes of a net is open, and not filled by more of its metal. */
  isNotch(a: number, b: number, near: readonly number[]): boolean {
    const { index } = this;
    const gap = index.between(a, b);
    const others = near.filter((third) => third !== a && third !== b && index.net[third] === index.net[a]);
    if (index.gapX(a, b) < 0 || index.gapY(a, b) < 0) return !this.isCovered(gap, others);
    // Corner to corner. If a third shape comes between them, the nearer pair is the one that counts.
    const distance = (one: number, other: number): number =>
      Math.max(0, index.gapX(one, other)) + Math.max(0, index.gapY(one, other));
    const apart = distance(a, b);
    return !others.some(
      (third) =>
        touches(index.rect(third), gap) &&
        Math.min(distance(third, a), distance(third, b)) < apart &&
        (distance(third, a) + distance(third, b) < apart ||
          index.gapX(third, a) < 0 ||
          index.gapY(third, a) < 0),
    );
  }

  /** Whether `other` lies in the room that an end of `shape` needs. */
  private endFaces(shape: number, other: number, clearance: Clearance): boolean {
    const { index } = this;
    const dx = index.gapX(shape, other);
    const dy = index.gapY(shape, other);
    for (const { spacing, width, within } of clearance.lineEnds) {
      if (
        dx >= 0 &&
        dx < spacing &&
        dy < within &&
        this.isEnd(shape, true, index.x0[other] >= index.x1[shape], width)
      )
        return true;
      if (
        dy >= 0 &&
        dy < spacing &&
        dx < within &&
        this.isEnd(shape, false, index.y0[other] >= index.y1[shape], width)
      )
        return true;
    }
    return false;
  }

  /** Whether a side of the shape is part of an edge that is shorter than `width` and has two outer corners. */
  private isEnd(shape: number, alongX: boolean, high: boolean, width: number): boolean {
    const { index } = this;
    const lows = alongX ? index.y0 : index.x0;
    const highs = alongX ? index.y1 : index.x1;
    const starts = alongX ? index.x0 : index.y0;
    const ends = alongX ? index.x1 : index.y1;
    let from = lows[shape];
    let to = highs[shape];
    if (to - from >= width) return false;
    const edge = high ? ends[shape] : starts[shape];
    const onLine = index.around(shape, width).filter((other) => starts[other] <= edge && ends[other] >= edge);
    for (let grew = true; grew;) {
      grew = false;
      for (const other of onLine) {
        if (lows[other] > to || highs[other] < from) continue;
        if (high ? ends[other] > edge : starts[other] < edge) return false;
        grew ||= lows[other] < from || highs[other] > to;
        from = Math.min(from, lows[other]);
        to = Math.max(to, highs[other]);
      }
    }
    return to - from < width;
  }
}
