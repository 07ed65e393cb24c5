import type { CellSpec, PinSpec, PlacedDesign } from '../builder.js';
import type { CellKind, Design, Fixity, NetUse, Port } from '../design.js';
import type { PinDirection } from '../library.js';

/** A cell as an editor has it. See `Cells` and `Placement` for each field. */
export interface CellRecord extends Required<Omit<CellSpec, 'fixed'>> {
  readonly fixed: Fixity;
  readonly port?: Port;
}

export interface NetRecord {
  readonly name: string;
  readonly weight: number;
  readonly use: NetUse;
  /** Index into `library.nonDefaultRules`, or -1. */
  readonly rule: number;
}

export interface PinRecord extends Required<PinSpec> {
  readonly net: number;
}

/** One row of the cells' columns, with its position. */
export function cellRecord({ design, placement }: PlacedDesign, cell: number): CellRecord {
  const { cells } = design;
  return {
    name: cells.names[cell],
    width: cells.width[cell],
    height: cells.height[cell],
    kind: cells.kind[cell] as CellKind,
    fixed: cells.fixed[cell] as Fixity,
    solid: cells.solid[cell] === 1,
    symmetry: cells.symmetry[cell],
    master: cells.master[cell],
    region: cells.region[cell],
    padding: cells.padding[cell],
    x: placement.x[cell],
    y: placement.y[cell],
    orientation: placement.orientation[cell],
    port: design.ports?.get(cell),
  };
}

export function netRecord({ nets }: Design, net: number): NetRecord {
  const use = (nets.use?.[net] ?? 0) as NetUse;
  return { name: nets.names[net], weight: nets.weight[net], use, rule: nets.rule?.[net] ?? -1 };
}

export function pinRecord({ pins }: Design, pin: number): PinRecord {
  return {
    cell: pins.cell[pin],
    net: pins.net[pin],
    dx: pins.dx[pin],
    dy: pins.dy[pin],
    direction: pins.direction[pin] as PinDirection,
    masterPin: pins.masterPin[pin],
  };
}

/** Items by index: those of a design, with replacements and additions laid over them. */
export class Records<Item> {
  /** Null marks one that was removed. */
  private readonly overlay: (Item | null | undefined)[];

  constructor(
    count: number,
    private readonly original: (index: number) => Item,
  ) {
    this.overlay = new Array(count).fill(undefined);
  }

  /** Removed ones count too, since no index is used twice. */
  get count(): number {
    return this.overlay.length;
  }

  find(index: number): Item | undefined {
    if (!(index >= 0 && index < this.count)) return undefined;
    if (this.overlay[index] === undefined) this.overlay[index] = this.original(index);
    return this.overlay[index] ?? undefined;
  }

  set(index: number, item: Item | undefined): void {
    this.overlay[index] = item ?? null;
  }

  /** Takes back the last addition, so that trials that are undone use up no indices. */
  pop(): void {
    this.overlay.pop();
  }
}
