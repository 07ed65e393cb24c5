import { AssignmentSolver } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import type { LongNetCost } from '@cellwright/lattice';
import type { Line, Rearranger } from './line.js';
import type { SlotRows } from './slot-rows.js';
import type { Subgroup } from './subgroup.js';

/**
 * Step costs along a line: how much an item lengthens its nets beyond the box of their points outside the subgroup.
 * The cost is convex in the item's place, so it is kept as a slope that rises at the edges of the boxes. It is over
 * the item's size, since a wide item pushes others as much further.
 */
export class StepCosts {
  /** By index in the line: the slope across the gap that `advance` was last given. Gap g follows slot g. */
  readonly slope: Float64Array;
  /** The rises at each gap, as linked lists. */
  private readonly firstRise: Int32Array;
  private readonly nextRise: Int32Array;
  private readonly riseIndex: Int32Array;
  private readonly riseAmount: Float64Array;
  private rises = 0;

  constructor(
    private readonly slots: SlotRows,
    private readonly longNets?: LongNetCost,
  ) {
    const most = 4 * slots.netlist.cellNets.length;
    this.slope = new Float64Array(slots.size.length);
    this.firstRise = new Int32Array(slots.size.length);
    this.nextRise = new Int32Array(most);
    this.riseIndex = new Int32Array(most);
    this.riseAmount = new Float64Array(most);
  }

  /** Begins a line. Then `advance` through its gaps in order. */
  open(line: Line, subgroup: Subgroup): void {
    const { cells, cellStart, cellNets, weight, size, meanSize } = this.slots.netlist;
    const { items, count, places, axis } = line;
    const { outside } = subgroup;
    const first = places[0];
    const last = places[count - 1];
    this.rises = 0;
    for (let index = 0; index < count; index++) this.firstRise[index] = -1;
    for (let index = 0; index < count; index++) {
      const cell = items[index];
      this.slope[index] = 0;
      if (cell >= cells) continue;
      const scale = meanSize / size[cell];
      let slope = 0;
      for (let at = cellStart[cell], end = cellStart[cell + 1]; at < end; at++) {
        const net = cellNets[at];
        const low = outside[4 * net + 2 * axis];
        const high = outside[4 * net + 2 * axis + 1];
        if (low > high || (low <= first && high >= last)) continue;
        const unit = this.longNets
          ? weight[net] * this.longNets.slope(this.worstLength(cell, net, axis, subgroup))
          : weight[net];
        if (high <= first) slope += unit;
        else if (high < last) this.riseAt(line, index, high, scale * unit);
        if (low <= first) continue;
        slope -= unit;
        if (low < last) this.riseAt(line, index, low, scale * unit);
      }
      this.slope[index] = scale * slope;
    }
  }

  advance(gap: number): void {
    for (let rise = this.firstRise[gap]; rise >= 0; rise = this.nextRise[rise]) {
      this.slope[this.riseIndex[rise]] += this.riseAmount[rise];
    }
  }

  /** An edge inside a gap raises the slope across that gap in part, and across the later ones in full. */
  private riseAt({ places, count }: Line, index: number, edge: number, amount: number): void {
    let gap = 0;
    for (let end = count - 1; end - gap > 1;) {
      const middle = (gap + end) >> 1;
      if (places[middle] <= edge) gap = middle;
      else end = middle;
    }
    const passed = (edge - places[gap]) / (places[gap + 1] - places[gap]);
    this.link(gap, index, amount * (1 - passed));
    if (passed > 0) this.link(gap + 1, index, amount * passed);
  }

  private link(gap: number, index: number, amount: number): void {
    const rise = this.rises++;
    this.riseIndex[rise] = index;
    this.riseAmount[rise] = amount;
    this.nextRise[rise] = this.firstRise[gap];
    this.firstRise[gap] = rise;
  }

  /** The paper's SUB_MAX: the net's half-perimeter with the cell in the subgroup's worst slot along the axis. */
  private worstLength(cell: number, net: number, axis: number, { outside, cuts }: Subgroup): number {
    const { xy, slotWidth, rows } = this.slots;
    const half = (axis === 0 ? slotWidth : rows.height) / 2;
    const low = outside[4 * net + 2 * axis];
    const high = outside[4 * net + 2 * axis + 1];
    const step = Math.max(0, low - cuts[2 * axis] - half, cuts[2 * axis + 1] - half - high);
    const across = xy[2 * cell + 1 - axis];
    const sides = 4 * net + 2 * (1 - axis);
    return high - low + step + Math.max(across, outside[sides + 1]) - Math.min(across, outside[sides]);
  }
}

/** SCS: each slot in turn takes the item whose cost would rise most by going on to the next. */
export class BySlope implements Rearranger {
  /** The indices of the items without a slot, in the order that breaks ties, and the items by index. */
  private readonly waiting: Int32Array;
  private readonly before: Int32Array;

  /** With `random`, it decides between equal slopes. Without, the earlier item comes first. */
  constructor(
    private readonly costs: StepCosts,
    private readonly random?: Random,
  ) {
    this.waiting = new Int32Array(costs.slope.length);
    this.before = new Int32Array(costs.slope.length);
  }

  reorder(line: Line, subgroup: Subgroup): void {
    const { costs, waiting, before, random } = this;
    const { slope } = costs;
    const { items, count } = line;
    costs.open(line, subgroup);
    for (let index = 0; index < count; index++) before[(waiting[index] = index)] = items[index];
    for (let index = 1; random && index < count; index++) {
      const other = random.int(index + 1);
      waiting[index] = waiting[other];
      waiting[other] = index;
    }
    for (let slot = 0; slot < count; slot++) {
      costs.advance(slot);
      let best = slot;
      let steepest = slope[waiting[slot]];
      for (let at = slot + 1; at < count; at++) {
        if (slope[waiting[at]] > steepest) steepest = slope[waiting[(best = at)]];
      }
      items[slot] = before[waiting[best]];
      for (; best > slot; best--) waiting[best] = waiting[best - 1];
    }
  }
}

/** Of assignments that cost the same, this makes the one that moves items least the cheapest. */
const STABILITY = 1e-7;

/** SCM: the assignment of items to slots with the least step cost. */
export class ByMatching implements Rearranger {
  private readonly solver = new AssignmentSolver();
  private matrix = new Float64Array(0);

  constructor(private readonly costs: StepCosts) {}

  reorder(line: Line, subgroup: Subgroup): void {
    const { items, count, places } = line;
    if (this.matrix.length < count * count) this.matrix = new Float64Array(count * count);
    const { costs, matrix } = this;
    const tieBreak = (STABILITY * (places[count - 1] - places[0])) / count ** 2;
    costs.open(line, subgroup);
    for (let index = 0; index < count; index++) matrix[index * count] = 0;
    for (let gap = 0; gap + 1 < count; gap++) {
      costs.advance(gap);
      for (let index = 0, at = gap; index < count; index++, at += count) {
        const step = costs.slope[index] * (places[gap + 1] - places[gap]);
        matrix[at + 1] = matrix[at] + step + tieBreak * (2 * (gap - index) + 1);
      }
    }
    this.solver.solve(matrix, count, count);
    items.slice(0, count).forEach((item, index) => (items[this.solver.columnOf[index]] = item));
  }
}
