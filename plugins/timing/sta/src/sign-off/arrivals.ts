import { LATE, TRANSITIONS } from '@cellwright/model';
import type { Side, Transition } from '@cellwright/model';
import { signOf } from '../constraints/settings.js';
import type { Tags } from '../constraints/tags.js';
import { Agenda, extend } from '../graph/agenda.js';
import type { TimingGraph } from '../graph/graph.js';
import type { Edge, Vertex } from '../graph/vertex.js';
import { startsClocks } from '../paths/clock-network.js';
import type { ClockPoint } from '../paths/clock-point.js';
import { endsPaths } from '../paths/starts.js';
import type { Starts } from '../paths/starts.js';
import { Merger } from './arrival.js';
import type { Arrival } from './arrival.js';
import type { Check, Checks } from './checks.js';
import type { Delays } from './delays.js';

/** Takes a signal that comes to a vertex, and the vertex and the arrival that it comes from unless it starts there. */
export type Offer = (
  tag: number,
  transition: Transition,
  time: number,
  origin: ClockPoint | undefined,
  from?: Vertex,
  before?: Arrival,
) => void;

const NONE: readonly Arrival[] = [];

/** Whether paths run along the edge with their tags. At a register, and where a clock is defined, they start afresh. */
export function carriesPaths({ to, passage: { kind } }: Edge): boolean {
  return kind !== 'launch' && kind !== 'transparent' && !startsClocks(to);
}

/** The arrival times of one side of one corner, and the slacks of its endpoints. */
export class Arrivals {
  readonly agenda: Agenda;
  /** These two are by vertex id. */
  private readonly arrivals: (readonly Arrival[])[] = [];
  private readonly worst: (Check | undefined)[] = [];
  private readonly merger: Merger;
  private readonly merge: Offer;

  constructor(
    private readonly graph: TimingGraph,
    private readonly delays: Delays,
    private readonly tags: Tags,
    private readonly starts: Starts,
    private readonly checks: Checks,
    private readonly side: Side,
  ) {
    this.agenda = new Agenda(graph);
    this.merger = new Merger(side);
    this.merge = (tag, transition, time, origin) => this.merger.add(tag, transition, time, origin);
  }

  at({ id }: Vertex): readonly Arrival[] {
    return this.arrivals[id] ?? NONE;
  }

  /** Undefined unless the vertex is a constrained endpoint. */
  worstCheck(id: number): Check | undefined {
    return this.worst[id];
  }

  /** Tells `rechecked` of each vertex whose slack may have changed, and `reshaped` of those whose required times may. */
  update(rechecked: (id: number) => void, reshaped: (id: number) => void): void {
    const { agenda, arrivals, worst } = this;
    extend(arrivals, this.graph.circuit.vertices.length, NONE);
    extend(worst, arrivals.length, undefined);
    agenda.drain((id, vertex) => {
      if (vertex) this.offerAll(vertex, this.merge);
      const old = arrivals[id];
      const fresh = this.merger.take();
      let sameTags = fresh.length === old.length;
      let sameTimes = sameTags;
      for (let at = 0; sameTags && at < fresh.length; at++) {
        sameTags = fresh[at].tag === old[at].tag && fresh[at].transition === old[at].transition;
        sameTimes &&= sameTags && fresh[at].hasTimesOf(old[at]);
        fresh[at].required = old[at].required;
      }
      arrivals[id] = fresh;
      const wasEndpoint = worst[id] !== undefined;
      worst[id] = vertex && this.check(vertex, fresh);
      if (wasEndpoint || worst[id]) rechecked(id);
      if (!sameTags) for (const arrival of fresh) arrival.required = NaN;
      if (!sameTags || wasEndpoint || worst[id]) reshaped(id);
      for (const edge of vertex?.outOf ?? [])
        if (edge.passage.kind === 'transparent' || (!sameTimes && carriesPaths(edge) && !edge.cut))
          agenda.add(edge.to.id);
    });
  }

  /** Offers every signal that comes to the vertex. */
  offerAll(vertex: Vertex, offer: Offer): void {
    const { delays, tags } = this;
    for (const edge of startsClocks(vertex) ? [] : vertex.into) {
      if (edge.passage.kind === 'launch') this.launch(edge, offer);
      else if (edge.passage.kind === 'transparent') this.borrow(edge, offer);
      else if (!endsPaths(edge.from)) this.carry(edge, this.at(edge.from), offer);
      else this.carry(edge, this.startingAt(edge.from), offer);
    }
    if (!vertex.isPort && (!vertex.marks || endsPaths(vertex))) return;
    for (const transition of TRANSITIONS) {
      for (const { tag, time, outside, point } of this.starts.at(vertex, transition)) {
        const delay = outside && vertex.isPort ? delays.outside(vertex, transition, 'data') : 0;
        offer(
          tags.pass(tag, vertex, transition),
          transition,
          time + delay,
          point?.spread ? point : undefined,
        );
      }
    }
  }

  /** Of a pin at which paths end, what goes on: only the paths of a delay that is counted from there. */
  private startingAt(vertex: Vertex): Arrival[] {
    const merger = new Merger(this.side);
    for (const transition of TRANSITIONS)
      for (const { tag, time } of this.starts.at(vertex, transition))
        merger.add(tag, transition, time, undefined);
    return merger.take();
  }

  private carry(edge: Edge, arrivals: readonly Arrival[], offer: Offer): void {
    for (const arrival of arrivals) {
      for (const output of TRANSITIONS) {
        if (!edge.passes(arrival.transition, output)) continue;
        const delay = this.delays.across(edge, arrival.transition, output, 'data');
        if (Number.isNaN(delay)) continue;
        const tag = this.tags.pass(arrival.tag, edge.to, output);
        offer(tag, output, arrival.time + delay, arrival.origin, edge.from, arrival);
        for (const { time, origin } of arrival.rivals)
          offer(tag, output, time + delay, origin, edge.from, arrival);
      }
    }
  }

  private launch(edge: Edge, offer: Offer): void {
    for (const input of TRANSITIONS) {
      if (!edge.passes(input, 0) && !edge.passes(input, 1)) continue;
      for (const { tag, time, point } of this.starts.launching(edge, input))
        this.setOut(edge, input, tag, time, point?.spread ? point : undefined, offer);
    }
  }

  /** Late data passes an open latch, and goes on as if the latch's clock had launched it. */
  private borrow(edge: Edge, offer: Offer): void {
    if (this.side !== LATE) return;
    for (const { departure, capture, arrival } of this.checks.at(edge.from, this.at(edge.from))) {
      if (departure === undefined) continue;
      const end = { edge: capture.edge, vertex: edge.from, transition: arrival.transition };
      const enable = edge.to.into.find(({ passage }) => passage.kind === 'launch')?.from;
      const also = enable &&
        capture.point && { ...end, vertex: enable, transition: capture.point.transition };
      for (const tag of this.tags.start(end, also))
        this.setOut(edge, arrival.transition, tag, departure, undefined, offer);
    }
  }

  private setOut(
    edge: Edge,
    input: Transition,
    tag: number,
    time: number,
    origin: ClockPoint | undefined,
    offer: Offer,
  ): void {
    for (const output of TRANSITIONS) {
      const delay = edge.passes(input, output) ? this.delays.across(edge, input, output, 'data') : NaN;
      if (!Number.isNaN(delay)) offer(this.tags.pass(tag, edge.to, output), output, time + delay, origin);
    }
  }

  /** Sets each arrival's `due`, such that it leaves the slack of its worst signal. */
  private check(vertex: Vertex, arrivals: readonly Arrival[]): Check | undefined {
    const sign = signOf(this.side);
    let worst: Check | undefined;
    for (const check of this.checks.at(vertex, arrivals)) {
      const { arrival, signal, required, slack } = check;
      const due = required + (arrival.time - signal.time);
      if (!(sign * arrival.due <= sign * due)) arrival.due = due;
      if (!worst || slack < worst.slack) worst = check;
    }
    return worst;
  }
}
