import { Regions, Tiling } from '@cellwright/galet';
import type { Ground, Spot, Step } from '@cellwright/galet';
import type { Timer } from '@cellwright/kernel';
import { detailModel, Exchanges, placedHeight, placedWidth, rowHeight, RowSupply } from '@cellwright/model';
import type { Design, DetailModel, Placement, Point } from '@cellwright/model';

/** A region that is fuller than this has no gap that a few pushes could widen to a seat. */
const FULL = 0.95;

type Seat = readonly [segment: number, site: number, orientation: number];

/** Where a cell looks for a seat, in row heights from its spot: the nearest places first. */
const OFFSETS = [0, -1, 1, -2, 2]
  .flatMap((dy) => [0, -2, 2].map((dx) => [dx, dy]))
  .sort(([ax, ay], [bx, by]) => Math.abs(ax) + Math.abs(ay) - Math.abs(bx) - Math.abs(by));

/** The legal placement itself, with its true wirelength and timing. It has the last word on every chain. */
export class Layout implements Ground {
  /** Kept up to date. */
  readonly placement: Placement;
  readonly regions: Regions;
  private readonly model: DetailModel;
  private readonly exchanges: Exchanges;
  /** The seats that cells had before the present chain. */
  private readonly journal = new Map<number, Seat>();

  constructor(
    private readonly design: Design,
    start: Placement,
    readonly timer: Timer,
    regionRows: number,
  ) {
    this.model = detailModel(design, start);
    this.exchanges = new Exchanges(this.model);
    this.placement = this.model.layout.placement;
    const supply = new RowSupply(design, start);
    const tiling = Tiling.grid(supply.core, regionRows * rowHeight(design));
    const x = start.x.map((_, cell) => this.centreOf(cell).x);
    const y = start.y.map((_, cell) => this.centreOf(cell).y);
    this.regions = new Regions(design, {
      tiling,
      movable: this.model.layout.cells,
      x,
      y,
      of: Int32Array.from(design.cells.fixed, (fixed, cell) => (fixed ? -1 : tiling.at(x[cell], y[cell]))),
      // Cells count where their centres are, so a region may seem to hold more than it can.
      allowed: (region, load) => Math.max(load, FULL * supply.area(tiling.rects[region])),
      gathered: false,
    });
    timer.update(this.placement);
  }

  /**
   * Seats the chain's cells and retimes what they affect. It is kept if it gains, with `slackPrice` for a squared
   * nanosecond, and does not add to the squared slacks. Returns the cells that have moved, pushed ones included.
   */
  tryChain(chain: readonly Step[], slackPrice: number): number[] {
    const { placement, timer, journal } = this;
    const { layout, boxes } = this.model;
    journal.clear();
    for (const { unit } of chain) for (const cell of unit) this.lift(cell);
    if (chain.every(({ unit, to }) => unit.every((cell) => this.seat(cell, to)))) {
      const moved = [...journal.keys()];
      const before = timer.summary().squares;
      for (const cell of moved)
        boxes.propose(cell, placement.x[cell], placement.y[cell], placement.orientation[cell]);
      timer.move(placement, moved);
      const later = timer.summary().squares - before;
      // An endpoint sees only its worst path, so what the others gain is known from the prediction alone.
      const predicted = chain.reduce((sum, { to }) => sum + to.timing, 0);
      if (later <= 0 && boxes.change() < Math.max(-slackPrice * later, predicted)) {
        boxes.commit();
        for (const cell of moved) {
          const { x, y } = this.centreOf(cell);
          this.regions.move([cell], { region: this.regions.tiling.at(x, y), x, y });
        }
        return moved;
      }
      timer.undo();
      boxes.discard();
    }
    for (const cell of journal.keys()) if (layout.segment[cell] >= 0) layout.lift(cell);
    for (const [cell, seat] of journal) layout.drop(cell, ...seat);
    return [];
  }

  private centreOf(cell: number): Point {
    const { design, placement } = this;
    return {
      x: placement.x[cell] + placedWidth(design, placement, cell) / 2,
      y: placement.y[cell] + placedHeight(design, placement, cell) / 2,
    };
  }

  private lift(cell: number): void {
    const { layout } = this.model;
    if (layout.segment[cell] < 0) return;
    if (!this.journal.has(cell))
      this.journal.set(cell, [layout.segment[cell], layout.site[cell], this.placement.orientation[cell]]);
    layout.lift(cell);
  }

  /** Puts a lifted cell near the spot, pushing a few neighbours along their row. False if there is no room. */
  private seat(cell: number, spot: Spot): boolean {
    const { layout, moves } = this.model;
    const [width, height] = [this.design.cells.width[cell], this.design.cells.height[cell]];
    const found = OFFSETS.some(([dx, dy]) => {
      const [x, y] = [spot.x + dx * height - width / 2, spot.y + (dy - 0.5) * height];
      const segment = layout.index.segmentNear(layout.index.levelNear(y), x + width / 2);
      return this.exchanges.move(cell, segment, layout.siteAt(segment, cell, x));
    });
    const movers = [...moves.cell.subarray(0, moves.count)];
    for (const mover of movers) this.lift(mover);
    movers.forEach((mover, at) => layout.drop(mover, moves.segment[at], moves.site[at]));
    moves.discard();
    return found;
  }
}
