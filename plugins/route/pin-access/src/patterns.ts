import { boundingRect, cellRect, gridStep } from '@cellwright/model';
import type { PlacedDesign, Rect, Shape } from '@cellwright/model';
import {
  grown,
  Inspector,
  layerNumbers,
  lowerBound,
  NO_NET,
  placeShape,
  ShapeIndex,
  ShapeKind,
  shapesOfPin,
  WideParts,
} from '@cellwright/routing';
import type { AccessMetal, AccessPoint, Level, MetalStack } from '@cellwright/routing';
import { candidates, landings } from './candidates.js';
import type { PinMetal } from './candidates.js';
import { isLegal } from './trial.js';

/** The ways onto one pin that the cell's own metal allows, as found for a cell at (x, y). */
export interface Pattern {
  readonly x: number;
  readonly y: number;
  /** Best first. */
  readonly points: readonly AccessPoint[];
  /** By layer: the box round all their metal. */
  readonly extents: ReadonlyMap<number, Rect>;
}

const OWN_NET = 0;
/** How many ways from one crossing are tried before it is given up. */
const MAX_TRIES = 12;

/** Cells of one master and orientation that lie alike on the tracks share their patterns. */
export class Patterns {
  private readonly known = new Map<string, (Pattern | undefined)[]>();
  private readonly offsets = new Map<string, number>();
  private readonly levelsOfMaster: (readonly Level[] | undefined)[] = [];
  private readonly layers: Map<string, number>;
  /** Holds one cell at a time. */
  private readonly inspector: Inspector;
  private readonly wideParts: WideParts;
  count = 0;

  constructor(
    private readonly placed: PlacedDesign,
    private readonly stack: MetalStack,
    private readonly metal: AccessMetal,
  ) {
    const { design } = placed;
    this.layers = layerNumbers(design);
    this.wideParts = new WideParts(design.library.layers);
    const everywhere = grown(design.die, 2 ** 29);
    this.inspector = new Inspector(
      { ...design, die: everywhere },
      new ShapeIndex(design.die, 16 * stack.pitch),
    );
  }

  /** By pin of the cell, in the order of `cells.pins`. */
  ofCell(cell: number, wanted: (pin: number) => boolean): (Pattern | undefined)[] {
    const { cells, pins } = this.placed.design;
    const key = cells.master[cell] < 0 ? `port ${cell}` : this.keyOf(cell);
    const patterns = this.known.get(key) ?? [];
    this.known.set(key, patterns);
    return Array.from(cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]), (pin) =>
      wanted(pin) ? (patterns[Math.max(0, pins.masterPin[pin])] ??= this.find(pin)) : undefined,
    );
  }

  /** Every way onto the pin, legal or not, by crossing. */
  candidatesOf(pin: number): AccessPoint[][] {
    const grid = gridStep(this.placed.design.library);
    return this.metalOf(pin).flatMap((metal) => candidates(this.stack, grid, metal));
  }

  private metalOf(pin: number): PinMetal[] {
    const { design } = this.placed;
    const shapes = shapesOfPin(design, pin);
    return [...new Set(shapes.map(({ layer }) => layer))].flatMap((name) => {
      const layer = this.layers.get(name);
      const boxes = shapes
        .filter((shape) => shape.layer === name)
        .map((shape) => placeShape(this.placed, design.pins.cell[pin], shape));
      return layer === undefined || design.library.layers[layer].kind !== 'routing' ? [] : [{ layer, boxes }];
    });
  }

  private keyOf(cell: number): string {
    const { design, placement } = this.placed;
    const master = design.cells.master[cell];
    const { x0, y0, x1, y1 } = cellRect(design, placement, cell);
    let key = `${master} ${placement.orientation[cell]}`;
    for (const { xs, ys } of this.levelsOf(master))
      key += ` ${this.offsetOf(xs, x0, x1)} ${this.offsetOf(ys, y0, y1)}`;
    return key;
  }

  private levelsOf(master: number): readonly Level[] {
    const signals = (): Shape[] =>
      this.placed.design.library.masters[master].pins.flatMap(({ use, shapes }) =>
        use === 'power' || use === 'ground' ? [] : shapes,
      );
    return (this.levelsOfMaster[master] ??= [
      ...new Set(
        signals().flatMap(({ layer }) =>
          landings(this.stack, this.layers.get(layer) ?? 0).map(({ level }) => level),
        ),
      ),
    ]);
  }

  /** One number for each way in which lines can lie over and next to a span. */
  private offsetOf(lines: Int32Array, low: number, high: number): number {
    const last = Math.min(lines.length - 1, lowerBound(lines, high));
    let key = '';
    for (let index = Math.max(0, lowerBound(lines, low + 1) - 1); index <= last; index++)
      key += ` ${lines[index] - low}`;
    if (!this.offsets.has(key)) this.offsets.set(key, this.offsets.size);
    return this.offsets.get(key) ?? 0;
  }

  private find(pin: number): Pattern {
    const { design, placement } = this.placed;
    const { inspector, metal } = this;
    const cell = design.pins.cell[pin];
    const shapes = this.drawCell(cell, shapesOfPin(design, pin));
    const points = this.candidatesOf(pin)
      .flatMap((ways) => this.legalWays(ways))
      .sort((a, b) => a.cost - b.cost);
    for (const shape of shapes) inspector.index.remove(shape);

    const extents = new Map<number, Rect>();
    for (const point of points)
      metal.forEachShape(point, (layer, box) =>
        extents.set(layer, boundingRect([box, extents.get(layer) ?? box])),
      );
    this.count++;
    return { x: placement.x[cell], y: placement.y[cell], points, extents };
  }

  /** The best legal way from a crossing. If its pad sticks out, a neighbour may forbid it, so others are kept too. */
  private legalWays(ways: readonly AccessPoint[]): AccessPoint[] {
    const legal: AccessPoint[] = [];
    for (const way of ways.slice(0, MAX_TRIES)) {
      if (!isLegal(this.inspector, this.metal, way, OWN_NET)) continue;
      legal.push(way);
      if (way.enclosed) break;
    }
    return legal;
  }

  private drawCell(cell: number, own: readonly Shape[]): number[] {
    const { cells, library } = this.placed.design;
    const master = library.masters[cells.master[cell]] as (typeof library.masters)[number] | undefined;
    const groups = master ? [...master.pins.map(({ shapes }) => shapes), master.obstructions] : [own];
    const drawn: number[] = [];
    for (const group of groups) {
      const kind = group === master?.obstructions ? ShapeKind.Obstruction : ShapeKind.Pin;
      for (const shape of kind === ShapeKind.Pin ? this.wideParts.added(group) : group) {
        const layer = this.layers.get(shape.layer);
        if (layer === undefined) continue;
        const { x0, y0, x1, y1 } = placeShape(this.placed, cell, shape);
        drawn.push(this.inspector.index.add(layer, x0, y0, x1, y1, group === own ? OWN_NET : NO_NET, kind));
        this.inspector.notice(drawn[drawn.length - 1]);
      }
    }
    return drawn;
  }
}
