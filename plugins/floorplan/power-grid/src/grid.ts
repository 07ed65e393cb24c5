// Lays the straps layer by layer from the bottom up, and joins each layer to the metal that waits below it.
import { boundingRect, coreRect, gridStep, overlaps } from '@cellwright/model';
import type { Design, PlacedDesign, Rect, ViaSpec } from '@cellwright/model';
import { givenMetal, railsOf, spacingFor, SUPPLIES } from './bars.js';
import type { Bar } from './bars.js';
import { Islands } from './islands.js';
import { ViaStacks } from './via-stack.js';

/** A `StrapPattern` in design coordinates. */
export interface Pattern {
  readonly layer: number;
  readonly width: number;
  readonly pitch: number;
  readonly offset: number;
  readonly cuts?: number;
}

/** Straps of a vertical layer stand at an x and run along y. */
interface Axes {
  readonly across: 'x' | 'y';
  readonly along: 'x' | 'y';
}

export class Grid {
  readonly rails: readonly Bar[];
  readonly straps: Bar[] = [];
  readonly vias: ViaSpec[] = [];
  readonly stacks: ViaStacks;
  private readonly design: Design;
  private readonly macroPins: readonly Bar[][];
  private readonly islands = new Islands();
  private readonly obstacles: readonly Bar[];
  /** What the rows, the rails and the macros cover. */
  private readonly extent: Rect;
  /** What the next layer must feed. It need reach only one bar of each group. */
  private waiting: (readonly Bar[])[];

  constructor(placed: PlacedDesign) {
    const { macroPins, obstacles } = givenMetal(placed);
    const { die } = placed.design;
    this.design = placed.design;
    this.obstacles = obstacles;
    this.macroPins = macroPins;
    for (const bars of macroPins) for (const bar of bars) this.islands.join(bar, bars[0]);
    this.rails = railsOf(placed);
    this.stacks = new ViaStacks(placed.design.library);
    this.waiting = [...this.rails.map((rail) => [rail]), ...macroPins];
    this.extent = common(die, boundingRect(this.waiting.flat()));
  }

  /** Whether a macro has a supply pin on that layer or a higher one. Ask before the first layer is added. */
  hasMacroPinFrom(layer: number): boolean {
    return this.waiting.some(([bar]) => bar.layer >= layer);
  }

  /** `given` are straps that the input already has on this layer, as its power pins. */
  addLayer(pattern: Pattern, given: readonly Bar[]): void {
    const axes = this.axesOf(pattern);
    const groups = this.waiting.filter(([{ layer }]) => layer < pattern.layer);
    const unfed = new Set(groups);
    const first = this.straps.length;
    const lay = (strap: Bar): void => {
      const fed = groups.filter((group) => group.filter((bar) => this.join(bar, strap, pattern)).length > 0);
      for (const group of fed) unfed.delete(group);
      if (fed.length > 0) this.straps.push(strap);
    };

    given.forEach(lay);
    const core = boundingRect([coreRect(this.design), ...this.macroPins.flat()]);
    const { across } = axes;
    for (let index = 0; given.length === 0; index++) {
      const position = core[`${across}0`] + pattern.offset + (index * pattern.pitch) / 2;
      if (position + pattern.width / 2 > core[`${across}1`]) break;
      this.strapsAt(position, SUPPLIES[index % 2], pattern, axes).forEach(lay);
    }
    // A short row beside a macro, a small macro or a small core may lie between the regular straps.
    for (const group of unfed) {
      const box = boundingRect(group);
      for (const position of positionsWithin(box[`${across}0`], box[`${across}1`], pattern.width)) {
        this.strapsAt(position, group[0].supply, pattern, axes)
          .filter((strap) => group.some((bar) => isCrossing(bar, strap)))
          .forEach(lay);
        if (!unfed.has(group)) break;
      }
    }
    const above = this.waiting.filter(([{ layer }]) => layer >= pattern.layer);
    this.waiting = [...this.straps.slice(first).map((strap) => [strap]), ...above, ...unfed];
  }

  /**
   * Macros can cut every strap of `lower`, so that the straps of `upper` feed parts that do not meet. This lays
   * further straps of `lower` wherever they join two parts.
   */
  bridge(lower: Pattern, upper: Pattern): void {
    const axes = this.axesOf(lower);
    const { across } = axes;
    const positions = positionsWithin(this.extent[`${across}0`], this.extent[`${across}1`], lower.width);
    for (const supply of SUPPLIES) {
      const tops = this.straps.filter((bar) => bar.supply === supply && bar.layer === upper.layer);
      for (const position of positions) {
        if (this.islands.count(tops) < 2) break;
        for (const strap of this.strapsAt(position, supply, lower, axes)) {
          const crossed = tops.filter((top) => isCrossing(strap, top));
          if (this.islands.count(crossed) < 2) continue;
          if (crossed.filter((top) => this.join(strap, top, upper)).length > 0) this.straps.push(strap);
        }
      }
    }
  }

  /** Whether the straps of a supply on that layer feed parts that no metal of the design joins. */
  isSplit(supply: number, layer: number): boolean {
    return this.islands.count(this.straps.filter((bar) => bar.supply === supply && bar.layer === layer)) > 1;
  }

  private axesOf({ layer }: Pattern): Axes {
    const horizontal = this.design.library.layers[layer].direction === 'horizontal';
    return horizontal ? { across: 'y', along: 'x' } : { across: 'x', along: 'y' };
  }

  /** The pieces of one line across the core that keep clear of obstacles and of the straps so far. */
  private strapsAt(wanted: number, supply: number, pattern: Pattern, { across, along }: Axes): Bar[] {
    const { layer, width } = pattern;
    const position = this.onTrack(wanted, pattern, across);
    const line: Bar = {
      ...this.extent,
      supply,
      layer,
      [`${across}0`]: position - width / 2,
      [`${across}1`]: position + width / 2,
    };
    if (line[`${across}0`] < this.extent[`${across}0`] || line[`${across}1`] > this.extent[`${across}1`])
      return [];
    const room = spacingFor(this.design.library.layers[layer], width);
    const holes = [...this.obstacles, ...this.straps]
      .filter((bar) => bar.layer === layer && overlaps(bar, line, -room))
      .sort((a, b) => a[`${along}0`] - b[`${along}0`]);
    const pieces: Bar[] = [];
    let from = line[`${along}0`];
    const endAt = (to: number): void => {
      if (to - from >= 2 * width) pieces.push({ ...line, [`${along}0`]: from, [`${along}1`]: to });
    };
    for (const hole of holes) {
      endAt(hole[`${along}0`] - room);
      from = Math.max(from, hole[`${along}1`] + room);
    }
    endAt(line[`${along}1`]);
    return pieces;
  }

  /** Centres a strap so that its vias block few tracks of the lowest layer above the rails that runs its way. */
  private onTrack(position: number, { cuts, layer }: Pattern, axis: 'x' | 'y'): number {
    const { library, tracks = [] } = this.design;
    const { direction } = library.layers[layer];
    const lowest = library.layers.find(
      (one, index) => index > this.rails[0].layer && one.kind === 'routing' && one.direction === direction,
    );
    const lines = tracks.find((one) => one.axis === axis && one.layers.includes(lowest?.name ?? ''));
    if (!lines) return this.onGrid(position);
    const start = lines.start + (cuts !== undefined && cuts % 2 === 0 ? lines.step / 2 : 0);
    return this.onGrid(start + Math.round((position - start) / lines.step) * lines.step);
  }

  private onGrid(value: number): number {
    const grid = gridStep(this.design.library);
    return Math.round(value / grid) * grid;
  }

  /** Puts a stack of vias where the two cross, unless other metal is in its way. */
  private join(bar: Bar, strap: Bar, { cuts }: Pattern): boolean {
    if (bar.supply !== strap.supply || !isCrossing(bar, strap)) return false;
    const crossing = common(bar, strap);
    const { layers } = this.design.library;
    const isInTheWay = (other: Bar): boolean =>
      other.layer > bar.layer &&
      other.layer < strap.layer &&
      other.supply !== bar.supply &&
      overlaps(
        other,
        crossing,
        -spacingFor(layers[other.layer], Math.min(crossing.x1 - crossing.x0, crossing.y1 - crossing.y0)),
      );
    if (this.obstacles.some(isInTheWay) || this.straps.some(isInTheWay)) return false;
    const x = this.onGrid((crossing.x0 + crossing.x1) / 2);
    const y = this.onGrid((crossing.y0 + crossing.y1) / 2);
    for (const definition of this.stacks.stack(bar.layer, strap.layer, crossing, cuts))
      this.vias.push({ net: bar.supply, definition, x, y });
    this.islands.join(bar, strap);
    return true;
  }
}

function common(a: Rect, b: Rect): Rect {
  return {
    x0: Math.max(a.x0, b.x0),
    y0: Math.max(a.y0, b.y0),
    x1: Math.min(a.x1, b.x1),
    y1: Math.min(a.y1, b.y1),
  };
}

/** Whether they share the whole width of the narrower one both ways, which a mere graze does not. */
function isCrossing(a: Rect, b: Rect): boolean {
  const share = (axis: 'x' | 'y'): boolean => {
    const low = `${axis}0` as const;
    const high = `${axis}1` as const;
    return (
      Math.min(a[high], b[high]) - Math.max(a[low], b[low]) >= Math.min(a[high] - a[low], b[high] - b[low])
    );
  };
  return share('x') && share('y');
}

/** From the middle outwards. */
function positionsWithin(low: number, high: number, width: number): number[] {
  const middle = (low + high) / 2;
  const steps = Math.max(0, Math.floor((high - low - width) / 2 / width));
  return Array.from(
    { length: 2 * steps + 1 },
    (_, index) => middle + Math.ceil(index / 2) * width * (index % 2 ? 1 : -1),
  );
}
