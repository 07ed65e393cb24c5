import {
  clamp,
  copyPlacement,
  emptyBoxAxes,
  Negotiation,
  obstacleShapes,
  pinDown,
  QUARTER_TURN,
  resizeCells,
  softSize,
  tolerance,
} from '@cellwright/model';
import type { BoxAxes, Design, PlacedDesign, Placement, Point, Size } from '@cellwright/model';
import { CentreWires } from './wires.js';

/** A soft block tries an aspect up to this many times wider or taller than it has. */
const ASPECT_STEP = 2;

/** The blocks of a floorplan as boxes that move, turn and stretch. Box b is `cells[b]`; the obstacles follow. */
export class Blocks {
  readonly axes: BoxAxes;

  /** `centres` is by cell. */
  constructor(
    private readonly design: Design,
    private readonly start: Placement,
    readonly cells: Int32Array,
    centres: readonly Point[],
  ) {
    const { die } = design;
    const obstacles = obstacleShapes(design, start);
    this.axes = emptyBoxAxes(cells.length + obstacles.length);
    obstacles.forEach(({ rect }, obstacle) => pinDown(this.axes, cells.length + obstacle, rect));
    cells.forEach((cell, box) => {
      const { width, height } = this.firstSize(cell);
      const spans = [
        { length: width, centre: centres[cell].x, from: die.x0, to: die.x1 },
        { length: height, centre: centres[cell].y, from: die.y0, to: die.y1 },
      ];
      spans.forEach(({ length, centre, from, to }, along) => {
        const { at, size, low, high } = this.axes[along];
        size[box] = length;
        low[box] = from;
        high[box] = to - length;
        at[box] = clamp(centre - length / 2, from, to - length);
      });
    });
  }

  negotiation(): Negotiation {
    const { design, start, cells, axes } = this;
    const crowd = {
      axes,
      movable: cells.length,
      slack: tolerance(design) / 100,
      reshape: this.reshape.bind(this),
    };
    const negotiation = new Negotiation(crowd, new CentreWires(design, start, cells, axes));
    negotiation.begin(negotiation.crowded, true);
    return negotiation;
  }

  /** The design with the sizes that its soft blocks have now, and the placement. */
  layout(): PlacedDesign {
    const [x, y] = this.axes;
    const placement = copyPlacement(this.start);
    const sizes = new Map<number, Size>();
    this.cells.forEach((cell, box) => {
      placement.x[cell] = x.at[box];
      placement.y[cell] = y.at[box];
      if (this.design.shapes?.get(cell)?.kind === 'soft')
        sizes.set(cell, { width: x.size[box], height: y.size[box] });
      else if (x.size[box] !== this.design.cells.width[cell]) placement.orientation[cell] = QUARTER_TURN;
    });
    return { design: resizeCells(this.design, sizes), placement };
  }

  private reshape(box: number, draw: number): [number, number] | undefined {
    const cell = this.cells[box];
    const [wide, tall] = this.axes.map(({ size }) => size[box]);
    const shape = this.design.shapes?.get(cell);
    let size = { width: tall, height: wide };
    if (shape?.kind === 'soft') size = softSize(shape, (wide / tall) * ASPECT_STEP ** (2 * draw - 1));
    else if (wide === tall || !(this.design.cells.symmetry[cell] & QUARTER_TURN)) return undefined;
    return this.fits(size) ? [size.width, size.height] : undefined;
  }

  /** The block's own size, unless only another shape or a turn fits the outline. */
  private firstSize(cell: number): Size {
    const { cells, shapes, die } = this.design;
    const own = { width: cells.width[cell], height: cells.height[cell] };
    if (this.fits(own)) return own;
    const shape = shapes?.get(cell);
    if (shape?.kind === 'soft') return softSize(shape, (die.x1 - die.x0) / (die.y1 - die.y0));
    return { width: own.height, height: own.width };
  }

  private fits({ width, height }: Size): boolean {
    const { x0, y0, x1, y1 } = this.design.die;
    const slack = tolerance(this.design);
    return width <= x1 - x0 + slack && height <= y1 - y0 + slack;
  }
}
