import type { Timer, TimingEndpoint, TimingPath, TimingSummary, WireTree } from '@cellwright/kernel';
import type { Placement } from '@cellwright/model';
import type { Analysis } from './analysis.js';
import { netGradients, netSensitivities } from './gradients.js';
import { pinSlacks, worstCheck, worstPathTo } from './slacks.js';
import { Worklist } from './worklist.js';

export class StaticTimer implements Timer {
  private readonly touched: Worklist;
  private placed = false;

  constructor(
    private readonly analysis: Analysis,
    /** What to say of the wires, once there are any. */
    private readonly wireWarnings: readonly string[],
  ) {
    this.touched = new Worklist(analysis.design.nets.count);
  }

  get warnings(): readonly string[] {
    return [...this.analysis.network.warnings, ...(this.placed ? this.wireWarnings : [])];
  }

  update(placement?: Placement): void {
    const { analysis } = this;
    this.placed = placement !== undefined;
    analysis.journal.clear();
    analysis.timed.forEach((timed, net) => timed && analysis.rewire(net, placement));
    analysis.propagate();
  }

  move(placement: Placement, moved: ArrayLike<number>): void {
    const { analysis, touched } = this;
    const { cells, pins } = analysis.design;
    analysis.journal.begin();
    for (let index = 0; index < moved.length; index++) {
      for (let at = cells.pinStart[moved[index]]; at < cells.pinStart[moved[index] + 1]; at++)
        if (analysis.timed[pins.net[cells.pins[at]]]) touched.add(pins.net[cells.pins[at]]);
    }
    for (let net = touched.take(); net >= 0; net = touched.take()) analysis.rewire(net, placement);
    analysis.propagate();
  }

  undo(): void {
    this.analysis.journal.undo();
  }

  summary(): TimingSummary {
    return this.analysis.scoreboard.summary();
  }

  pinSlacks(): Float64Array {
    return pinSlacks(this.analysis);
  }

  netSlacks(): Float64Array {
    const { nets, pins } = this.analysis.design;
    const slacks = new Float64Array(nets.count).fill(Infinity);
    this.pinSlacks().forEach(
      (slack, pin) => (slacks[pins.net[pin]] = Math.min(slacks[pins.net[pin]], slack)),
    );
    return slacks;
  }

  netSensitivities(): Float64Array {
    return netSensitivities(this.analysis);
  }

  netGradients(weights: ArrayLike<number>, softness: number): Float64Array {
    return netGradients(this.analysis, weights, softness);
  }

  endpoints(): TimingEndpoint[] {
    const { network, scoreboard, values, arrivals } = this.analysis;
    return network.endpoints.map(({ vertex }, endpoint) => ({
      pin: network.pin[vertex],
      slack: scoreboard.slack(endpoint),
      arrival: values[arrivals + worstCheck(this.analysis, endpoint).node],
    }));
  }

  worstPaths(count: number): TimingPath[] {
    const { network, scoreboard } = this.analysis;
    return [...network.endpoints.keys()]
      .sort((a, b) => scoreboard.slack(a) - scoreboard.slack(b) || a - b)
      .slice(0, count)
      .map((endpoint) => worstPathTo(this.analysis, endpoint));
  }

  wire(placement: Placement, net: number): WireTree {
    this.analysis.wires.lay(placement, net);
    return this.analysis.wires.describe();
  }
}
