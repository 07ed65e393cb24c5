import type { Rect } from '@cellwright/model';

export const ShapeKind = {
  /** Of a cell. */
  Pin: 0,
  /** Any other metal that cannot move: a port, a fixed wire or a supply. */
  Fixed: 1,
  /** It stands for metal of unknown widths, so the rules for wide metal do not hold for it. */
  Obstruction: 2,
  Wire: 3,
  /** A via or a stub that leads onto a pin. */
  Access: 4,
  Patch: 5,
  /** No metal of its own: the wide box that two shapes form where they overlap. */
  Overlap: 6,
} as const;
export type ShapeKind = (typeof ShapeKind)[keyof typeof ShapeKind];

/** The net of metal that no routed net may touch. */
export const NO_NET = -1;

const COLUMNS = ['x0', 'y0', 'x1', 'y1', 'layer', 'net', 'kind', 'owner', 'spacing', 'seen'] as const;
const MAX_BINS = 1 << 20;

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * values.length);
  longer.set(values);
  return longer;
}

/** Boxes on layers, found by place. A shape is its index into the columns, which are replaced as they grow. */
export class ShapeIndex {
  x0 = new Int32Array(1024);
  y0 = new Int32Array(1024);
  x1 = new Int32Array(1024);
  y1 = new Int32Array(1024);
  layer = new Int32Array(1024);
  net = new Int32Array(1024);
  kind = new Int32Array(1024);
  /** What it is part of: a cell, a way onto a pin, or -1. */
  owner = new Int32Array(1024);
  /** What its net's own rule demands, or 0. */
  spacing = new Int32Array(1024);
  /** No shape has this index or a higher one. */
  count = 0;
  private seen = new Int32Array(1024);
  private query = 0;
  private readonly unused: number[] = [];
  /** Each bin starts a list of links: a shape, and the next link. Link 0 ends a list. */
  private readonly bins: (Int32Array | undefined)[] = [];
  private links = new Int32Array(4096);
  private linkCount = 2;
  private freeLink = 0;
  private readonly shift: number;
  private readonly left: number;
  private readonly bottom: number;
  private readonly columns: number;
  private readonly rows: number;

  constructor(bounds: Rect, binSide: number) {
    const width = bounds.x1 - bounds.x0;
    const height = bounds.y1 - bounds.y0;
    this.shift = Math.max(
      0,
      Math.round(Math.log2(Math.max(binSide, Math.sqrt((width * height) / MAX_BINS)))),
    );
    this.left = Math.floor(bounds.x0);
    this.bottom = Math.floor(bounds.y0);
    this.columns = (width >> this.shift) + 1;
    this.rows = (height >> this.shift) + 1;
  }

  add(
    layer: number,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    net: number,
    kind: ShapeKind,
    owner = -1,
  ): number {
    const shape = this.unused.pop() ?? this.count++;
    if (shape === this.x0.length) for (const column of COLUMNS) this[column] = doubled(this[column]);
    this.x0[shape] = Math.floor(x0);
    this.y0[shape] = Math.floor(y0);
    this.x1[shape] = Math.ceil(x1);
    this.y1[shape] = Math.ceil(y1);
    this.layer[shape] = layer;
    this.net[shape] = net;
    this.kind[shape] = kind;
    this.owner[shape] = owner;
    this.spacing[shape] = 0;
    const bins = (this.bins[layer] ??= new Int32Array(this.columns * this.rows));
    const firstColumn = this.columnAt(this.x0[shape]);
    const lastColumn = this.columnAt(this.x1[shape]);
    const lastRow = this.rowAt(this.y1[shape]);
    for (let row = this.rowAt(this.y0[shape]); row <= lastRow; row++) {
      for (let bin = row * this.columns + firstColumn; bin <= row * this.columns + lastColumn; bin++) {
        const link = this.newLink();
        this.links[link] = shape;
        this.links[link + 1] = bins[bin];
        bins[bin] = link;
      }
    }
    return shape;
  }

  remove(shape: number): void {
    const { links } = this;
    const bins = this.bins[this.layer[shape]] as Int32Array;
    const firstColumn = this.columnAt(this.x0[shape]);
    const lastColumn = this.columnAt(this.x1[shape]);
    const lastRow = this.rowAt(this.y1[shape]);
    for (let row = this.rowAt(this.y0[shape]); row <= lastRow; row++) {
      for (let bin = row * this.columns + firstColumn; bin <= row * this.columns + lastColumn; bin++) {
        let before = 0;
        let link = bins[bin];
        for (; links[link] !== shape; link = links[link + 1]) before = link;
        if (before === 0) bins[bin] = links[link + 1];
        else links[before + 1] = links[link + 1];
        links[link + 1] = this.freeLink;
        this.freeLink = link;
      }
    }
    this.unused.push(shape);
  }

  /** The shapes that touch the box. */
  find(layer: number, left: number, bottom: number, right: number, top: number): number[] {
    const found: number[] = [];
    const bins = this.bins[layer];
    if (!bins) return found;
    const { links, seen, x0, y0, x1, y1, columns } = this;
    const query = ++this.query;
    const firstColumn = this.columnAt(left);
    const lastColumn = this.columnAt(right);
    const lastRow = this.rowAt(top);
    for (let row = this.rowAt(bottom); row <= lastRow; row++) {
      for (let bin = row * columns + firstColumn; bin <= row * columns + lastColumn; bin++) {
        for (let link = bins[bin]; link !== 0; link = links[link + 1]) {
          const shape = links[link];
          if (x0[shape] > right || x1[shape] < left || y0[shape] > top || y1[shape] < bottom) continue;
          if (seen[shape] !== query) found.push(shape);
          seen[shape] = query;
        }
      }
    }
    return found;
  }

  /** The shapes within `reach` of a shape on its layer, with itself. */
  around(shape: number, reach: number): number[] {
    const { x0, y0, x1, y1 } = this;
    return this.find(
      this.layer[shape],
      x0[shape] - reach,
      y0[shape] - reach,
      x1[shape] + reach,
      y1[shape] + reach,
    );
  }

  /** How far apart two shapes are along x. It is negative where they overlap, by that much. */
  gapX(a: number, b: number): number {
    return Math.max(this.x0[a], this.x0[b]) - Math.min(this.x1[a], this.x1[b]);
  }

  gapY(a: number, b: number): number {
    return Math.max(this.y0[a], this.y0[b]) - Math.min(this.y1[a], this.y1[b]);
  }

  touch(a: number, b: number): boolean {
    return this.gapX(a, b) <= 0 && this.gapY(a, b) <= 0;
  }

  isFixed(shape: number): boolean {
    return this.kind[shape] < ShapeKind.Wire;
  }

  rect(shape: number): Rect {
    return { x0: this.x0[shape], y0: this.y0[shape], x1: this.x1[shape], y1: this.y1[shape] };
  }

  /** The box between two shapes, or the one that they share. */
  between(a: number, b: number): Rect {
    const left = Math.max(this.x0[a], this.x0[b]);
    const right = Math.min(this.x1[a], this.x1[b]);
    const bottom = Math.max(this.y0[a], this.y0[b]);
    const top = Math.min(this.y1[a], this.y1[b]);
    return {
      x0: Math.min(left, right),
      y0: Math.min(bottom, top),
      x1: Math.max(left, right),
      y1: Math.max(bottom, top),
    };
  }

  private columnAt(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, (x - this.left) >> this.shift));
  }

  private rowAt(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, (y - this.bottom) >> this.shift));
  }

  private newLink(): number {
    const link = this.freeLink;
    if (link !== 0) {
      this.freeLink = this.links[link + 1];
      return link;
    }
    if (this.linkCount === this.links.length) this.links = doubled(this.links);
    this.linkCount += 2;
    return this.linkCount - 2;
  }
}
