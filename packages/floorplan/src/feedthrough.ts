import type { Boxes, Design } from '@cellwright/design';
import { Clumps, Contacts } from './sub-nets.js';
import { NO_TILE, TilePlane } from './tile-plane.js';
import { TileWalk } from './tile-walk.js';

/** The blocks that a net joins, and how many nets join just these. */
export interface BlockNet {
  readonly blocks: readonly number[];
  readonly count: number;
}

/** The nets that join two blocks or more. `blockOf` gives each cell's block, or -1 for pads and the like. */
export function blockNets({ nets, pins }: Design, blockOf: Int32Array): BlockNet[] {
  const found = new Map<string, BlockNet>();
  for (let net = 0; net < nets.count; net++) {
    const members = pins.cell
      .subarray(nets.pinStart[net], nets.pinStart[net + 1])
      .map((cell) => blockOf[cell]);
    const blocks = [...new Set(members.sort())].filter((block) => block >= 0);
    const key = blocks.join();
    if (blocks.length > 1) found.set(key, { blocks, count: (found.get(key)?.count ?? 0) + 1 });
  }
  return [...found.values()];
}

/** Hears of what an estimate finds, each for `nets` nets. Lines are x0, y0, x1, y1. */
export interface FeedthroughObserver {
  commonEdge(line: ArrayLike<number>, nets: number): void;
  connection(line: ArrayLike<number>, crossed: readonly number[], nets: number): void;
}

/** Centres are moved up and to the right by this share of a mean block's side, so that none is on an edge. */
const NUDGE = 1e-7;

/** The feedthrough model of Li et al., "FTAFP", section 3.1. It allocates nothing unless it is observed. */
export class FeedthroughModel {
  /** The results of the last `estimate`. */
  count = 0;
  length = 0;
  commonEdge = 0;

  private readonly plane: TilePlane;
  private readonly walker: TileWalk;
  private readonly contacts: Contacts;
  private readonly blocks: Clumps;
  private readonly subNets: Clumps;
  /** By block: its parent in the union-find of the net at hand or -1 outside it, its sub-net, and its last walk. */
  private readonly parent: Int32Array;
  private readonly subNetOf: Int32Array;
  private readonly walked: Float64Array;
  /** By sub-net, for Prim's algorithm. */
  private readonly distance: Float64Array;
  private readonly nearest: Int32Array;
  private walks = 0;
  private nudge = 0;

  /** `blockOf` gives the block of each box. A rectilinear block has several boxes, and every block has one. */
  constructor(
    private readonly nets: readonly BlockNet[],
    private readonly blockOf: Int32Array,
  ) {
    const blocks = blockOf.reduce((most, block) => Math.max(most, block + 1), 0);
    this.plane = new TilePlane(blockOf.length);
    this.walker = new TileWalk(this.plane);
    this.contacts = new Contacts(blocks, blockOf);
    [this.blocks, this.subNets] = [new Clumps(blocks), new Clumps(blocks)];
    this.parent = new Int32Array(blocks).fill(-1);
    [this.subNetOf, this.nearest] = [new Int32Array(blocks), new Int32Array(blocks)];
    [this.walked, this.distance] = [new Float64Array(blocks), new Float64Array(blocks)];
  }

  /** The boxes must have area and not overlap. They touch only where their coordinates are equal. */
  estimate(boxes: Boxes, observer?: FeedthroughObserver): void {
    this.plane.build(boxes);
    this.contacts.find(this.plane);
    this.measureBlocks(boxes);
    this.count = this.length = this.commonEdge = 0;
    for (const net of this.nets) {
      const subNets = this.simplify(net, observer);
      if (subNets > 1) this.span(subNets, net.count, observer);
      for (const block of net.blocks) this.parent[block] = -1;
    }
  }

  private measureBlocks(boxes: Boxes): void {
    const { blocks, blockOf } = this;
    let total = 0;
    for (const block of blockOf) blocks.clear(block);
    for (let box = 0; box < blockOf.length; box++) {
      const area = (boxes.x1[box] - boxes.x0[box]) * (boxes.y1[box] - boxes.y0[box]);
      blocks.add(blockOf[box], boxes, box, area, this.plane.tileOf[box]);
      total += area;
    }
    this.nudge = NUDGE * Math.sqrt(total / blockOf.length);
  }

  /** Algorithm 1: joins the net's blocks that touch into sub-nets, and returns how many there are. */
  private simplify(net: BlockNet, observer?: FeedthroughObserver): number {
    const { contacts, parent, subNetOf, subNets, blocks } = this;
    for (const block of net.blocks) parent[block] = block;
    for (const block of net.blocks) {
      for (let contact = contacts.first[block]; contact >= 0; contact = contacts.next[contact]) {
        if (parent[contacts.other[contact]] < 0) continue;
        parent[this.root(block)] = this.root(contacts.other[contact]);
        this.commonEdge += net.count * contacts.length(contact);
        observer?.commonEdge(contacts.edges.subarray(4 * contact, 4 * contact + 4), net.count);
      }
    }
    let count = 0;
    for (const block of net.blocks) subNetOf[block] = -1;
    for (const block of net.blocks) {
      const root = this.root(block);
      if (subNetOf[root] < 0) subNets.clear((subNetOf[root] = count++));
      subNets.add(subNetOf[root], blocks, block, blocks.area[block], blocks.tile[block]);
    }
    return count;
  }

  private root(block: number): number {
    const { parent } = this;
    while (parent[block] !== block) block = parent[block] = parent[parent[block]];
    return block;
  }

  /** Connects the sub-nets along their minimum spanning tree, by the weighted distance of Equation 4. */
  private span(count: number, nets: number, observer?: FeedthroughObserver): void {
    const { distance, nearest } = this;
    const JOINED = -1;
    for (let subNet = 1; subNet < count; subNet++) distance[subNet] = Infinity;
    for (let last = 0, joined = 1; joined < count; joined++) {
      let next = 0;
      for (let subNet = 1; subNet < count; subNet++) {
        if (distance[subNet] === JOINED) continue;
        const weighted = this.manhattan(last, subNet) * this.weight(last, subNet);
        if (weighted < distance[subNet]) {
          distance[subNet] = weighted;
          nearest[subNet] = last;
        }
        if (next === 0 || distance[subNet] < distance[next]) next = subNet;
      }
      if (this.subNets.y(next) < this.subNets.y(nearest[next]))
        this.connect(next, nearest[next], nets, observer);
      else this.connect(nearest[next], next, nets, observer);
      distance[(last = next)] = JOINED;
    }
  }

  private manhattan(a: number, b: number): number {
    const { subNets } = this;
    return Math.abs(subNets.x(a) - subNets.x(b)) + Math.abs(subNets.y(a) - subNets.y(b));
  }

  private weight(a: number, b: number): number {
    return (this.subNets.size[a] + this.subNets.size[b]) / 2;
  }

  /** Algorithm 2 and Equation 5, for one edge of the tree. A wire through white space alone is no feedthrough. */
  private connect(lower: number, upper: number, nets: number, observer?: FeedthroughObserver): void {
    const { subNets, walker, nudge } = this;
    const [x0, y0, x1, y1] = [subNets.x(lower), subNets.y(lower), subNets.x(upper), subNets.y(upper)];
    const steps = walker.walk(subNets.tile[lower], x0 + nudge, y0 + nudge, x1 + nudge, y1 + nudge);
    const crossed: number[] | undefined = observer && [];
    let count = 0;
    this.walks++;
    for (let step = 0; step < steps; step++) {
      const box = this.plane.owner[walker.tiles[step]];
      if (box === NO_TILE) continue;
      const block = this.blockOf[box];
      if (this.parent[block] >= 0 || this.walked[block] === this.walks) continue;
      this.walked[block] = this.walks;
      crossed?.push(block);
      count++;
    }
    if (count === 0) return;
    const outside = this.manhattan(lower, upper) - subNets.radius(lower) - subNets.radius(upper);
    this.count += nets * count;
    this.length += nets * Math.max(0, outside) * this.weight(lower, upper);
    if (crossed) observer?.connection([x0, y0, x1, y1], crossed, nets);
  }
}
