import { z } from '@cellwright/kernel';
import { groupByKey, netDegree, pick, pinX, pinY, weightedHpwl } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { spanningEdges } from './spanning-edges.js';

/** The `objective` option of a placer that can shorten either measure. */
export const OBJECTIVE_OPTION = z.enum(['hpwl', 'steiner', 'auto']).default('hpwl').meta({
  description:
    'What to shorten: the boxes round the nets, or their Steiner trees, which routed wire follows. "auto" takes trees for a design with routing layers.',
});

export function shortensTrees({ library }: Design, objective: z.output<typeof OBJECTIVE_OPTION>): boolean {
  if (objective !== 'auto') return objective === 'steiner';
  // A library of channel-routed cells has layers, but no sites.
  return library.sites.length > 0 && library.layers.some(({ kind }) => kind === 'routing');
}

/** Up to this many pins, the half-perimeter of a net is the length of its Steiner tree. */
const EXACT_DEGREE = 3;
const MAX_TREE_FACTOR = 3;
const BOX_SHARE = 0.2;

/** The design with each net weighted by how much longer than its box a tree of so many scattered pins is. */
export function withTreeWeights(design: Design): Design {
  const weight = design.nets.weight.map((own, net) => own * treeFactor(netDegree(design, net)));
  return { ...design, nets: { ...design.nets, weight } };
}

/** A fit to the crossing counts of Cheng's RISA (1994). */
function treeFactor(degree: number): number {
  return Math.min(MAX_TREE_FACTOR, Math.cbrt(Math.max(1, degree / EXACT_DEGREE)));
}

/** The weighted length of trees that are a few percent longer than the shortest, in design coordinates. */
export function treeLength(design: Design, placement: Placement): number {
  return weightedHpwl(splitNets(design, placement, 0), placement);
}

/**
 * The design with each large net cut into nets of two and three pins along its spanning tree. Their half-perimeters
 * add up to the length of a Steiner tree, now and after any move, so a placer that shortens boxes shortens trees.
 * Cut again as cells move, since a better tree may appear. The whole net stays too, with `boxShare`
 * of its weight: it lets a cell feel moves that would change the tree. The result is for measuring only.
 */
export function splitNets(design: Design, placement: Placement, boxShare = BOX_SHARE): Design {
  const { nets, pins, cells } = design;
  const members: number[] = [];
  const pinStart = [0];
  const weight: number[] = [];
  const names: string[] = [];
  const close = (net: number, share: number): void => {
    pinStart.push(members.length);
    weight.push(share * nets.weight[net]);
    names.push(nets.names[net]);
  };
  const splitter = new Splitter(design, placement);
  for (let net = 0; net < nets.count; net++) {
    const degree = netDegree(design, net);
    if (degree <= EXACT_DEGREE || boxShare > 0) {
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) members.push(pin);
      close(net, degree <= EXACT_DEGREE ? 1 : boxShare * treeFactor(degree));
    }
    if (degree > EXACT_DEGREE) splitter.split(net, members, () => close(net, 1 - boxShare));
  }

  const from = Int32Array.from(members);
  const net = new Int32Array(from.length);
  for (let part = 0; part < weight.length; part++) net.fill(part, pinStart[part], pinStart[part + 1]);
  const cell = pick(pins.cell, from);
  const byCell = groupByKey(cell, cells.count);
  const dx = new Float64Array(from.length);
  const dy = new Float64Array(from.length);
  const direction = new Uint8Array(from.length);
  for (let pin = 0; pin < from.length; pin++) {
    dx[pin] = pins.dx[from[pin]];
    dy[pin] = pins.dy[from[pin]];
    direction[pin] = pins.direction[from[pin]];
  }
  return {
    ...design,
    cells: { ...cells, pinStart: byCell.start, pins: byCell.items },
    nets: {
      count: weight.length,
      names,
      pinStart: Int32Array.from(pinStart),
      weight: Float64Array.from(weight),
    },
    pins: { count: from.length, cell, net, dx, dy, direction, masterPin: pick(pins.masterPin, from) },
  };
}

/** Cuts one net at a time. Its placed pins are "points", and the ends of tree edge e are 2e and 2e + 1. */
class Splitter {
  private readonly pin: Int32Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  /** By end: its point, and the next end at that point or -1. By point: its first end. */
  private readonly point: Int32Array;
  private readonly nextEnd: Int32Array;
  private readonly firstEnd: Int32Array;
  private readonly taken: Uint8Array;
  private ends = 0;

  constructor(
    private readonly design: Design,
    private readonly placement: Placement,
  ) {
    let most = 0;
    for (let net = 0; net < design.nets.count; net++) most = Math.max(most, netDegree(design, net));
    this.pin = new Int32Array(most);
    this.x = new Float64Array(most);
    this.y = new Float64Array(most);
    this.point = new Int32Array(2 * most);
    this.nextEnd = new Int32Array(2 * most);
    this.firstEnd = new Int32Array(most);
    this.taken = new Uint8Array(most);
  }

  /** Appends the pins of each part to `members`, and calls `close` after each. */
  split(net: number, members: number[], close: () => void): void {
    const { pin, point, nextEnd, taken } = this;
    this.span(net);
    // Two edges that leave a pin the same way can share wire, which is what a Steiner point saves.
    const pairs: { first: number; second: number; saving: number }[] = [];
    for (let first = 0; first < this.ends; first++) {
      for (let second = nextEnd[first]; second >= 0; second = nextEnd[second]) {
        const saving = this.shared(this.x, first, second) + this.shared(this.y, first, second);
        if (saving > 0) pairs.push({ first, second, saving });
      }
    }
    taken.fill(0, 0, this.ends / 2);
    for (const { first, second } of pairs.sort((a, b) => b.saving - a.saving)) {
      if (taken[first >> 1] || taken[second >> 1]) continue;
      taken[first >> 1] = 1;
      taken[second >> 1] = 1;
      members.push(pin[point[first]], pin[point[first ^ 1]], pin[point[second ^ 1]]);
      close();
    }
    for (let end = 0; end < this.ends; end += 2) {
      if (taken[end >> 1]) continue;
      members.push(pin[point[end]], pin[point[end + 1]]);
      close();
    }
  }

  private span(net: number): void {
    const { design, placement, x, y } = this;
    let count = 0;
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      x[count] = pinX(design, placement, pin);
      y[count] = pinY(design, placement, pin);
      this.firstEnd[count] = -1;
      if (Number.isFinite(x[count] + y[count])) this.pin[count++] = pin;
    }
    this.ends = 0;
    spanningEdges(x, y, count, this.join);
  }

  private readonly join = (a: number, b: number): void => {
    this.addEnd(a);
    this.addEnd(b);
  };

  private addEnd(point: number): void {
    this.point[this.ends] = point;
    this.nextEnd[this.ends] = this.firstEnd[point];
    this.firstEnd[point] = this.ends++;
  }

  /** How far the edges of two ends at one point run side by side along an axis. */
  private shared(at: Float64Array, first: number, second: number): number {
    const here = at[this.point[first]];
    const one = at[this.point[first ^ 1]] - here;
    const other = at[this.point[second ^ 1]] - here;
    return one * other > 0 ? Math.min(Math.abs(one), Math.abs(other)) : 0;
  }
}
