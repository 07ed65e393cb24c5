import { Regions, Tiling } from '@cellwright/galet';
import type { Ground, Step } from '@cellwright/galet';
import type { Block } from '@cellwright/graph';
import type { Timer } from '@cellwright/kernel';
import { groupByKey, pinX, pinY } from '@cellwright/model';
import type { CellCentres, Placement } from '@cellwright/model';

/** A region may hold this much more than its share of the cells, if its rows have the room. */
const LEEWAY = 1.03;

/** The regions between two levels of cuts, with each cell on the middle of its own. */
export class CutRegions implements Ground {
  readonly regions: Regions;

  /** `predicted` has the cells scattered round those middles, and `timer` has timed it. */
  constructor(
    private readonly centres: CellCentres,
    blocks: readonly Block[],
    private readonly predicted: Placement,
    readonly timer: Timer,
  ) {
    const { design, movable, supply, at } = centres;
    const { cells } = design;
    const of = new Int32Array(cells.count).fill(-1);
    blocks.forEach((block, region) => block.cells.forEach((cell) => (of[cell] = region)));
    const room = blocks.map(({ rect }) => supply.area(rect));
    const fill = centres.areaOf(movable) / room.reduce((sum, area) => sum + area, 0);
    const place = (axis: 0 | 1): Float64Array =>
      at[axis].map((middle, cell) => {
        const hasFixedPin = cells.fixed[cell] && cells.pinStart[cell] < cells.pinStart[cell + 1];
        return hasFixedPin ? [pinX, pinY][axis](design, predicted, cells.pins[cells.pinStart[cell]]) : middle;
      });
    this.regions = new Regions(design, {
      tiling: new Tiling(blocks.map(({ rect }) => rect)),
      movable,
      x: place(0),
      y: place(1),
      of,
      allowed: (region) => room[region] * Math.max(fill, Math.min(1, LEEWAY * fill)),
      gathered: true,
    });
  }

  /** A chain is kept unless the timer finds that it loses more slack than it gains otherwise. */
  tryChain(chain: readonly Step[], slackPrice: number): number[] {
    const { regions, timer, predicted } = this;
    const moved = chain.flatMap(({ unit }) => unit);
    const before = moved.map((cell) => ({ x: predicted.x[cell], y: predicted.y[cell] }));
    const undos = chain.map(({ unit, to }) => {
      for (const cell of unit) {
        predicted.x[cell] += to.x - regions.x[cell];
        predicted.y[cell] += to.y - regions.y[cell];
      }
      return regions.move(unit, to);
    });
    if (slackPrice === 0) return moved;
    const { squares } = timer.summary();
    timer.move(predicted, moved);
    const untimedGain = chain.reduce((sum, { to }) => sum + to.gain - to.timing, 0);
    if (slackPrice * (timer.summary().squares - squares) <= Math.max(0, untimedGain)) return moved;
    timer.undo();
    for (const undo of undos.reverse()) undo();
    moved.forEach((cell, at) => {
      predicted.x[cell] = before[at].x;
      predicted.y[cell] = before[at].y;
    });
    return [];
  }

  /** The blocks as they now are, with their cells gathered. */
  toBlocks(): Block[] {
    const { movable, of, tiling } = this.regions;
    const { start, items } = groupByKey(
      movable.map((cell) => of[cell]),
      tiling.rects.length,
    );
    return tiling.rects.map((rect, region) => {
      const cells = items.slice(start[region], start[region + 1]).map((at) => movable[at]);
      this.centres.gather(cells, rect);
      return { cells, rect };
    });
  }
}
