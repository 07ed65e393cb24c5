import { TRANSITIONS } from '@cellwright/model';
import type { Side } from '@cellwright/model';
import { signOf } from '../constraints/settings.js';
import type { Tags } from '../constraints/tags.js';
import { Agenda } from '../graph/agenda.js';
import type { TimingGraph } from '../graph/graph.js';
import type { Vertex } from '../graph/vertex.js';
import { endsPaths } from '../paths/starts.js';
import { ArrivalIndex } from './arrival.js';
import { carriesPaths } from './arrivals.js';
import type { Arrivals } from './arrivals.js';
import type { Delays } from './delays.js';

/** Carries the required times of one side of one corner backwards, into each arrival's `required`. */
export class Requireds {
  readonly agenda: Agenda;
  private readonly index = new ArrivalIndex();
  private readonly times: number[] = [];

  constructor(
    graph: TimingGraph,
    private readonly delays: Delays,
    private readonly tags: Tags,
    private readonly arrivals: Arrivals,
    private readonly side: Side,
  ) {
    this.agenda = new Agenda(graph, true);
  }

  update(): void {
    const { agenda } = this;
    agenda.drain((_, vertex) => {
      if (!vertex || !this.require(vertex)) return;
      for (const edge of vertex.into) if (!edge.cut && carriesPaths(edge)) agenda.add(edge.from.id);
    });
  }

  /** Returns whether any of the vertex's times has changed. */
  private require(vertex: Vertex): boolean {
    const { index, times } = this;
    const sign = signOf(this.side);
    const own = this.arrivals.at(vertex);
    for (let at = 0; at < own.length; at++)
      times[at] = Number.isNaN(own[at].due) ? sign * Infinity : own[at].due;
    for (const edge of own.length === 0 || endsPaths(vertex) ? [] : vertex.outOf) {
      if (!carriesPaths(edge)) continue;
      index.load(this.arrivals.at(edge.to));
      for (let at = 0; at < own.length; at++) {
        const { tag, transition } = own[at];
        for (const output of TRANSITIONS) {
          const next =
            edge.passes(transition, output) && index.find(this.tags.pass(tag, edge.to, output), output);
          const time = next ? next.required - this.delays.across(edge, transition, output, 'data') : NaN;
          if (sign * time < sign * times[at]) times[at] = time;
        }
      }
    }
    let changed = false;
    for (let at = 0; at < own.length; at++) {
      changed ||= own[at].required !== times[at];
      own[at].required = times[at];
    }
    return changed;
  }
}
