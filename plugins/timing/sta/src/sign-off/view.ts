import { RISE } from '@cellwright/model';
import type { Side, SignalPath } from '@cellwright/model';
import { edgeTime } from '../constraints/clock-edges.js';
import { signOf } from '../constraints/settings.js';
import type { Tags } from '../constraints/tags.js';
import type { TimingGraph } from '../graph/graph.js';
import type { Vertex } from '../graph/vertex.js';
import { Captures } from '../paths/captures.js';
import type { ClockNetwork } from '../paths/clock-network.js';
import { Deadlines } from '../paths/deadlines.js';
import { Starts } from '../paths/starts.js';
import type { Arrival } from './arrival.js';
import { Arrivals } from './arrivals.js';
import { Checks } from './checks.js';
import type { Delays } from './delays.js';
import { Requireds } from './requireds.js';

/** The late or the early paths at one corner. */
export class View {
  readonly arrivals: Arrivals;
  readonly requireds: Requireds;
  readonly captures: Captures;

  constructor(
    private readonly graph: TimingGraph,
    readonly delays: Delays,
    clocks: ClockNetwork,
    readonly tags: Tags,
    readonly corner: number,
    readonly side: Side,
  ) {
    const { circuit } = graph;
    this.captures = new Captures(circuit, clocks, side, corner);
    const checks = new Checks(circuit, this.captures, new Deadlines(circuit, tags, side), delays, side);
    this.arrivals = new Arrivals(graph, delays, tags, new Starts(circuit, clocks, tags, side), checks, side);
    this.requireds = new Requireds(graph, delays, tags, this.arrivals, side);
  }

  /** An arrival's times are counted from this. */
  launchTime({ tag }: Arrival): number {
    return edgeTime(this.graph.circuit.constraints.clocks, this.tags.all[tag].launch);
  }

  /** Follows the endpoint's worst signal back to where it started. */
  pathTo(endpoint: Vertex): SignalPath | undefined {
    const check = this.arrivals.worstCheck(endpoint.id);
    if (!check) return undefined;
    const sign = signOf(this.side);
    const steps: { pin: number; time: number; rising: boolean }[] = [];
    let at: { vertex?: Vertex; arrival?: Arrival } = { vertex: endpoint, arrival: check.arrival };
    while (at.vertex && at.arrival) {
      const { vertex, arrival } = at;
      let worst = NaN;
      at = {};
      this.arrivals.offerAll(vertex, (tag, transition, time, origin, from, before) => {
        if (tag !== arrival.tag || transition !== arrival.transition || origin !== check.signal.origin)
          return;
        if (sign * worst >= sign * time) return;
        worst = time;
        at = { vertex: from, arrival: before };
      });
      const time = this.launchTime(arrival) + (Number.isNaN(worst) ? arrival.time : worst);
      steps.push({ pin: vertex.pin, time, rising: arrival.transition === RISE });
    }
    steps.reverse();
    return {
      slack: check.slack,
      pins: steps.map(({ pin }) => pin),
      arrivals: steps.map(({ time }) => time),
      rising: steps.map(({ rising }) => rising),
      corner: this.corner,
    };
  }
}
