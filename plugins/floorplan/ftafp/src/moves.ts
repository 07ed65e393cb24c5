import type { Random } from '@cellwright/kernel';
import { clamp, MIRROR_X, MIRROR_Y, QUARTER_TURN } from '@cellwright/model';
import type { Boxes, SoftShape } from '@cellwright/model';
import type { Problem } from './problem.js';
import { Axis } from './slack.js';
import { ABOVE, BESIDE, NONE } from './tree.js';
import type { Tree } from './tree.js';
import type { FlatSets } from './wiring.js';

/** How often each operation is tried; swaps take the rest. */
const [ROTATIONS, RELOCATIONS] = [0.1, 0.25];
/** The share of relocations in which the block takes its subtree along. */
const GRAFTS = 0.2;
/** In the first phase, the share of moves that start from a block on a critical path. */
const CRITICAL_MOVES = 0.3;
/** In the second phase, the share of moves that are operation 4, if feedthroughs count. */
const NEIGHBOUR_MOVES = 0.2;

/** A partner is the best of a random number of blocks, up to this share of them. That keeps most moves local. */
const SAMPLED_SHARE = 0.12;
/** In the choice of a block to swap with, a difference in size counts this many times a distance. */
const LIKENESS = 5;

/** The paper's four operations on a tree, and the choice of blocks for them. */
export class Moves {
  private readonly axes?: readonly [Axis, Axis];
  private critical: number[] = [];
  /** The blocks in a random order, twice over, so that any stretch of it is a random sample. */
  private readonly sample: Int32Array;
  private readonly count: number;

  constructor(
    private readonly problem: Problem,
    private readonly demands: FlatSets,
    private readonly random: Random,
    private readonly settings: { readonly slack: boolean; readonly mirrors: boolean },
  ) {
    this.count = problem.blocks.length;
    this.sample = Int32Array.from([...problem.blocks.keys(), ...problem.blocks.keys()]);
    if (settings.slack) this.axes = [new Axis(problem, false), new Axis(problem, true)];
  }

  /** Takes in the floorplan as it stands. Its slacks guide the moves until the next call. */
  survey(boxes: Boxes): void {
    const { axes, sample, count } = this;
    sample.set(this.random.shuffle(sample.subarray(0, count)), count);
    if (!axes) return;
    for (const axis of axes) axis.updateSlack(boxes);
    this.critical = [...this.problem.blocks.keys()].filter((block) =>
      axes.some(({ slack }) => slack[block] < 0),
    );
  }

  /** Phase 1, while the floorplan does not fit: blocks on critical paths go first, to where there is slack. */
  shrinkBoundary(tree: Tree, boxes: Boxes): void {
    const { critical, random } = this;
    if (critical.length > 0 && random.next() < CRITICAL_MOVES)
      this.perturb(tree, boxes, critical[random.int(critical.length)]);
    else this.optimise(tree, boxes);
  }

  /** Phase 2, while it fits. */
  optimise(tree: Tree, boxes: Boxes): void {
    const { random } = this;
    const wantsNeighbours = this.demands.weight.length > 0 && random.next() < NEIGHBOUR_MOVES;
    if (!(wantsNeighbours && this.changeNeighbours(tree, boxes)))
      this.perturb(tree, boxes, random.int(this.count));
  }

  private perturb(tree: Tree, boxes: Boxes, block: number): void {
    const draw = this.count > 1 ? this.random.next() : 0;
    if (draw < ROTATIONS && this.rotate(tree, block)) return;
    if (this.count === 1) return;
    if (draw < ROTATIONS + RELOCATIONS) this.relocate(tree, boxes, block);
    else this.swap(tree, block, this.partner(tree, boxes, block, LIKENESS));
  }

  /** Operation 1. A soft block is reshaped instead. Returns whether the block allows any change. */
  private rotate(tree: Tree, block: number): boolean {
    const { soft, symmetry } = this.problem.blocks[block];
    const mirrors = this.settings.mirrors ? symmetry & (MIRROR_X | MIRROR_Y) : 0;
    const flips = mirrors && mirrors & this.random.int(4);
    tree.orientation[block] ^= flips;
    if (flips && this.random.next() < 0.5) return true;
    if (symmetry & QUARTER_TURN && (!soft || this.random.next() < 0.1)) tree.turn(block);
    else if (soft) reshape(tree, block, soft, this.softWidth(tree, block, soft));
    else return flips !== 0;
    return true;
  }

  /** A width that takes up the block's slack, or lines it up with its parent or a child, or is a little different. */
  private softWidth(tree: Tree, block: number, { area }: SoftShape): number {
    const { random, axes } = this;
    const draw = random.int(6);
    if (axes && draw === 0) return tree.width[block] + axes[0].slack[block] * 0.999;
    if (axes && draw === 1) return area / Math.max(0, tree.height[block] + axes[1].slack[block] * 0.999);
    const node = tree.nodeOf[block];
    const slot = draw === 2 ? tree.slot[node] : 2 * node + random.int(2);
    const other = draw === 2 ? slot >> 1 : tree.child[slot];
    if (draw > 3 || other === NONE || other === this.count)
      return tree.width[block] * (1 + random.between(-1, 1) ** 3 / 2);
    return slot % 2 === BESIDE ? area / tree.height[tree.blockAt[other]] : tree.width[tree.blockAt[other]];
  }

  /** Operation 2. With slack guidance, a side of the new parent that has room for the block is preferred. */
  private relocate(tree: Tree, boxes: Boxes, block: number): void {
    const { random, axes } = this;
    let parent = block;
    let side = BESIDE;
    for (let tries = axes ? 2 : 1; tries > 0; tries--) {
      parent = this.partner(tree, boxes, block, 0);
      side = random.int(2);
      if (axes && axes[side].slack[parent] >= Math.min(tree.width[block], tree.height[block])) break;
    }
    if (random.next() < GRAFTS && tree.graft(block, parent, side)) return;
    this.attach(tree, block, parent, side);
  }

  private attach(tree: Tree, block: number, parent: number, side: number): void {
    tree.move(block, parent, side, this.random.next() < 0.3 ? 1 - side : side, this.random.int(2));
    if (this.random.next() < 0.5) this.rotate(tree, block);
  }

  /** Operation 3. As a rule, each block takes the orientation or the shape nearest to what the other had. */
  private swap(tree: Tree, a: number, b: number): void {
    const { width, height } = tree;
    const widthA = width[a];
    const heightA = height[a];
    tree.swap(a, b);
    if (this.random.next() < 0.15) return;
    this.fit(tree, a, width[b], height[b]);
    this.fit(tree, b, widthA, heightA);
  }

  private fit(tree: Tree, block: number, width: number, height: number): void {
    const { soft, symmetry } = this.problem.blocks[block];
    if (symmetry & QUARTER_TURN && (width - height) * (tree.width[block] - tree.height[block]) < 0)
      tree.turn(block);
    if (soft) reshape(tree, block, soft, this.random.next() < 0.5 ? width : soft.area / height);
  }

  /** Operation 4: a block that does not touch one that it shares nets with becomes that block's child. */
  private changeNeighbours(tree: Tree, { x0, y0, x1, y1 }: Boxes): boolean {
    const { members, weight } = this.demands;
    const [first, second] = [this.random.int(weight.length), this.random.int(weight.length)];
    const end = 2 * (weight[first] >= weight[second] ? first : second) + this.random.int(2);
    const [block, parent] = [members[end], members[end ^ 1]];
    const apart =
      x0[block] > x1[parent] || x0[parent] > x1[block] || y0[block] > y1[parent] || y0[parent] > y1[block];
    if (!apart || Math.max(block, parent) >= this.count) return false;
    const side = this.random.next() < 0.5 ? BESIDE : ABOVE;
    const child = tree.child[2 * tree.nodeOf[parent] + side];
    if (child === NONE || tree.blockAt[child] === block) this.attach(tree, block, parent, side);
    else this.swap(tree, block, tree.blockAt[child]);
    return true;
  }

  /** Another block, the best of a sample: near this one, and by the weight `likeness` of about its size. */
  private partner({ width, height }: Tree, { x0, y0 }: Boxes, block: number, likeness: number): number {
    const { sample, random } = this;
    const from = random.int(this.count);
    const to = from + Math.min(this.count, 1 + random.int(1 + SAMPLED_SHARE * this.count));
    const girth = width[block] + height[block];
    const slant = Math.abs(width[block] - height[block]);
    let best = sample[from + 1];
    let least = Infinity;
    for (let at = from; at < to; at++) {
      const other = sample[at];
      const distance = Math.abs(x0[other] - x0[block]) + Math.abs(y0[other] - y0[block]);
      const unlike =
        Math.abs(width[other] + height[other] - girth) +
        Math.abs(Math.abs(width[other] - height[other]) - slant);
      if (other === block || distance + likeness * unlike >= least) continue;
      least = distance + likeness * unlike;
      best = other;
    }
    return best;
  }
}

/** Gives a soft block the allowed width nearest to `width`. */
function reshape(tree: Tree, block: number, { area, minAspect, maxAspect }: SoftShape, width: number): void {
  const turned = tree.orientation[block] & QUARTER_TURN;
  const least = Math.sqrt(turned ? area / maxAspect : area * minAspect);
  const most = Math.sqrt(turned ? area / minAspect : area * maxAspect);
  tree.width[block] = clamp(width, least, most);
  tree.height[block] = area / tree.width[block];
}
