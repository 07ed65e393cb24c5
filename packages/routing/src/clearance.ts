import type { Layer, LineEndRule, Rect, SpacingTable, StepRule } from '@cellwright/model';

/** The room that shapes on one layer need. */
export class Clearance {
  readonly isCut: boolean;
  readonly width: number;
  readonly spacing: number;
  readonly minArea: number;
  readonly minStep?: StepRule;
  readonly lineEnds: readonly LineEndRule[];
  /** The most that any line-end rule asks for. */
  readonly endWidth: number;
  readonly endSpacing: number;
  readonly endWithin: number;
  /** Metal wider than this may need more than the plain spacing. */
  readonly wideFrom: number;
  private readonly table?: SpacingTable;

  constructor(layer: Layer) {
    const table = layer.spacingTable;
    this.table = table;
    this.isCut = layer.kind === 'cut';
    this.width = layer.minWidth ?? layer.width ?? 0;
    this.spacing = Math.ceil(Math.max(layer.spacing ?? 0, table?.spacings[0][0] ?? 0));
    this.minArea = layer.minArea ?? 0;
    this.minStep = layer.minStep;
    this.lineEnds = layer.lineEnds ?? [];
    this.endWidth = Math.max(0, ...this.lineEnds.map(({ width }) => width));
    this.endSpacing = Math.max(0, ...this.lineEnds.map(({ spacing }) => spacing));
    this.endWithin = Math.max(0, ...this.lineEnds.map(({ within }) => within));
    const row = table?.spacings.findIndex((spacings) => spacings.some((value) => value > this.spacing)) ?? -1;
    this.wideFrom = table && row >= 0 ? table.widths[row] : 2 ** 30;
  }

  /** Between metal of that width and other metal that runs beside it for `run`. */
  spacingFor(width: number, run: number): number {
    const { table } = this;
    if (width <= this.wideFrom || !table) return this.spacing;
    let row = table.widths.length - 1;
    while (row > 0 && width <= table.widths[row]) row--;
    let column = table.runLengths.length - 1;
    while (column > 0 && run <= table.runLengths[column]) column--;
    return Math.max(this.spacing, table.spacings[row][column]);
  }

  /** The most that a box of that size can ask of any neighbour. */
  spacingAround(width: number, height: number): number {
    return this.spacingFor(Math.min(width, height), Math.max(width, height));
  }

  /** A quick and cautious test, which takes every narrow side for a line end. */
  mayClash(a: Rect, b: Rect, spacing: number): boolean {
    const dx = Math.max(a.x0 - b.x1, b.x0 - a.x1);
    const dy = Math.max(a.y0 - b.y1, b.y0 - a.y1);
    if (isWithin(dx, dy, spacing)) return true;
    if (dx < this.endSpacing && dy < this.endWithin && Math.min(a.y1 - a.y0, b.y1 - b.y0) < this.endWidth)
      return true;
    return dy < this.endSpacing && dx < this.endWithin && Math.min(a.x1 - a.x0, b.x1 - b.x0) < this.endWidth;
  }
}

/** Whether gaps of `dx` and `dy`, negative for overlaps, leave two boxes touching or nearer than `spacing`. */
export function isWithin(dx: number, dy: number, spacing: number): boolean {
  if (dx <= 0) return dy <= 0 || dy < spacing;
  return dy <= 0 ? dx < spacing : dx * dx + dy * dy < spacing * spacing;
}
