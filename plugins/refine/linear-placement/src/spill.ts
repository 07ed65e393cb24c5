import type { PinAxis } from '@cellwright/graph';
import type { Lanes } from '@cellwright/model';

/**
 * The cells of each lane, from left to right. Overfull lanes pass cells up, and then down what the top cannot
 * hold. Those that their nets pull that way go first.
 */
export function spill(lanes: Lanes, y: PinAxis): number[][] {
  const members = lanes.members();
  const passOn = (from: number, to: number): void => {
    let excess = lanes.load(members[from]) - lanes.capacity[from];
    if (excess <= 0) return;
    const pull = new Map(members[from].map((cell) => [cell, (to - from) * y.balancePoint(cell)]));
    const staying = members[from].sort((a, b) => (pull.get(a) ?? 0) - (pull.get(b) ?? 0));
    while (excess > 0 && staying.length > 0) {
      const [cell] = staying.splice(-1);
      members[to].push(cell);
      excess -= lanes.length[cell];
    }
  };
  for (let lane = 0; lane + 1 < lanes.count; lane++) passOn(lane, lane + 1);
  for (let lane = lanes.count - 1; lane > 0; lane--) passOn(lane, lane - 1);
  return members.map((cells) => lanes.sort(cells));
}
