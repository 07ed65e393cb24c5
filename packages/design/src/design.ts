import type { Rect } from './geometry.js';
import type { Library, PinDirection, Shape } from './library.js';
import type { Orientation } from './orientation.js';
import type { BlockShape } from './shapes.js';
import type { Wiring } from './wiring.js';

export const CellKind = {
  /** Sits on rows and sites; one or a few rows tall. */
  Standard: 0,
  /** A large block. */
  Macro: 1,
  /** A pad or a pin of the whole design. */
  Port: 2,
} as const;
export type CellKind = (typeof CellKind)[keyof typeof CellKind];

/** The values of `cells.fixed`. Placers need only ask whether it is zero. */
export const Fixity = {
  Movable: 0,
  /** Fixed by the input: never moved, and never blamed for where it is. */
  Fixed: 1,
  /** Placed by an earlier stage or by hand: no longer moved, but it must be legal. */
  Locked: 2,
} as const;
export type Fixity = (typeof Fixity)[keyof typeof Fixity];

export const NetUse = { Signal: 0, Clock: 1, Power: 2, Ground: 3 } as const;
export type NetUse = (typeof NetUse)[keyof typeof NetUse];

/** One entry a cell. Sizes are those of the unturned cell. */
export interface Cells {
  readonly count: number;
  readonly names: readonly string[];
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly kind: Uint8Array;
  readonly fixed: Uint8Array;
  /** 0 for a cell that others may overlap, such as a pin on an upper layer. */
  readonly solid: Uint8Array;
  /** The orientation bits (MIRROR_X, MIRROR_Y, QUARTER_TURN) that a placer may change. */
  readonly symmetry: Uint8Array;
  /** Index into `library.masters`, or -1. */
  readonly master: Int32Array;
  /** Index into `regions`, or -1. */
  readonly region: Int32Array;
  /** Whole sites kept empty on each side of a movable standard cell. */
  readonly padding: Uint8Array;
  /** The pins of cell c are `pins[pinStart[c]]` up to, not including, `pins[pinStart[c + 1]]`, in net order. */
  readonly pinStart: Int32Array;
  readonly pins: Int32Array;
}

/** One entry a net. The pins of net n are numbered `pinStart[n]` up to, not including, `pinStart[n + 1]`. */
export interface Nets {
  readonly count: number;
  readonly names: readonly string[];
  readonly pinStart: Int32Array;
  /** Guides the optimisers. Reported wirelength is unweighted. */
  readonly weight: Float64Array;
  /** A `NetUse`. Absent if all are signals. */
  readonly use?: Uint8Array;
  /** Index into `library.nonDefaultRules`, or -1. Absent if no net has one. */
  readonly rule?: Int32Array;
}

/** One entry a pin. A net may have several pins on one cell. */
export interface Pins {
  readonly count: number;
  readonly cell: Int32Array;
  readonly net: Int32Array;
  /** Offset from the centre of the unturned cell. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** A `PinDirection`, seen from the pin's cell: an Output drives the net, and so does an input port. */
  readonly direction: Uint8Array;
  /** Index into the pins of the cell's master, or -1. */
  readonly masterPin: Int32Array;
}

/** An unbroken run of sites. Several rows may share a y; no cell may straddle two of them. */
export interface Row {
  readonly x: number;
  readonly y: number;
  readonly height: number;
  /** The distance from one site to the next. */
  readonly siteWidth: number;
  readonly sites: number;
  /** Cells must be the same way up as the row, so that rails match. Absent where the format has no rails. */
  readonly orientation?: Orientation;
  /** The name of its site in the library. */
  readonly site?: string;
}

/** Evenly spaced routing tracks. Those of axis `x` are the vertical lines x = start + k × step. */
export interface Tracks {
  readonly axis: 'x' | 'y';
  readonly start: number;
  readonly count: number;
  readonly step: number;
  /** Empty if they are for every layer. */
  readonly layers: readonly string[];
}

/** A pin of the whole design. Its cell is the point at which wires end. */
export interface Port {
  /** As the design declares it: an Input brings a signal in. */
  readonly direction: PinDirection;
  /** Its metal, measured from that point. */
  readonly shapes: readonly Shape[];
  /** The name of the special net that it feeds. Such a port has no pin. */
  readonly specialNet?: string;
}

/** A net that no placer or signal router handles, such as a supply. */
export interface SpecialNet {
  readonly name: string;
  readonly use: NetUse;
  /** The pins on it, by name. The cell `*` stands for every cell that has such a pin. */
  readonly pins: readonly { readonly cell: string; readonly pin: string }[];
}

export interface SpecialNets {
  readonly nets: readonly SpecialNet[];
  /** Its nets are indices into the list above. */
  readonly wiring: Wiring;
}

export interface Blockage extends Rect {
  /** Hard: no cell. Soft: avoided by global placement only. Partial: filled to `maxDensity` at most. */
  readonly kind: 'hard' | 'soft' | 'partial';
  readonly maxDensity?: number;
}

export interface Region {
  readonly name: string;
  /** A fence holds all of its cells and no others. A guide is a preference. */
  readonly kind: 'fence' | 'guide';
  /** Boxes that do not overlap. */
  readonly rects: readonly Rect[];
}

/** A margin round a macro that standard cells stay out of. */
export interface Halo {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface Rules {
  /** Whether movable macros must sit on rows and sites as standard cells do. */
  readonly macrosOnRows: boolean;
  /** No filler is one site wide, so the final layout may leave no gap of one site beside a cell that was placed. */
  readonly forbidOneSiteGaps?: boolean;
}

/**
 * Everything that the input says, apart from where the cells are. It is plain data that survives
 * `structuredClone`, and is never changed in place: a stage that edits it returns a new one.
 */
export interface Design {
  readonly name: string;
  /** Reported lengths are coordinates divided by `scale`, such as database units per micron. */
  readonly units: { readonly name: string; readonly scale: number };
  /** The outer edge of the chip, which is a floorplan's outline. */
  readonly die: Rect;
  readonly cells: Cells;
  readonly nets: Nets;
  readonly pins: Pins;
  /** Sorted by y, then by x. */
  readonly rows: readonly Row[];
  readonly blockages: readonly Blockage[];
  readonly regions: readonly Region[];
  /** By cell index. */
  readonly halos: ReadonlyMap<number, Halo>;
  /** By cell index, the soft and the rectilinear blocks. `cells` has their present bounding boxes. */
  readonly shapes?: ReadonlyMap<number, BlockShape>;
  readonly library: Library;
  readonly rules: Rules;
  /** By cell index. Absent, like the next two, where the format has no such thing. */
  readonly ports?: ReadonlyMap<number, Port>;
  readonly tracks?: readonly Tracks[];
  /** Where no wire may run, in design coordinates. */
  readonly obstructions?: readonly Shape[];
  /** The two bus brackets and the divider of the input's names, if they are not `[]/`. See `spelledName`. */
  readonly nameCharacters?: string;
  readonly special?: SpecialNets;
  /** Wires of ordinary nets that no router may move. All others are in the `routes` artifact. */
  readonly fixedWiring?: Wiring;
}

export function movableCells(design: Design): Int32Array {
  return cellsWhere(design, (cell) => !design.cells.fixed[cell]);
}

export function cellsWhere(design: Design, wanted: (cell: number) => boolean): Int32Array {
  const found = new Int32Array(design.cells.count);
  let count = 0;
  for (let cell = 0; cell < design.cells.count; cell++) if (wanted(cell)) found[count++] = cell;
  return found.slice(0, count);
}

export function netDegree(design: Design, net: number): number {
  return design.nets.pinStart[net + 1] - design.nets.pinStart[net];
}

/** A design in which later stages leave the given movable cells where they are. */
export function lockCells(design: Design, cells: Iterable<number>): Design {
  const fixed = design.cells.fixed.slice();
  for (const cell of cells) if (!fixed[cell]) fixed[cell] = Fixity.Locked;
  return { ...design, cells: { ...design.cells, fixed } };
}
