import { EARLY, lookUp } from '@cellwright/model';
import type { Side } from '@cellwright/model';
import { clockOf, pulseWidth } from '../constraints/clock-edges.js';
import { otherSide, signOf } from '../constraints/settings.js';
import type { Circuit } from '../graph/circuit.js';
import type { Vertex } from '../graph/vertex.js';
import type { Capture, Captures } from '../paths/captures.js';
import { commonSpread } from '../paths/clock-point.js';
import type { ClockPoint } from '../paths/clock-point.js';
import type { Deadline, Deadlines } from '../paths/deadlines.js';
import type { Arrival, Signal } from './arrival.js';
import type { Delays } from './delays.js';

/** The worst of an arrival's signals against one capture. */
export interface Check {
  readonly arrival: Arrival;
  readonly signal: Signal;
  readonly capture: Capture;
  readonly required: number;
  readonly slack: number;
  /** If the data comes while a latch is open: when it goes on, after the edge that opened the latch. */
  readonly departure?: number;
}

const NONE: readonly Check[] = [];

/** Judges the arrivals at endpoints, for one side of one corner. */
export class Checks {
  constructor(
    private readonly circuit: Circuit,
    readonly captures: Captures,
    private readonly deadlines: Deadlines,
    private readonly delays: Delays,
    private readonly side: Side,
  ) {}

  at(vertex: Vertex, arrivals: readonly Arrival[]): readonly Check[] {
    const captures = arrivals.length > 0 ? this.captures.at(vertex) : [];
    if (captures.length === 0) return NONE;
    const checks: Check[] = [];
    for (const capture of captures) {
      const margin = this.margin(vertex, capture);
      for (const arrival of arrivals) {
        const deadline =
          arrival.transition === capture.transition && this.deadlines.of(arrival.tag, vertex, capture);
        if (!deadline) continue;
        for (const signal of [arrival, ...arrival.rivals])
          checks.push({ arrival, signal, capture, ...this.judge(vertex, signal, capture, deadline, margin) });
      }
    }
    return checks;
  }

  private margin(vertex: Vertex, { margin, point, closing = point, transition }: Capture): number {
    if (!margin) return 0;
    const clockSlew = closing?.slews[otherSide(this.side)] ?? 0;
    const derate = this.circuit.settings.derate('check-derate', vertex, this.side, transition, 'data');
    return derate * lookUp(margin, clockSlew, this.delays.slew(vertex, transition));
  }

  private judge(
    vertex: Vertex,
    { time, origin }: Signal,
    { point, closing, edge }: Capture,
    deadline: Deadline,
    margin: number,
  ): Pick<Check, 'required' | 'slack' | 'departure'> {
    const { side, circuit } = this;
    const sign = signOf(side);
    const credit = (at?: ClockPoint): number =>
      origin && at ? commonSpread(origin, side, at, otherSide(side)) : 0;
    if (!point || !closing || deadline.edge === undefined) {
      const required = deadline.due + sign * (credit(point) - margin);
      return { required, slack: sign * (required - time) };
    }

    // Data that finds the latch open borrows time from the next stage, and is just in time until the latch shuts.
    const opens = deadline.due + credit(point);
    const width = pulseWidth(circuit.constraints.clocks, edge) + closing.times[EARLY] - point.times[EARLY];
    const shuts = deadline.due + width + credit(closing) - margin;
    const limit = circuit.settings.find('max-borrow', { vertex, clock: clockOf(edge) }) ?? Infinity;
    const required = Math.min(Math.max(time, opens), shuts, opens + limit);
    return {
      required,
      slack: required - time,
      departure: time > opens ? required - deadline.edge : undefined,
    };
  }
}
