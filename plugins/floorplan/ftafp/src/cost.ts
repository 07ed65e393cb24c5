import { FeedthroughModel } from '@cellwright/model';
import type { Boxes } from '@cellwright/model';
import type { Adjacency, Problem } from './problem.js';
import type { Tree } from './tree.js';
import { WeightedSets, Wiring } from './wiring.js';
import type { FlatSets } from './wiring.js';

/** δ and γ of Equation 9. The weight of the wirelength is 1. */
export interface Weights {
  readonly feedthrough: number;
  /** Gives the length of the feedthroughs a δ of its own. */
  readonly feedthroughLength?: number;
  readonly commonEdge: number;
}

/** A larger net has too many pairs for the quick estimate, and hardly minds where any one block is. */
const LARGEST_CLIQUE = 40;
/** In the quick estimate, blocks that do not touch cross this many others, and one more for each mean side between them. */
const CROSSED_WHEN_APART = 0.5;

/** A gap below this share of a mean side is rounding. */
const TOUCH = 1e-9;

/** Equation 8 for one net, in sides of a block: the edges between neighbours when its blocks lie in a near square. */
function expectedEdges(blocks: number): number {
  const root = Math.floor(Math.sqrt(blocks));
  return (2 * (blocks - root) - Number(blocks > root ** 2) - Number(blocks > root ** 2 + root)) / 2;
}

/** Equation 9: each measure over what is expected of it on an even grid of blocks (Equations 6 to 8). */
export class Cost {
  readonly wiring: Wiring;
  /** The pairs of blocks that share nets, weighted by how many. It is empty unless feedthroughs count. */
  readonly demands: FlatSets;
  /** For each pair, its part in the spanning trees of those nets. */
  private readonly spans: Float64Array;
  /** About how many times as steep as the wirelength alone the whole cost is. */
  readonly steepness: number = 1;
  private readonly model?: FeedthroughModel;
  private readonly side: number;
  /** What one unit of each measure costs. */
  private readonly perLength: number;
  private readonly perCrossing: number = 0;
  private readonly perCrossedLength: number = 0;
  private readonly perEdge: number = 0;

  constructor(problem: Problem, weights?: Weights, adjacency?: Adjacency) {
    const { blocks, side } = problem;
    const meanDistance = Math.max(1, (2 * (blocks.length - 1)) / (3 * Math.sqrt(blocks.length) - 2));
    this.side = side;
    this.wiring = new Wiring(problem);
    this.perLength =
      1 / (meanDistance * side * (problem.nets.reduce((sum, net) => sum + net.weight, 0) || 1));

    const [demands, spans] = [new WeightedSets(), new WeightedSets()];
    if (weights && adjacency?.nets.length) {
      const boxOf = (block: number): number => adjacency.blockOfBox.indexOf(block);
      let [paths, edges] = [0, 0];
      for (const { blocks: members, count } of adjacency.nets) {
        paths += (count * (members.length - 1)) / 2;
        edges += count * expectedEdges(members.length);
        if (members.length > LARGEST_CLIQUE) continue;
        demands.addPairs(members.map(boxOf), count);
        spans.addPairs(members.map(boxOf), (2 * count) / members.length / Math.sqrt(members.length - 1));
      }
      const { feedthrough, feedthroughLength = feedthrough } = weights;
      this.perCrossing = feedthrough / (meanDistance * paths);
      this.perCrossedLength = feedthroughLength / (meanDistance * paths * side);
      this.perEdge = weights.commonEdge / (edges * side);
      this.steepness += 1.5 * (feedthrough + feedthroughLength) + weights.commonEdge;
      this.model = new FeedthroughModel(adjacency.nets, adjacency.blockOfBox);
    }
    this.demands = demands.flatten();
    this.spans = spans.flatten().weight;
  }

  get countsFeedthroughs(): boolean {
    return this.model !== undefined;
  }

  wire(tree: Tree, boxes: Boxes): number {
    return this.perLength * this.wiring.length(tree, boxes);
  }

  /** The feedthrough and common-edge terms, by the full model. */
  exact(boxes: Boxes): number {
    const { model } = this;
    if (!model) return 0;
    model.estimate(boxes);
    return (
      this.perCrossing * model.count + this.perCrossedLength * model.length - this.perEdge * model.commonEdge
    );
  }

  /** The same terms from the gaps between pairs of blocks alone, at a small share of the work. */
  quick({ x0, y0, x1, y1 }: Boxes): number {
    const { members, weight } = this.demands;
    const { spans } = this;
    let apart = 0;
    let gaps = 0;
    let edges = 0;
    for (let pair = 0; pair < weight.length; pair++) {
      const a = members[2 * pair];
      const b = members[2 * pair + 1];
      // Twice the gap on each axis; negative where the blocks' spans overlap.
      const gapX = Math.abs(x0[a] + x1[a] - x0[b] - x1[b]) - (x1[a] - x0[a] + x1[b] - x0[b]);
      const gapY = Math.abs(y0[a] + y1[a] - y0[b] - y1[b]) - (y1[a] - y0[a] + y1[b] - y0[b]);
      const gap = (gapX + Math.abs(gapX) + gapY + Math.abs(gapY)) / 4;
      if (gap > TOUCH * this.side) {
        // The second term is Equation 5 for two single blocks.
        gaps += spans[pair] * (gap + (gapX + gapY + Math.abs(gapX + gapY)) / 4);
        apart += spans[pair];
      } else {
        edges += weight[pair] * (Math.min(x1[a], x1[b]) - Math.max(x0[a], x0[b]));
        edges += weight[pair] * (Math.min(y1[a], y1[b]) - Math.max(y0[a], y0[b]));
      }
    }
    return (
      this.perCrossing * CROSSED_WHEN_APART * apart + this.perCrossedLength * gaps - this.perEdge * edges
    );
  }
}
