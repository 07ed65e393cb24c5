import type { Line, Rearranger } from './line.js';
import type { SlotRows } from './slot-rows.js';
import type { Subgroup } from './subgroup.js';

/** Force values: a net that crosses a cut line pulls its two ends towards each other, each with its weight. */
export class Forces {
  /** After `measure`: the force on each item of the subgroup along x and y in turn, over the item's size. */
  readonly value: Float64Array;

  /** An end of a net is its outermost cell in SQ, and all its cells in the outermost subgroup in two dimensions. */
  constructor(
    private readonly slots: SlotRows,
    private readonly ends: 'end-cells' | 'end-subgroups',
  ) {
    this.value = new Float64Array(2 * slots.size.length);
  }

  measure({ cells, cellCount, outside, cuts }: Subgroup): void {
    const { cellStart, cellNets, weight, size, meanSize } = this.slots.netlist;
    for (let index = 0; index < cellCount; index++) {
      const cell = cells[index];
      for (let axis = 0; axis < 2; axis++) {
        let force = 0;
        for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
          const net = cellNets[at];
          const sides = 4 * net + 2 * axis;
          const pull = +(outside[sides + 1] >= cuts[2 * axis + 1]) - +(outside[sides] < cuts[2 * axis]);
          if (pull !== 0 && this.isEnd(cell, net, axis, pull)) force += pull * weight[net];
        }
        this.value[2 * cell + axis] = force * (meanSize / size[cell]);
      }
    }
  }

  private isEnd(cell: number, net: number, axis: number, pull: number): boolean {
    if (this.ends === 'end-subgroups') return true;
    const { xy, netlist } = this.slots;
    for (let pin = netlist.netStart[net]; pin < netlist.netStart[net + 1]; pin++) {
      if (pull * (xy[2 * netlist.netPoints[pin] + axis] - xy[2 * cell + axis]) < 0) return false;
    }
    return true;
  }
}

/** SQ and FVS: a stable sort of each line by force. */
export class BySorting implements Rearranger {
  constructor(private readonly forces: Forces) {}

  prepare(subgroup: Subgroup): void {
    this.forces.measure(subgroup);
  }

  reorder({ items, count, axis }: Line): void {
    const { value } = this.forces;
    if (count > 64) {
      items.subarray(0, count).sort((a, b) => value[2 * a + axis] - value[2 * b + axis]);
      return;
    }
    // Most lines are short, and an insertion sort does those several times faster.
    for (let next = 1; next < count; next++) {
      const item = items[next];
      let at = next;
      for (; at > 0 && value[2 * items[at - 1] + axis] > value[2 * item + axis]; at--)
        items[at] = items[at - 1];
      items[at] = item;
    }
  }
}
