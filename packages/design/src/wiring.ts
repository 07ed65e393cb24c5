import { Column } from './column.js';
import type { Rect } from './geometry.js';

/** What a wire of a supply is for. */
export const WireRole = { Signal: 0, Rail: 1, Stripe: 2, Ring: 3 } as const;
export type WireRole = (typeof WireRole)[keyof typeof WireRole];

/** One entry an item. `layer` is an index into `library.layers`. */
interface Boxes {
  readonly count: number;
  readonly net: Int32Array;
  readonly layer: Int32Array;
  readonly x0: Float64Array;
  readonly y0: Float64Array;
  readonly x1: Float64Array;
  readonly y1: Float64Array;
}

/** Centre lines along one axis, from (x0, y0) to (x1, y1). */
export interface WiringSegments extends Boxes {
  readonly width: Float64Array;
  /** How far the metal reaches past the first end, and past the second. */
  readonly extension0: Float64Array;
  readonly extension1: Float64Array;
  readonly role: Uint8Array;
}

export interface WiringVias {
  readonly count: number;
  readonly net: Int32Array;
  /** Index into `library.vias`. */
  readonly definition: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Metal on the layers of the process, in design coordinates and in no particular order. */
export interface Wiring {
  readonly segments: WiringSegments;
  readonly vias: WiringVias;
  /** Plain boxes, such as those that bring a piece of metal up to its least area. */
  readonly patches: Boxes;
}

export interface PatchSpec extends Rect {
  readonly net: number;
  readonly layer: number;
}

/** Extensions default to half the width. */
export interface SegmentSpec extends PatchSpec {
  readonly width: number;
  readonly extension0?: number;
  readonly extension1?: number;
  readonly role?: WireRole;
}

export interface ViaSpec {
  readonly net: number;
  readonly definition: number;
  readonly x: number;
  readonly y: number;
}

type Numbers = Float64Array | Int32Array | Uint8Array;
type ColumnName<Table> = Exclude<keyof Table, 'count'> & string;
type ColumnTypes<Table> = Record<ColumnName<Table>, new (length: number) => Numbers>;
type Item<Table> = Record<ColumnName<Table>, number>;

const BOX_COLUMNS = {
  net: Int32Array,
  layer: Int32Array,
  x0: Float64Array,
  y0: Float64Array,
  x1: Float64Array,
  y1: Float64Array,
};

class TableBuilder<Table extends { readonly count: number }> {
  private readonly columns: [ColumnName<Table>, Column<Numbers>][];

  constructor(types: ColumnTypes<Table>) {
    const names = Object.keys(types) as ColumnName<Table>[];
    this.columns = names.map((name) => [name, new Column(types[name])]);
  }

  add(item: Item<Table>): void {
    for (const [name, column] of this.columns) column.push(item[name]);
  }

  copy(table: Table & { readonly net: Int32Array }, netOf: (net: number) => number): void {
    for (let index = 0; index < table.count; index++) {
      const net = netOf(table.net[index]);
      if (net < 0) continue;
      for (const [name, column] of this.columns)
        column.push(name === 'net' ? net : (table[name] as Numbers)[index]);
    }
  }

  build(): Table {
    const arrays = this.columns.map(([name, column]) => [name, column.toArray()]);
    return { count: this.columns[0][1].length, ...Object.fromEntries(arrays) };
  }
}

/** Collects metal piece by piece, and packs it into a `Wiring`. */
export class WiringBuilder {
  private readonly patches = new TableBuilder<Boxes>(BOX_COLUMNS);
  private readonly segments = new TableBuilder<WiringSegments>({
    ...BOX_COLUMNS,
    width: Float64Array,
    extension0: Float64Array,
    extension1: Float64Array,
    role: Uint8Array,
  });
  private readonly vias = new TableBuilder<WiringVias>({
    net: Int32Array,
    definition: Int32Array,
    x: Float64Array,
    y: Float64Array,
  });

  addSegment(segment: SegmentSpec): void {
    const { width, extension0 = width / 2, extension1 = width / 2, role = WireRole.Signal } = segment;
    this.segments.add({ ...segment, extension0, extension1, role });
  }

  addVia(via: ViaSpec): void {
    this.vias.add(via);
  }

  addPatch(patch: PatchSpec): void {
    this.patches.add(patch);
  }

  /** Copies `wiring`. `netOf` gives each net its new index, or -1 to leave it out. */
  addWiring(wiring: Wiring, netOf: (net: number) => number = (net) => net): this {
    this.segments.copy(wiring.segments, netOf);
    this.vias.copy(wiring.vias, netOf);
    this.patches.copy(wiring.patches, netOf);
    return this;
  }

  build(): Wiring {
    return { segments: this.segments.build(), vias: this.vias.build(), patches: this.patches.build() };
  }
}

/** The same metal on the nets that `newNet` gives for the old ones. That of a net which maps to -1 is left out. */
export function renumberWiring(wiring: Wiring, newNet: ArrayLike<number>): Wiring {
  return new WiringBuilder().addWiring(wiring, (net) => newNet[net]).build();
}
