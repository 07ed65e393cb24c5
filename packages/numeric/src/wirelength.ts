import { groupByKey } from '@cellwright/model';
import { sum, VECTOR_CHUNK, vectorLength } from './team.js';
import type { Team } from './team.js';

/** Nets over movable nodes. The pins of net n are `netStart[n]` up to, not including, `netStart[n + 1]`. */
export interface Netlist {
  readonly nodes: number;
  readonly netStart: Int32Array;
  readonly netWeight: ArrayLike<number>;
  /** -1 for a fixed pin. */
  readonly pinNode: Int32Array;
  /** The offset from the node's centre, or the position of a fixed pin. */
  readonly pinX: ArrayLike<number>;
  readonly pinY: ArrayLike<number>;
}

const PINS_PER_CHUNK = 4096;
/** Nets up to this degree are sorted by it, so that the kernel can take them in pairs, and its loops predict well. */
const SORTED_DEGREES = 32;

/** The weighted-average wirelength model (Hsu, Chang and Balabanov, 2011): HPWL made smooth over `gamma`. */
export class SmoothWirelength {
  /** (x, y) for each node, after `evaluate`. */
  readonly gradient: Float32Array;
  /** For each node, twice: the total weight of the nets on its pins. */
  readonly pinWeight: Float32Array;
  private readonly chunkNets: Int32Array;
  private readonly chunkLength: Float32Array;
  private readonly netStart: Int32Array;
  private readonly netWeight: Float32Array;
  private readonly pins: Int32Array;
  private readonly sums: Int32Array;
  private readonly scratch: Float32Array;
  /** The gradient that one step of the fixed-point sums stands for. */
  private readonly unit: number;

  constructor(
    private readonly team: Team,
    netlist: Netlist,
  ) {
    const { order, chunkNets, maxDegree } = arrangeNets(netlist);
    const length = vectorLength(netlist.nodes);
    this.gradient = team.floats(length);
    this.pinWeight = team.floats(length);
    this.sums = team.ints(team.threads * length);
    this.scratch = team.floats(team.threads * 12 * (maxDegree + 2));
    this.chunkNets = team.ints(chunkNets.length);
    this.chunkNets.set(chunkNets);
    this.chunkLength = team.floats(chunkNets.length - 1);
    this.netStart = team.ints(order.length + 1);
    this.netWeight = team.floats(order.length);
    this.pins = team.ints(3 * netlist.pinNode.length);
    this.packPins(netlist, order);

    // A pin's slope is below twice its net's weight. One slope must fit in 22 bits, and a node's sum in 31.
    const heaviestNet = order.reduce((most, net) => Math.max(most, netlist.netWeight[net]), 0);
    const heaviestNode = this.pinWeight.reduce((most, weight) => Math.max(most, weight), 0);
    this.unit = Math.max(heaviestNet / 2 ** 20, heaviestNode / 2 ** 30) || 1;
    order.forEach((net, slot) => (this.netWeight[slot] = netlist.netWeight[net] / this.unit));
  }

  /**
   * Fills `gradient`, and returns the exact unweighted HPWL. `position` is a team array of `vectorLength(nodes)`
   * floats: each node's centre, then zeros.
   */
  evaluate(position: Float32Array, gamma: number): number {
    const { team, sums, scratch, gradient } = this;
    team.run('wirelengthGradient', this.chunkLength.length, [
      ...[this.chunkNets, this.netStart, this.netWeight, this.pins, position],
      ...[sums, gradient.byteLength, scratch, scratch.byteLength / team.threads],
      ...[gamma, this.chunkLength],
    ]);
    const chunks = Math.ceil(gradient.byteLength / VECTOR_CHUNK);
    team.run('collectGradient', chunks, [
      VECTOR_CHUNK,
      sums,
      gradient.byteLength,
      team.threads,
      this.unit,
      gradient,
    ]);
    gradient.fill(0, gradient.length - 2);
    return sum(this.chunkLength);
  }

  private packPins({ netStart, netWeight, pinNode, pinX, pinY }: Netlist, order: Int32Array): void {
    const offsets = new Float32Array(this.pins.buffer, this.pins.byteOffset, this.pins.length);
    // Fixed pins hang on the vector's last, spare node, which stays at the origin.
    const anchor = this.gradient.length / 2 - 1;
    let packed = 0;
    order.forEach((net, slot) => {
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++, packed++) {
        const node = pinNode[pin];
        this.pins[3 * packed] = 8 * (node < 0 ? anchor : node);
        offsets[3 * packed + 1] = pinX[pin];
        offsets[3 * packed + 2] = pinY[pin];
        if (node >= 0) this.pinWeight[2 * node + 1] = this.pinWeight[2 * node] += netWeight[net];
      }
      this.netStart[slot + 1] = packed;
    });
  }
}

/** The nets of two pins or more, in the order of their last nodes, so that they read the positions in one sweep. */
function netsByNode({ nodes, netStart, pinNode }: Netlist): Int32Array {
  const last = new Int32Array(netStart.length - 1);
  for (let net = 0; net < last.length; net++) {
    if (netStart[net + 1] - netStart[net] < 2) last[net] = nodes + 1;
    else
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++)
        last[net] = Math.max(last[net], pinNode[pin]);
  }
  const { start, items } = groupByKey(last, nodes + 2);
  return items.subarray(0, start[nodes + 1]);
}

/** Cuts the nets into chunks of about equal work, each sorted by degree. */
function arrangeNets(netlist: Netlist): { order: Int32Array; chunkNets: number[]; maxDegree: number } {
  const { netStart } = netlist;
  const order = netsByNode(netlist);
  const byDegree = Array.from({ length: SORTED_DEGREES + 1 }, (): number[] => []);
  const chunkNets = [0];
  let [placed, pins, maxDegree] = [0, 0, 0];
  for (let at = 0; at < order.length; at++) {
    const net = order[at];
    const degree = netStart[net + 1] - netStart[net];
    byDegree[Math.min(degree, SORTED_DEGREES)].push(net);
    maxDegree = Math.max(maxDegree, degree);
    pins += degree;
    if (pins < PINS_PER_CHUNK && at < order.length - 1) continue;
    for (const nets of byDegree) for (const member of nets.splice(0)) order[placed++] = member;
    chunkNets.push(placed);
    pins = 0;
  }
  return { order, chunkNets, maxDegree };
}
