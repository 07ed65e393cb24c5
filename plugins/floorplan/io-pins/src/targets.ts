import { boundingRect, pinX, pinY } from '@cellwright/model';
import type { Design, Placement, Point, Rect } from '@cellwright/model';

/** The box round the other pins of one of a port's nets. */
export interface Target extends Rect {
  readonly weight: number;
}

/** Among slots that add the same wire, this favours those near the middle of the box. */
const CENTRE_PULL = 0.02;
/** Scatters consecutive numbers evenly over [0, 1). */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** For each port, what it is wired to. The ports themselves are unplaced in `guide`. */
export function targetsOf(
  design: Design,
  guide: Placement,
  ports: Int32Array,
  slots: readonly Point[],
): Target[][] {
  const { cells, nets, pins } = design;
  const known = new Map<number, Target>();
  const targetOf = (net: number): Target => {
    const points: Point[] = [];
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const point = { x: pinX(design, guide, pin), y: pinY(design, guide, pin) };
      if (Number.isFinite(point.x + point.y)) points.push(point);
    }
    // Ports that are wired only to each other meet somewhere on the edge, and give way to the rest.
    const alone = points.length === 0;
    if (alone) points.push(slots[Math.floor(((net * GOLDEN) % 1) * slots.length)]);
    const box = boundingRect(points.map(({ x, y }) => ({ x0: x, y0: y, x1: x, y1: y })));
    const target = { ...box, weight: nets.weight[net] * (alone ? 0.1 : 1) };
    known.set(net, target);
    return target;
  };
  return Array.from(ports, (port) =>
    Array.from(
      cells.pins.subarray(cells.pinStart[port], cells.pinStart[port + 1]),
      (pin) => known.get(pins.net[pin]) ?? targetOf(pins.net[pin]),
    ),
  );
}

/** The weighted wire that a port adds by being at the point. */
export function costAt(targets: readonly Target[], { x, y }: Point): number {
  let cost = 0;
  for (const { x0, y0, x1, y1, weight } of targets) {
    const outside = Math.max(0, x0 - x, x - x1) + Math.max(0, y0 - y, y - y1);
    cost += weight * (outside + CENTRE_PULL * (Math.abs(x - (x0 + x1) / 2) + Math.abs(y - (y0 + y1) / 2)));
  }
  return cost;
}
