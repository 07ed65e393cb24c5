import { MinCostFlow } from '@cellwright/graph';

/** The variable that is always zero, and stands for everything that does not move. */
export const GROUND = 0;

/**
 * A convex program in whole-number variables, made of bounds on differences and weighted maxima. It is
 * the dual of a min-cost flow: a variable is a node, and its value is the node's potential.
 * Weights are rounded to integers, so they should be large.
 */
export class ShiftProgram {
  private readonly flow = new MinCostFlow();
  /** The operands of the maximum being built. */
  private readonly variables: number[] = [];
  private readonly offsets: number[] = [];
  private operands = 0;

  clear(): void {
    this.flow.clear();
    this.flow.addNode();
  }

  /** A variable from `low` to `high`, which stays at zero unless something is gained. */
  addVariable(low: number, high: number): number {
    const variable = this.flow.addNode();
    this.limit(variable, GROUND, high);
    this.limit(GROUND, variable, -low);
    if (high > 0) this.flow.addArc(GROUND, variable, 0, 1);
    if (low < 0) this.flow.addArc(variable, GROUND, 0, 1);
    return variable;
  }

  /** Requires a - b ≤ most. */
  limit(a: number, b: number, most: number): void {
    this.flow.addArc(b, a, most);
  }

  addOperand(variable: number, offset: number): void {
    this.variables[this.operands] = variable;
    this.offsets[this.operands++] = offset;
  }

  /** Adds weight × the maximum of sign × variable + offset, over the operands added since the last call. */
  addMaximum(sign: number, weight: number): void {
    const { variables, offsets, operands } = this;
    this.operands = 0;
    if (operands > 2) return this.addLayers(operands, sign, weight);
    this.addSlope(variables[0], sign * Math.round(weight));
    if (operands === 1) return;
    // max(a, b) = a + max(0, b - a). A kink between two whole numbers is shared out between them.
    const kink = Math.floor(offsets[0] - offsets[1]);
    const upper = Math.round(weight * (offsets[0] - offsets[1] - kink));
    this.addExcess(variables[1], variables[0], sign, kink, Math.round(weight) - upper);
    this.addExcess(variables[1], variables[0], sign, kink + 1, upper);
  }

  solve(): boolean {
    return this.flow.solve() === 'optimal';
  }

  valueOf(variable: number): number {
    return this.flow.potential(variable) - this.flow.potential(GROUND);
  }

  /**
   * A number z is the mean of ceil(z - t) over t in [0, 1). So a maximum with fractional offsets is a mean
   * of maxima with whole ones, a layer for each stretch of t, and each of those is one more variable.
   */
  private addLayers(operands: number, sign: number, weight: number): void {
    const { variables, offsets } = this;
    for (let from = 0, to = 1; from < 1; from = to, to = 1) {
      for (let at = 0; at < operands; at++) {
        const fraction = offsets[at] - Math.floor(offsets[at]);
        if (fraction > from && fraction < to) to = fraction;
      }
      const share = Math.round(weight * to) - Math.round(weight * from);
      if (share === 0) continue;
      const edge = this.flow.addNode();
      this.addSlope(edge, sign * share);
      for (let at = 0; at < operands; at++) {
        this.addExcess(variables[at], edge, sign, -Math.ceil(offsets[at] - (from + to) / 2), Infinity);
      }
    }
  }

  private addSlope(variable: number, slope: number): void {
    this.flow.addSupply(variable, slope);
    this.flow.addSupply(GROUND, -slope);
  }

  /** Adds weight × max(0, sign × (a - b) - allowed). */
  private addExcess(a: number, b: number, sign: number, allowed: number, weight: number): void {
    if (weight > 0) this.flow.addArc(sign > 0 ? b : a, sign > 0 ? a : b, allowed, weight);
  }
}
