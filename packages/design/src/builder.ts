import { Column, groupByKey } from './column.js';
import { CellKind, Fixity } from './design.js';
import type { Cells, Design, Pins } from './design.js';
import { boundingRect } from './geometry.js';
import { EMPTY_LIBRARY, PinDirection } from './library.js';
import { MIRROR_X, Orientation } from './orientation.js';
import type { Placement } from './placement.js';
import { rowRect, sortRows } from './rows.js';

/** See `Cells` for each field. A cell without `x` and `y` is unplaced. */
export interface CellSpec {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  readonly kind?: CellKind;
  readonly fixed?: boolean;
  readonly solid?: boolean;
  readonly symmetry?: number;
  readonly master?: number;
  readonly region?: number;
  readonly padding?: number;
  readonly x?: number;
  readonly y?: number;
  readonly orientation?: number;
}

/** See `Pins` for each field. */
export interface PinSpec {
  readonly cell: number;
  readonly dx?: number;
  readonly dy?: number;
  readonly direction?: PinDirection;
  readonly masterPin?: number;
}

export interface PlacedDesign {
  readonly design: Design;
  readonly placement: Placement;
}

/** The parts of a design that are not built up item by item. The die defaults to the box round the rows. */
export type DesignSettings = Partial<Omit<Design, 'cells' | 'nets' | 'pins'>>;

/** Collects cells and nets one at a time, and packs them into a `Design`. */
export class DesignBuilder {
  private readonly cellNames: string[] = [];
  private readonly cellIndex = new Map<string, number>();
  private indexed = 0;
  private readonly width = new Column(Float64Array);
  private readonly height = new Column(Float64Array);
  private readonly kind = new Column(Uint8Array);
  private readonly fixed = new Column(Uint8Array);
  private readonly solid = new Column(Uint8Array);
  private readonly symmetry = new Column(Uint8Array);
  private readonly master = new Column(Int32Array);
  private readonly region = new Column(Int32Array);
  private readonly padding = new Column(Uint8Array);
  private readonly x = new Column(Float64Array);
  private readonly y = new Column(Float64Array);
  private readonly orientation = new Column(Uint8Array);

  private readonly netNames: string[] = [];
  private readonly netStart = new Column(Int32Array);
  private readonly netWeight = new Column(Float64Array);

  private readonly pinCell = new Column(Int32Array);
  private readonly pinNet = new Column(Int32Array);
  private readonly pinDx = new Column(Float64Array);
  private readonly pinDy = new Column(Float64Array);
  private readonly pinDirection = new Column(Uint8Array);
  private readonly masterPin = new Column(Int32Array);

  /** Returns the cell's index. */
  addCell(cell: CellSpec): number {
    const index = this.cellNames.push(cell.name) - 1;
    this.width.push(cell.width);
    this.height.push(cell.height);
    this.kind.push(cell.kind ?? CellKind.Standard);
    this.fixed.push(cell.fixed ? Fixity.Fixed : Fixity.Movable);
    this.solid.push(cell.solid === false ? 0 : 1);
    this.symmetry.push(cell.symmetry ?? MIRROR_X);
    this.master.push(cell.master ?? -1);
    this.region.push(cell.region ?? -1);
    this.padding.push(cell.padding ?? 0);
    this.x.push(cell.x ?? NaN);
    this.y.push(cell.y ?? NaN);
    this.orientation.push(cell.orientation ?? Orientation.N);
    return index;
  }

  /** The index of the last cell added under that name. */
  findCell(name: string): number | undefined {
    // Indexed only on demand: the readers of large files have faster tables of their own.
    for (; this.indexed < this.cellNames.length; this.indexed++) {
      this.cellIndex.set(this.cellNames[this.indexed], this.indexed);
    }
    return this.cellIndex.get(name);
  }

  /** Starts a net and returns its index. Pins added from now on belong to it. */
  addNet(name: string, weight = 1): number {
    this.netStart.push(this.pinCell.length);
    this.netWeight.push(weight);
    return this.netNames.push(name) - 1;
  }

  addPin(pin: PinSpec): void {
    if (this.netNames.length === 0) throw new RangeError('Add a net before its pins.');
    if (!(pin.cell >= 0 && pin.cell < this.cellNames.length)) throw new RangeError(`No cell ${pin.cell}.`);
    this.pinCell.push(pin.cell);
    this.pinNet.push(this.netNames.length - 1);
    this.pinDx.push(pin.dx ?? 0);
    this.pinDy.push(pin.dy ?? 0);
    this.pinDirection.push(pin.direction ?? PinDirection.Unknown);
    this.masterPin.push(pin.masterPin ?? -1);
  }

  /** The arrays of the result are fresh, so a reader may still fill in what it learns late. */
  build(settings: DesignSettings = {}): PlacedDesign {
    const rows = sortRows(settings.rows ?? []);
    const pins = this.packPins();
    const pinStart = new Int32Array(this.netNames.length + 1).fill(pins.count);
    pinStart.set(this.netStart.toArray());
    const design: Design = {
      ...settings,
      name: settings.name ?? 'design',
      units: settings.units ?? { name: 'units', scale: 1 },
      die: settings.die ?? boundingRect(rows.map(rowRect)),
      cells: this.packCells(pins),
      nets: {
        count: this.netNames.length,
        names: this.netNames.slice(),
        pinStart,
        weight: this.netWeight.toArray(),
      },
      pins,
      rows,
      blockages: settings.blockages ?? [],
      regions: settings.regions ?? [],
      halos: settings.halos ?? new Map(),
      ...(settings.shapes && { shapes: settings.shapes }),
      library: settings.library ?? EMPTY_LIBRARY,
      rules: settings.rules ?? { macrosOnRows: true },
    };
    const placement = { x: this.x.toArray(), y: this.y.toArray(), orientation: this.orientation.toArray() };
    return { design, placement };
  }

  private packPins(): Pins {
    return {
      count: this.pinCell.length,
      cell: this.pinCell.toArray(),
      net: this.pinNet.toArray(),
      dx: this.pinDx.toArray(),
      dy: this.pinDy.toArray(),
      direction: this.pinDirection.toArray(),
      masterPin: this.masterPin.toArray(),
    };
  }

  private packCells(pins: Pins): Cells {
    const byCell = groupByKey(pins.cell, this.cellNames.length);
    return {
      count: this.cellNames.length,
      names: this.cellNames.slice(),
      width: this.width.toArray(),
      height: this.height.toArray(),
      kind: this.kind.toArray(),
      fixed: this.fixed.toArray(),
      solid: this.solid.toArray(),
      symmetry: this.symmetry.toArray(),
      master: this.master.toArray(),
      region: this.region.toArray(),
      padding: this.padding.toArray(),
      pinStart: byCell.start,
      pins: byCell.items,
    };
  }
}
