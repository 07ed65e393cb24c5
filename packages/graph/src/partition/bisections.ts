import type { Hypergraph, Partitioner, PartitionProblem, Random } from '@cellwright/kernel';
import { clamp, longerAxis, middleOf, splitRect } from '@cellwright/model';
import type { Axis, CellCentres, Rect } from '@cellwright/model';
import { CellHypergraphs } from './cell-hypergraphs.js';

/** Cells, and the part of the core that they must share. */
export interface Block {
  readonly cells: Int32Array;
  readonly rect: Rect;
}

/** A cut between rows cannot follow the cells, so they must match it to this share of their area. */
const ROW_TOLERANCE = 0.01;

export interface BisectionOptions {
  /** How far a side's share of the cell area may be from a half. */
  readonly tolerance: number;
  /** In place of the design's; read anew for each cut. */
  readonly netWeights?: Float64Array;
  /** Gives a partition with about the wanted weights, which is tried beside the partitioner's own starts. */
  readonly seed?: (graph: Hypergraph, fixed: Int32Array, weights: readonly number[]) => Int32Array;
}

/** Where a block is to be cut: across which axis, and with what share of it before the line. */
export interface Slice {
  readonly axis: Axis;
  readonly share: number;
}

/** The step of a min-cut placer: one block becomes two, with terminal propagation. */
export class Bisections {
  private readonly graphs: CellHypergraphs;

  constructor(
    private readonly centres: CellCentres,
    private readonly partitioner: Partitioner,
    private readonly options: BisectionOptions,
    private readonly random: Random,
  ) {
    this.graphs = new CellHypergraphs(centres.design, { cells: centres.area, nets: options.netWeights });
  }

  /**
   * Cuts a block, by default across the middle of its longer side, and moves its cells to their halves. `earlier` is
   * the second half of a cut to improve.
   */
  cut({ cells, rect }: Block, earlier?: Pick<Block, 'cells'>, slice?: Slice): Block[] {
    const { centres, partitioner, random } = this;
    const { supply } = centres;
    const manyRows = supply.rowEdgeNear(rect, middleOf(rect, 1)) !== undefined;
    const axis = manyRows ? (slice?.axis ?? longerAxis(rect)) : 0;
    const total = centres.areaOf(cells);
    const shareBefore = (line: number): number =>
      supply.area(splitRect(rect, axis, line)[0]) / supply.area(rect) || 0.5;
    const boundsRound = (share: number, tolerance: number): PartitionProblem['bounds'] =>
      [share, 1 - share].map((side) => ({
        min: (side - tolerance) * total,
        max: (side + tolerance) * total,
      }));

    const middle = this.lineAt(rect, axis, slice?.share ?? 0.5);
    const [first, second] = splitRect(rect, axis, middle);
    const { graph, fixed } = this.graphs.across(
      cells,
      [middleOf(first, axis), middleOf(second, axis)],
      centres.pinAt[axis],
    );
    const even = shareBefore(middle);
    const problem = { graph, fixed, bounds: boundsRound(even, this.options.tolerance) };
    let best = partitioner.partition(
      { ...problem, initial: earlier && sidesOf(cells, earlier.cells) },
      random,
    );
    if (!earlier && this.options.seed) {
      const initial = this.options.seed(graph, fixed, [even * total, (1 - even) * total]);
      const seeded = partitioner.partition({ ...problem, initial }, random);
      if (seeded.balanced === best.balanced ? seeded.cut <= best.cut : seeded.balanced) best = seeded;
    }
    let { part } = best;
    const cellsOn = (side: number): Int32Array => cells.filter((_, vertex) => part[vertex] === side);

    const share = centres.areaOf(cellsOn(0)) / total || 0.5;
    const line = this.lineAt(rect, axis, share);
    if (axis === 1 && Math.abs(shareBefore(line) - share) > ROW_TOLERANCE) {
      const tolerance = clamp(0.5 / cells.length, ROW_TOLERANCE, 0.25);
      ({ part } = partitioner.partition(
        { graph, fixed, bounds: boundsRound(shareBefore(line), tolerance), initial: part },
        random,
      ));
    }
    let halves = [cellsOn(0), cellsOn(1)];
    let rects = splitRect(rect, axis, line);
    if (halves.some((half) => half.length === 0)) {
      // Cells without area can all end on one side, and the recursion would then never end.
      halves = centres.halve(cells, axis);
      rects = [first, second];
    }
    halves.forEach((half, side) => centres.gather(half, rects[side]));
    return halves.map((half, side) => ({ cells: half, rect: rects[side] }));
  }

  private lineAt(rect: Rect, axis: Axis, share: number): number {
    const { supply } = this.centres;
    const line = supply.cutAt(rect, axis, share);
    return axis === 0 ? line : (supply.rowEdgeNear(rect, line) ?? line);
  }
}

function sidesOf(cells: Int32Array, second: Int32Array): Int32Array {
  const isSecond = new Set(second);
  const sides = new Int32Array(cells.length + 2);
  cells.forEach((cell, vertex) => (sides[vertex] = Number(isSecond.has(cell))));
  sides[cells.length + 1] = 1;
  return sides;
}
