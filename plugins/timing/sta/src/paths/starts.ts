import type { Side, Transition } from '@cellwright/model';
import { clockEdge, UNCLOCKED } from '../constraints/clock-edges.js';
import type { PathEnd, Tags } from '../constraints/tags.js';
import type { Circuit } from '../graph/circuit.js';
import type { Edge, Vertex } from '../graph/vertex.js';
import { startsClocks } from './clock-network.js';
import type { ClockNetwork } from './clock-network.js';
import type { ClockPoint } from './clock-point.js';

/** Paths with one tag set out, at a time after their clock's edge. */
export interface Start {
  readonly tag: number;
  readonly time: number;
  /** The clock at the register that launches them. */
  readonly point?: ClockPoint;
  /** Whether the delay of what drives the port is still to be added. */
  readonly outside?: boolean;
}

const NONE: readonly Start[] = [];

/** Where the late or the early paths begin. */
export class Starts {
  constructor(
    private readonly circuit: Circuit,
    private readonly clocks: ClockNetwork,
    private readonly tags: Tags,
    private readonly side: Side,
  ) {}

  /** At an input after its delay, at a clock's source for the clock as data, and where a delay is counted from. */
  at(vertex: Vertex, transition: Transition): readonly Start[] {
    const isInput = vertex.isPort && vertex.drives;
    if (!isInput && !vertex.marks) return NONE;
    const { circuit, clocks, side } = this;
    const starts: Start[] = [];
    const own = startsClocks(vertex) ? clocks.at(vertex) : [];
    for (const point of own.filter((each) => each.transition === transition)) {
      // An ideal clock's network latency lies beyond its source. A generated one shares its path with its master.
      const { edge, times, propagated, parents } = point;
      const latency = propagated ? times[side] : clocks.outside(edge, side).source;
      const more = { outside: !propagated, point: parents[side] && point };
      starts.push(...this.set({ edge, vertex, transition }, latency, 0, more));
    }
    for (const given of isInput ? (circuit.settings.ports(side).get(vertex.cell)?.inputDelays ?? []) : []) {
      if (given.transition !== transition || vertex.marks?.sources.includes(given.clock)) continue;
      const edge = clockEdge(given.clock, given.clockEdge);
      const { source, network } = clocks.outside(edge, side);
      const latency = (given.withSourceLatency ? 0 : source) + (given.withNetworkLatency ? 0 : network);
      starts.push(...this.set({ edge, vertex, transition }, latency, given.delay, { outside: true }));
    }
    const launches = vertex.outOf.some(({ passage }) => passage.kind === 'launch');
    if (isInput ? starts.length === 0 : vertex.marks?.startsDelay && !launches && !vertex.isPort)
      starts.push(...this.unclocked(vertex, transition, isInput));
    return starts;
  }

  /** When that transition of a register's clock pin sets off the edge. */
  launching({ from: vertex }: Edge, transition: Transition): readonly Start[] {
    const points = this.clocks.at(vertex);
    if (points.length === 0) return this.unclocked(vertex, transition, false);
    const starts: Start[] = [];
    for (const point of points)
      if (point.transition === transition)
        starts.push(
          ...this.set({ edge: point.edge, vertex, transition }, point.times[this.side], 0, { point }),
        );
    return starts;
  }

  private unclocked(vertex: Vertex, transition: Transition, outside: boolean): readonly Start[] {
    if (!this.tags.hasDelays) return NONE;
    return this.set({ edge: UNCLOCKED, vertex, transition }, 0, 0, { outside });
  }

  private set(end: PathEnd, latency: number, delay: number, { point, outside }: Partial<Start>): Start[] {
    return this.tags.start(end).map((tag) => {
      const { bare } = this.tags.all[tag];
      return { tag, time: bare ? delay : latency + delay, point: bare ? undefined : point, outside };
    });
  }
}

/** Whether a minimum or maximum delay ends at this pin inside the logic, and with it every path that comes there. */
export function endsPaths({ marks, isPort, models, outOf }: Vertex): boolean {
  if (!marks?.endsDelay || isPort || models[0]?.checks.length || models[0]?.holds?.length) return false;
  return !outOf.some(({ passage }) => passage.kind === 'launch');
}
