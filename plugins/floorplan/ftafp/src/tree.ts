import { QUARTER_TURN } from '@cellwright/model';
import type { Problem } from './problem.js';

export const NONE = -1;
/** A left child lies against its parent's right edge; a right child lies over its parent, at the same x. */
export const [BESIDE, ABOVE] = [0, 1];

/** A B*-tree, with the orientation and size of each block: all that a floorplan is packed from. */
export class Tree {
  /** Everything is in one buffer, so that a tree is copied at once. */
  private readonly bytes: Uint8Array;
  /** By block, as oriented. */
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly orientation: Int32Array;
  readonly nodeOf: Int32Array;
  /** By node. Its children are at `2 * node + BESIDE` and `2 * node + ABOVE`; after the last node's comes the root. */
  readonly child: Int32Array;
  /** The place in `child` that holds the node. */
  readonly slot: Int32Array;
  readonly blockAt: Int32Array;

  constructor(readonly size: number) {
    const buffer = new ArrayBuffer(40 * size + 4);
    this.bytes = new Uint8Array(buffer);
    [this.width, this.height] = [0, 8].map((at) => new Float64Array(buffer, at * size, size));
    [this.orientation, this.nodeOf, this.slot, this.blockAt] = [16, 20, 24, 28].map(
      (at) => new Int32Array(buffer, at * size, size),
    );
    this.child = new Int32Array(buffer, 32 * size, 2 * size + 1).fill(NONE);
  }

  /** The blocks from the tallest down, on shelves as wide as the outline. */
  static shelved({ blocks, width }: Problem): Tree {
    const tree = new Tree(blocks.length);
    let [shelf, used] = [NONE, Infinity];
    [...blocks.keys()]
      .sort((a, b) => blocks[b].height - blocks[a].height)
      .forEach((block, node) => {
        tree.blockAt[node] = block;
        tree.nodeOf[block] = node;
        tree.width[block] = blocks[block].width;
        tree.height[block] = blocks[block].height;
        used += blocks[block].width;
        if (used <= width) return tree.link(2 * (node - 1) + BESIDE, node);
        tree.link(shelf === NONE ? 2 * tree.size : 2 * shelf + ABOVE, node);
        [shelf, used] = [node, blocks[block].width];
      });
    return tree;
  }

  get root(): number {
    return this.child[2 * this.size];
  }

  copy(from: Tree): this {
    this.bytes.set(from.bytes);
    return this;
  }

  turn(block: number): void {
    const width = this.width[block];
    this.width[block] = this.height[block];
    this.height[block] = width;
    this.orientation[block] ^= QUARTER_TURN;
  }

  swap(a: number, b: number): void {
    const { nodeOf, blockAt } = this;
    const node = nodeOf[a];
    blockAt[(nodeOf[a] = nodeOf[b])] = a;
    blockAt[(nodeOf[b] = node)] = b;
  }

  /**
   * Makes `block` the child of `parent` on the given side, and takes the child that was there on its side `onward`.
   * Where it leaves two children, the blocks on the side `heir` move up one place each.
   */
  move(block: number, parent: number, side: number, onward: number, heir = ABOVE): void {
    const { child, nodeOf } = this;
    let node = nodeOf[block];
    for (; child[2 * node] !== NONE && child[2 * node + 1] !== NONE; node = nodeOf[block]) {
      this.swap(block, this.blockAt[child[2 * node + heir]]);
    }
    this.link(this.slot[node], Math.max(child[2 * node], child[2 * node + 1]));
    const slot = 2 * nodeOf[parent] + side;
    this.link(2 * node + onward, child[slot]);
    child[2 * node + 1 - onward] = NONE;
    this.link(slot, node);
  }

  /** Exchanges the subtree under `block` with that on one side of `parent`, unless one holds the other. */
  graft(block: number, parent: number, side: number): boolean {
    const node = this.nodeOf[block];
    const slot = 2 * this.nodeOf[parent] + side;
    const other = this.child[slot];
    if (this.holds(node, slot >> 1) || this.holds(other, node)) return false;
    this.link(this.slot[node], other);
    this.link(slot, node);
    return true;
  }

  private holds(ancestor: number, node: number): boolean {
    while (node !== ancestor && node !== this.size) node = this.slot[node] >> 1;
    return node === ancestor;
  }

  private link(slot: number, node: number): void {
    this.child[slot] = node;
    if (node !== NONE) this.slot[node] = slot;
  }
}
