import { WindowNets } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';
import { GROUND, ShiftProgram } from './shift-program.js';

/** The weight that the heaviest net has in the program, where moving a cell by a site costs 1. */
const FULL_WEIGHT = 2 ** 20;

/** Moves the cells of a window along their rows, by whole sites, to where the wires are shortest. */
export class WindowSolver {
  private readonly nets: WindowNets;
  private readonly program = new ShiftProgram();
  private readonly weightScale: number;
  /** By member: the least and the most that it can move, in sites, and its variable. */
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly variable: Int32Array;
  private siteWidth = 0.5;

  constructor(
    private readonly model: DetailModel,
    private readonly reach: number,
  ) {
    const { cells, design } = model.layout;
    this.nets = new WindowNets(model.boxes);
    this.weightScale =
      FULL_WEIGHT / (design.nets.weight.reduce((most, weight) => Math.max(most, weight), 0) || 1);
    this.low = new Int32Array(cells.length);
    this.high = new Int32Array(cells.length);
    this.variable = new Int32Array(cells.length);
  }

  /** `cells` share a site width, and neighbours among them follow each other from left to right. */
  shiftOptimally(cells: Int32Array): void {
    const { layout, moves } = this.model;
    const { nets, program } = this;
    this.siteWidth = layout.index.siteWidth[layout.segment[cells[0]]];
    this.findRanges(cells);
    program.clear();
    this.keepOrder(cells);
    nets.gather(cells, cells.length);
    for (let net = 0; net < nets.count; net++) {
      this.addEdge(net, 1, nets.right, nets.outsideRight);
      this.addEdge(net, -1, nets.left, nets.outsideLeft);
    }
    if (!program.solve()) return;
    for (let member = 0; member < cells.length; member++) {
      const cell = cells[member];
      const shift = program.valueOf(this.variable[member]);
      if (shift !== 0) moves.add(cell, layout.segment[cell], layout.site[cell] + shift);
    }
    moves.commitIfShorter();
  }

  /** A cell can go as far as the gaps between it and the next cell that is not in the window. */
  private findRanges(cells: Int32Array): void {
    const { layout } = this.model;
    const { low, high } = this;
    const reach = Math.min(2 ** 30, Math.ceil(this.reach / this.siteWidth));
    for (let member = 0; member < cells.length; member++) {
      const left = layout.previous[cells[member]];
      const gap = layout.site[cells[member]] - layout.gapStart(left);
      low[member] = Math.max(-reach, (member > 0 && cells[member - 1] === left ? low[member - 1] : 0) - gap);
    }
    for (let member = cells.length - 1; member >= 0; member--) {
      const cell = cells[member];
      const right = layout.next[cell];
      const gap = layout.gapEnd(layout.segment[cell], right) - layout.end(cell);
      const follows = member + 1 < cells.length && cells[member + 1] === right;
      high[member] = Math.min(reach, (follows ? high[member + 1] : 0) + gap);
    }
  }

  private keepOrder(cells: Int32Array): void {
    const { layout } = this.model;
    const { low, high, variable, program } = this;
    for (let member = 0; member < cells.length; member++) {
      variable[member] = low[member] < high[member] ? program.addVariable(low[member], high[member]) : GROUND;
      if (member === 0 || layout.previous[cells[member]] !== cells[member - 1]) continue;
      const gap = layout.site[cells[member]] - layout.end(cells[member - 1]);
      if (high[member - 1] - low[member] > gap) program.limit(variable[member - 1], variable[member], gap);
    }
  }

  /**
   * Charges for the right (sign 1) or the left (sign -1) edge of a net. Only pins that can come to be the
   * outermost count, and mostly that is a single one, which makes the edge a plain slope.
   */
  private addEdge(net: number, sign: number, pinX: Float64Array, outsideX: Float64Array): void {
    const { nets, program, variable } = this;
    const scale = sign / this.siteWidth;
    const inward = sign > 0 ? this.low : this.high;
    const outward = sign > 0 ? this.high : this.low;
    let fixed = scale * outsideX[net];
    let surely = fixed;
    for (let term = nets.firstTerm[net]; term >= 0; term = nets.nextTerm[term]) {
      const member = nets.member[term];
      surely = Math.max(surely, scale * pinX[term] + sign * inward[member]);
      if (variable[member] === GROUND) fixed = Math.max(fixed, scale * pinX[term]);
    }
    let movable = 0;
    for (let term = nets.firstTerm[net]; term >= 0; term = nets.nextTerm[term]) {
      const member = nets.member[term];
      if (variable[member] === GROUND || scale * pinX[term] + sign * outward[member] <= surely) continue;
      program.addOperand(variable[member], scale * pinX[term] - surely);
      movable++;
    }
    if (movable === 0) return;
    if (fixed === surely) program.addOperand(GROUND, 0);
    program.addMaximum(sign, nets.weight[net] * this.weightScale);
  }
}
