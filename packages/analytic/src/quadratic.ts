import { ConjugateGradient } from '@cellwright/numeric';
import type { Netlist, Team } from '@cellwright/numeric';

/** The edges of a `squared-clique` all weigh as their net does, whatever its size and span. */
export type NetModel = 'clique' | 'squared-clique' | 'bound-to-bound';

/** A larger clique becomes the star that pulls exactly as it does, with a spring for each pin. */
const LARGEST_CLIQUE = 3;

/**
 * The nets as springs: C p + d of the quadratic objective, set up around the present positions, so that the
 * solver's force is the pull of the nets and its solution is how far each node moves.
 */
export class QuadraticSystem {
  readonly solver: ConjugateGradient;
  /** Factors on the stiffness of each net, and of each of the netlist's pins. All are 1 at first. */
  readonly netFactor: Float64Array;
  readonly pinFactor: Float64Array;
  /** (x, y) of each pin, after `measure`. */
  private readonly pinAt: Float64Array;
  /** By net: its leftmost, lowest, rightmost and highest pin, after `measure`. */
  private readonly bounds: Int32Array;

  constructor(
    team: Team,
    private readonly netlist: Netlist,
    private readonly model: NetModel,
  ) {
    const nets = netlist.netStart.length - 1;
    const pins = netlist.pinNode.length;
    let stars = 0;
    for (let net = 0; net < nets; net++)
      if (model !== 'bound-to-bound' && this.degree(net) > LARGEST_CLIQUE) stars++;
    this.solver = new ConjugateGradient(
      team,
      netlist.nodes + stars,
      model === 'bound-to-bound' ? 4 * pins : pins,
    );
    this.netFactor = new Float64Array(nets).fill(1);
    this.pinFactor = new Float64Array(pins).fill(1);
    this.pinAt = new Float64Array(2 * pins);
    this.bounds = new Int32Array(4 * nets);
  }

  /** Finds the pins and the box of each net. Returns the unweighted HPWL. */
  measure(position: Float32Array): number {
    const { netStart, pinNode, pinX, pinY } = this.netlist;
    const { pinAt, bounds } = this;
    let total = 0;
    for (let net = 0; net < netStart.length - 1; net++) {
      const first = netStart[net];
      if (netStart[net + 1] === first) continue;
      let [left, bottom, right, top] = [first, first, first, first];
      for (let pin = first; pin < netStart[net + 1]; pin++) {
        const node = pinNode[pin];
        const x = (pinAt[2 * pin] = node < 0 ? pinX[pin] : pinX[pin] + position[2 * node]);
        const y = (pinAt[2 * pin + 1] = node < 0 ? pinY[pin] : pinY[pin] + position[2 * node + 1]);
        // Ties go to different pins, so that a net on one point still has two bounds.
        if (x < pinAt[2 * left]) left = pin;
        if (x >= pinAt[2 * right]) right = pin;
        if (y < pinAt[2 * bottom + 1]) bottom = pin;
        if (y >= pinAt[2 * top + 1]) top = pin;
      }
      bounds[4 * net] = left;
      bounds[4 * net + 1] = bottom;
      bounds[4 * net + 2] = right;
      bounds[4 * net + 3] = top;
      total += this.span(net, 0) + this.span(net, 1);
    }
    return total;
  }

  /**
   * Fills the solver from the last `measure`. A spring is divided by its length, so that its square stands for a
   * linear length; `shortest` is the least length that it is divided by.
   */
  assemble(shortest: number): void {
    const { netWeight, nodes } = this.netlist;
    let star = nodes;
    this.solver.clear();
    for (let net = 0; net < this.netFactor.length; net++) {
      const degree = this.degree(net);
      if (degree < 2) continue;
      const squared = this.model === 'squared-clique';
      const weight = (netWeight[net] * this.netFactor[net]) / (squared ? 1 : degree - 1);
      if (this.model === 'bound-to-bound' && degree > 2) {
        this.addBoundToBound(net, weight, 0, shortest);
        this.addBoundToBound(net, weight, 1, shortest);
        continue;
      }
      const alongX = squared ? weight : weight / Math.max(shortest, this.span(net, 0));
      const alongY = squared ? weight : weight / Math.max(shortest, this.span(net, 1));
      if (degree > LARGEST_CLIQUE) this.addStar(net, star++, alongX, alongY);
      else this.addClique(net, alongX, alongY);
    }
  }

  private degree(net: number): number {
    return this.netlist.netStart[net + 1] - this.netlist.netStart[net];
  }

  private span(net: number, axis: number): number {
    const { pinAt, bounds } = this;
    return pinAt[2 * bounds[4 * net + 2 + axis] + axis] - pinAt[2 * bounds[4 * net + axis] + axis];
  }

  private addClique(net: number, alongX: number, alongY: number): void {
    const { netStart } = this.netlist;
    for (let a = netStart[net]; a < netStart[net + 1]; a++) {
      for (let b = a + 1; b < netStart[net + 1]; b++) this.addSpring(a, b, alongX, alongY);
    }
  }

  private addStar(net: number, star: number, alongX: number, alongY: number): void {
    const { netStart, pinNode } = this.netlist;
    const { pinAt, pinFactor, solver } = this;
    let [total, sumX, sumY] = [0, 0, 0];
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      total += pinFactor[pin];
      sumX += pinFactor[pin] * pinAt[2 * pin];
      sumY += pinFactor[pin] * pinAt[2 * pin + 1];
    }
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      const node = pinNode[pin];
      const factor = pinFactor[pin];
      if (node < 0) {
        solver.anchor(star, alongX * factor * total, alongY * factor * total);
        continue;
      }
      solver.connect(node, star, alongX * factor * total, alongY * factor * total);
      solver.force[2 * node] += alongX * factor * (sumX - total * pinAt[2 * pin]);
      solver.force[2 * node + 1] += alongY * factor * (sumY - total * pinAt[2 * pin + 1]);
    }
  }

  /** Every pin is tied to the two outermost ones, which makes the energy equal to the net's span. */
  private addBoundToBound(net: number, weight: number, axis: number, shortest: number): void {
    const { netStart } = this.netlist;
    const { pinAt } = this;
    const low = this.bounds[4 * net + axis];
    const high = this.bounds[4 * net + 2 + axis];
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      if (pin === low) continue;
      const down = weight / Math.max(shortest, pinAt[2 * pin + axis] - pinAt[2 * low + axis]);
      this.addSpring(pin, low, down * (1 - axis), down * axis);
      if (pin === high) continue;
      const up = weight / Math.max(shortest, pinAt[2 * high + axis] - pinAt[2 * pin + axis]);
      this.addSpring(pin, high, up * (1 - axis), up * axis);
    }
  }

  private addSpring(a: number, b: number, alongX: number, alongY: number): void {
    const { pinAt, solver } = this;
    const from = this.netlist.pinNode[a];
    const to = this.netlist.pinNode[b];
    if (from === to) return;
    const factor = this.pinFactor[a] * this.pinFactor[b];
    if (from >= 0 && to >= 0) solver.connect(from, to, factor * alongX, factor * alongY);
    else solver.anchor(Math.max(from, to), factor * alongX, factor * alongY);
    const pullX = factor * alongX * (pinAt[2 * b] - pinAt[2 * a]);
    const pullY = factor * alongY * (pinAt[2 * b + 1] - pinAt[2 * a + 1]);
    if (from >= 0) {
      solver.force[2 * from] += pullX;
      solver.force[2 * from + 1] += pullY;
    }
    if (to >= 0) {
      solver.force[2 * to] -= pullX;
      solver.force[2 * to + 1] -= pullY;
    }
  }
}
