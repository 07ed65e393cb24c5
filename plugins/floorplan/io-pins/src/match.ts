import { AssignmentSolver } from '@cellwright/graph';
import type { Point } from '@cellwright/model';
import { costAt } from './targets.js';
import type { Target } from './targets.js';

/** Ports² × slots, the solver's worst case, above which a stretch of the edge is halved. */
const MAX_WORK = 1e8;
/** With more ports than this, stretches are shorter, and a port's liking for a half is judged from a sample of it. */
const MANY_PORTS = 1000;
const MAX_WORK_OF_MANY = 2e6;
const SAMPLES = 64;

/** Gives each port a slot of its own. It is the cheapest way, unless the problem is so large that it is split. */
export async function matchToSlots(
  targets: readonly (readonly Target[])[],
  slots: readonly Point[],
  proceed: () => Promise<boolean>,
): Promise<Int32Array> {
  const slotOf = new Int32Array(targets.length);
  const solver = new AssignmentSolver();
  const many = targets.length > MANY_PORTS;
  const least = (port: number, from: number, to: number): number => {
    let cost = Infinity;
    const stride = many ? Math.ceil((to - from) / SAMPLES) : 1;
    for (let slot = from + (stride >> 1); slot < to; slot += stride)
      cost = Math.min(cost, costAt(targets[port], slots[slot]));
    return cost;
  };
  const match = async (ports: readonly number[], from: number, to: number): Promise<void> => {
    await proceed();
    const width = to - from;
    if (ports.length ** 2 * width <= (many ? MAX_WORK_OF_MANY : MAX_WORK)) {
      const costs = new Float64Array(ports.length * width).map((_, at) =>
        costAt(targets[ports[Math.floor(at / width)]], slots[from + (at % width)]),
      );
      solver.solve(costs, ports.length, width);
      return ports.forEach((port, row) => (slotOf[port] = from + solver.columnOf[row]));
    }
    // Each port takes the half that it likes better. If that is full, those that care least cross over.
    const middle = (from + to) >> 1;
    const leanings = ports.map((port) => ({
      port,
      lean: least(port, from, middle) - least(port, middle, to),
    }));
    const order = leanings.sort((a, b) => a.lean - b.lean).map(({ port }) => port);
    const keen = leanings.filter(({ lean }) => lean < 0).length;
    const split = Math.min(middle - from, Math.max(keen, ports.length - (to - middle)));
    await match(order.slice(0, split), from, middle);
    await match(order.slice(split), middle, to);
  };
  await match([...targets.keys()], 0, slots.length);
  return slotOf;
}
