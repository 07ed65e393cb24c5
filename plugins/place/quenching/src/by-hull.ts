import type { Forces } from './forces.js';
import type { Rearranger } from './line.js';
import type { SlotRows } from './slot-rows.js';
import type { Subgroup } from './subgroup.js';

/** A slot, and the item that was in it. */
interface Slot {
  readonly column: number;
  readonly row: number;
  /** The index among the row's items. */
  readonly at: number;
  readonly x: number;
  readonly item: number;
  free: boolean;
}

/** Items that are pulled the same way, and so wait for the same side or corner of the hull. Strongest first. */
interface Queue {
  readonly fx: number;
  readonly fy: number;
  readonly homes: Slot[];
}

/** FVCH: the most strongly pulled items go first, to the free slots that lie furthest along their force. */
export class ByHull implements Rearranger {
  /** The free slots of each row from left to right. The corners of their convex hull are among the rows' ends. */
  private free: Slot[][] = [];
  private firstRow = 0;

  constructor(
    private readonly slots: SlotRows,
    private readonly forces: Forces,
  ) {}

  prepare(subgroup: Subgroup): void {
    const { value } = this.forces;
    const strength = ({ item }: Slot): number =>
      Math.max(Math.abs(value[2 * item]), Math.abs(value[2 * item + 1]));
    this.forces.measure(subgroup);
    const homes = this.gather(subgroup);
    const [column, row] = [
      subgroup.firstColumn + subgroup.endColumn - 1,
      subgroup.firstRow + subgroup.endRow - 1,
    ];
    const outwards = (home: Slot): number =>
      (2 * home.column - column) * value[2 * home.item] + (2 * home.row - row) * value[2 * home.item + 1];
    const pulled = homes.filter((home) => strength(home) > 0);
    if (pulled.length === 0) return;
    pulled.sort((a, b) => strength(b) - strength(a) || outwards(b) - outwards(a));

    let queues: Queue[] = [];
    for (const home of pulled) {
      const [fx, fy] = [value[2 * home.item] / strength(home), value[2 * home.item + 1] / strength(home)];
      const queue = queues.find((other) => other.fx === fx && other.fy === fy);
      if (queue) queue.homes.push(home);
      else queues.push({ fx, fy, homes: [home] });
      // Seating one queue changes the hull, which may fill the face of another.
      while (queues.some((waiting) => this.seatIfFull(waiting)))
        queues = queues.filter(({ homes }) => homes.length > 0);
    }
    for (const queue of queues)
      for (const home of queue.homes) this.seat(home, nearest(this.face(queue), home));
    const idle = homes.filter((home) => strength(home) === 0);
    const displaced = idle.filter((home) => !home.free);
    for (const home of idle) if (home.free) this.seat(home, home);
    const left = this.free.flat();
    for (const home of displaced) this.seat(home, nearest(left, home));
  }

  private gather({ firstRow, endRow, from, to }: Subgroup): Slot[] {
    const { slots } = this;
    const all: Slot[] = [];
    this.firstRow = firstRow;
    this.free = [];
    for (let row = firstRow; row < endRow; row++) {
      const first = all.length;
      for (let at = from[row]; at < to[row]; at++) {
        const item = slots.items[row][at];
        all.push({ column: slots.columnOf(item), row, at, x: slots.xy[2 * item], item, free: true });
      }
      this.free.push(all.slice(first));
    }
    return all;
  }

  /** The free slots that lie furthest along the force: a side of the hull in order, or one corner. */
  private face({ fx, fy }: Queue): Slot[] {
    if (fx === 0)
      return (
        (fy > 0 ? this.free.findLast((row) => row.length > 0) : this.free.find((row) => row.length > 0)) ?? []
      );
    let face: Slot[] = [];
    let furthest = -Infinity;
    for (const row of this.free) {
      if (row.length === 0) continue;
      const end = row[fx > 0 ? row.length - 1 : 0];
      const reach = fx * end.column + fy * end.row;
      if (reach > furthest + 1e-9) {
        furthest = reach;
        face = [end];
      } else if (reach > furthest - 1e-9) face.push(end);
    }
    return face;
  }

  /** Once as many items wait as their face has slots, they take them in the order of their projections on it. */
  private seatIfFull(queue: Queue): boolean {
    const face = this.face(queue);
    if (face.length > queue.homes.length) return false;
    const along = (a: Slot, b: Slot): number => queue.fy * (a.column - b.column) - queue.fx * (a.row - b.row);
    const seats = face.toSorted(along);
    const homes = queue.homes.splice(0, seats.length).sort(along);
    homes.forEach((home, index) => this.seat(home, seats[index]));
    return true;
  }

  private seat({ item, row }: Slot, slot: Slot): void {
    const { items, xy, owed, size, rows } = this.slots;
    const free = this.free[slot.row - this.firstRow];
    free.splice(free.indexOf(slot), 1);
    slot.free = false;
    items[slot.row][slot.at] = item;
    xy[2 * item] = slot.x;
    xy[2 * item + 1] = rows.y[slot.row];
    owed[row] += size[item];
    owed[slot.row] -= size[item];
  }
}

/** There must be a free one. */
function nearest(slots: readonly Slot[], home: Slot): Slot {
  let best = home;
  let least = Infinity;
  for (const slot of slots) {
    const distance = (slot.column - home.column) ** 2 + (slot.row - home.row) ** 2;
    if (!slot.free || distance >= least) continue;
    least = distance;
    best = slot;
  }
  return best;
}
