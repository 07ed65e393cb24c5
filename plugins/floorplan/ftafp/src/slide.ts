import { MinCostFlow } from '@cellwright/graph';
import type { Boxes } from '@cellwright/model';
import type { Problem } from './problem.js';
import { Axis } from './slack.js';
import type { Tree } from './tree.js';
import type { Wiring } from './wiring.js';

const PASSES = 3;

/** Spends the slack of a floorplan that fits: moves its blocks, in place, along each axis in turn to the least HPWL. */
export async function slide(
  problem: Problem,
  wiring: Wiring,
  tree: Tree,
  boxes: Boxes,
  proceed: () => Promise<boolean>,
): Promise<void> {
  const axes = [false, true].map((vertical) => new Axis(problem, vertical));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const axis of axes) {
      if (!(await proceed())) return;
      wiring.length(tree, boxes);
      slideAlong(axis, wiring, tree.size, boxes);
    }
  }
}

/** A linear program over differences, solved as its dual: the potential of a block's node is how far it moves. */
function slideAlong(axis: Axis, wiring: Wiring, count: number, boxes: Boxes): void {
  const [low, high] = [axis.low(boxes), axis.high(boxes)];
  const at = axis.vertical ? wiring.y : wiring.x;
  const flow = new MinCostFlow();
  for (let block = 0; block < count; block++) flow.addNode();
  const ground = flow.addNode();
  const nodeOf = (point: number): number => wiring.blockOf[point] ?? ground;

  axis.stitch(boxes);
  for (let box = 0; box < low.length; box++) {
    const node = Math.min(box, ground);
    axis.forEachAhead(box, (ahead) =>
      flow.addArc(Math.min(ahead, ground), node, Math.max(0, low[ahead] - high[box])),
    );
    if (node === ground) continue;
    flow.addArc(ground, node, Math.max(0, axis.extent - high[box]));
    flow.addArc(node, ground, Math.max(0, low[box]));
  }
  wiring.pairs.weight.forEach((weight, pair) => {
    const [a, b] = wiring.pairs.members.subarray(2 * pair, 2 * pair + 2);
    if (nodeOf(a) === nodeOf(b) || weight === 0) return;
    flow.addArc(nodeOf(a), nodeOf(b), at[a] - at[b], weight);
    flow.addArc(nodeOf(b), nodeOf(a), at[b] - at[a], weight);
  });
  const { start, members } = wiring.larger;
  wiring.larger.weight.forEach((weight, net) => {
    const [least, most] = [flow.addNode(-weight), flow.addNode(weight)];
    for (const point of members.subarray(start[net], start[net + 1])) {
      flow.addArc(nodeOf(point), least, at[point]);
      flow.addArc(most, nodeOf(point), -at[point]);
    }
  });

  if (flow.solve() !== 'optimal') return;
  for (let block = 0; block < count; block++) {
    const way = flow.potential(block) - flow.potential(ground);
    low[block] += way;
    high[block] += way;
  }
}
