import {
  CellKind,
  cellsWhere,
  checkPlacement,
  clamp,
  keepOutRect,
  obstacleRects,
  orientationOnRow,
  rowHeight,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement, Segment } from '@cellwright/design';
import type { BoxAxes } from '../negotiate/box-bins.js';
import { Negotiation } from '../negotiate/negotiation.js';
import { byFence } from '../negotiate/on-rows.js';
import { boxesOnRows } from '../negotiate/row-boxes.js';
import { WireAttraction } from '../negotiate/wire-attraction.js';
import { SegmentIndex } from '../rows/segment-index.js';
import { NetBoxes } from './net-boxes.js';
import { NetPulls } from './net-pulls.js';

/** A move is given up if the cells that it displaces have not settled after this many rounds, or are this many. */
const MAX_ROUNDS = 12;
const MAX_CROWD = 16;
/** The shares of the way to its best place that a cell tries to go. */
const SHARES = [1, 0.5, 0.25];

/** The movable standard cells that span several rows. */
export function tallCells(design: Design): Int32Array {
  const { fixed, kind, height } = design.cells;
  const oneRow = rowHeight(design) + tolerance(design);
  return cellsWhere(
    design,
    (cell) => !fixed[cell] && kind[cell] === CellKind.Standard && height[cell] > oneRow,
  );
}

/**
 * One pass over the cells that a `RowLayout` leaves out because they span several rows. Each is put where its nets
 * are shortest, the cells under it negotiate new places, and all of that is undone unless the wires got shorter.
 * Takes a legal placement and returns one: the same object, if nothing moved.
 */
export async function moveTallCells(
  design: Design,
  placement: Placement,
  proceed: () => Promise<boolean>,
): Promise<Placement> {
  const tall = new Set(tallCells(design));
  if (tall.size === 0) return placement;
  const { fixed, solid, kind, width } = design.cells;
  const loose = (cell: number): boolean => !fixed[cell] && solid[cell] > 0;
  const takesPart = (cell: number): boolean =>
    kind[cell] === CellKind.Standard && width[cell] > 0 && !design.halos.has(cell);
  const others = cellsWhere(design, (cell) => loose(cell) && !takesPart(cell));
  const obstacles = obstacleRects(design, placement).concat(
    Array.from(others, (cell) => keepOutRect(design, placement, cell)),
  );
  const cells = cellsWhere(design, (cell) => loose(cell) && takesPart(cell));
  const nets = new NetBoxes(design, placement);
  for (const { members, segments } of byFence(design, cells, obstacles)) {
    const mover = new TallMover(nets, members, segments);
    for (const [box, cell] of members.entries()) if (tall.has(cell) && (await proceed())) mover.improve(box);
  }
  // Negotiation takes the rows for one even grid, which those of mixed sites or heights are not.
  return nets.clock > 1 && checkPlacement(design, nets.placement).length === 0 ? nets.placement : placement;
}

class TallMover {
  private readonly axes: BoxAxes;
  /** By axis, then by box: where it is in the committed placement. */
  private readonly committed: Float64Array[];
  private readonly moved = new Set<number>();
  private readonly wires: WireAttraction;
  private readonly negotiation: Negotiation;
  private readonly pulls: NetPulls;
  private readonly index: SegmentIndex;
  private readonly slack: number;

  constructor(
    private readonly nets: NetBoxes,
    private readonly cells: Int32Array,
    segments: readonly Segment[],
  ) {
    const { design, placement } = nets;
    const boxes = boxesOnRows(design, placement, cells, segments);
    const { axes, home } = boxes;
    this.axes = axes;
    this.committed = home;
    this.slack = tolerance(design);
    this.wires = new WireAttraction(design, placement, cells, boxes);
    this.negotiation = new Negotiation(
      { axes, movable: cells.length, slack: this.slack },
      {
        price: (box, stops) => this.wires.price(box, stops),
        moved: (box) => {
          this.moved.add(box);
          this.wires.moved(box);
        },
      },
    );
    this.pulls = new NetPulls(nets);
    this.index = new SegmentIndex(segments);
  }

  improve(box: number): void {
    const { x, y } = this.nets.placement;
    const cell = this.cells[box];
    this.pulls.findOptimalRegion(cell);
    const { x0, y0, x1, y1 } = this.pulls.region;
    const way = [clamp(x[cell], x0, x1) - x[cell], clamp(y[cell], y0, y1) - y[cell]];
    for (const share of SHARES) {
      const [toX, toY] = this.axes.map(({ at, low, high, step }, along) =>
        clamp(at[box] + step[box] * Math.round((share * way[along]) / step[box]), low[box], high[box]),
      );
      if (toX === this.axes[0].at[box] && toY === this.axes[1].at[box]) return;
      const kept = this.settles(box, toX, toY) && this.commitIfShorter();
      for (const other of [...this.moved]) {
        this.negotiation.put(other, this.committed[0][other], this.committed[1][other]);
        this.wires.settle(other);
      }
      this.moved.clear();
      if (kept) return;
    }
  }

  private settles(box: number, x: number, y: number): boolean {
    const { negotiation } = this;
    const under = negotiation.put(box, x, y);
    this.wires.settle(box);
    // The cells under it have the first turn, or it would just go back.
    negotiation.begin(under, true);
    if (under.length > 0) negotiation.round();
    negotiation.begin([...new Set([box, ...negotiation.crowded])], true);
    while (negotiation.crowded.length > 0) {
      if (negotiation.rounds === MAX_ROUNDS || negotiation.crowded.length > MAX_CROWD) return false;
      negotiation.round();
    }
    return true;
  }

  private commitIfShorter(): boolean {
    const { nets, axes, committed, index } = this;
    const { design, placement } = nets;
    for (const box of this.moved) {
      const cell = this.cells[box];
      const x = placement.x[cell] + axes[0].at[box] - committed[0][box];
      const { row } = index.segments[index.segmentNear(index.levelNear(axes[1].at[box]), x)];
      const onSite = row.x + row.siteWidth * Math.round((x - row.x) / row.siteWidth);
      const orientation = orientationOnRow(design, cell, row, placement.orientation[cell]);
      nets.propose(cell, onSite, row.y, Math.max(0, orientation));
    }
    if (nets.change() > -this.slack) {
      nets.discard();
      return false;
    }
    nets.commit();
    for (const box of this.moved) axes.forEach(({ at }, along) => (committed[along][box] = at[box]));
    return true;
  }
}
