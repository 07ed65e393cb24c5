import { EARLY, LATE, RISE } from '@cellwright/model';
import type { ClockArrival, ClockSink, Side, Transition } from '@cellwright/model';
import { clockOf, transitionOf } from '../constraints/clock-edges.js';
import type { Vertex } from '../graph/vertex.js';
import type { Passes } from './passes.js';

export function clockArrivalsAt({ reach, corners }: Passes, vertex: Vertex): ClockArrival[] {
  const rising = reach.at(vertex).filter(({ transition }) => transition === RISE);
  return rising.map(({ edge }) => {
    const timesOf = (side: Side, transition: Transition): number[] =>
      corners
        .flatMap(({ clocks }) => clocks.at(vertex))
        .filter((point) => point.transition === transition && point.edge === (edge ^ transition))
        .map(({ times }) => times[side]);
    return {
      clock: clockOf(edge),
      inverted: transitionOf(edge) !== RISE,
      early: [Math.min(...timesOf(EARLY, 0)), Math.min(...timesOf(EARLY, 1))],
      late: [Math.max(...timesOf(LATE, 0)), Math.max(...timesOf(LATE, 1))],
    };
  });
}

/** The transition of the pin at which its cell launches data or, failing that, captures it. */
function triggerOf({ name, types: [type], drives }: Vertex): Transition | undefined {
  const pins = drives ? [] : [...(type?.pins.values() ?? [])];
  for (const { arcs } of pins)
    for (const { kind, from, trigger } of arcs) if (kind === 'launch' && from === name) return trigger;
  for (const { checks } of pins) for (const { clock, trigger } of checks) if (clock === name) return trigger;
  return undefined;
}

/** For each corner, the sinks with the edge of the clock that acts there. */
function sinksByCorner({
  graph,
  reach,
  corners,
}: Passes): (ClockSink & { edge: number; passes: boolean })[][] {
  const clocked = graph.circuit.all().filter((vertex) => reach.at(vertex).length > 0);
  return corners.map(({ clocks }) =>
    clocked.flatMap((vertex) => {
      const trigger = triggerOf(vertex);
      const passes = vertex.outOf.some(({ to }) => reach.at(to).length > 0);
      return clocks
        .at(vertex)
        .filter(({ transition }) => transition === trigger)
        .map(({ edge, transition, times }) => ({
          pin: vertex.pin,
          clock: clockOf(edge),
          trigger: transition,
          latency: times[LATE],
          edge,
          passes,
        }));
    }),
  );
}

export function clockSinksOf(passes: Passes): ClockSink[] {
  const corners = sinksByCorner(passes);
  return corners[0].map(({ pin, clock, trigger }, at) => ({
    pin,
    clock,
    trigger,
    latency: Math.max(...corners.map((sinks) => sinks[at].latency)),
  }));
}

/** Clock gates and dividers are left out, as they must come early for what lies behind them to be on time. */
export function skewOf(passes: Passes): number {
  let skew = 0;
  for (const sinks of sinksByCorner(passes)) {
    const ranges = new Map<number, readonly [number, number]>();
    for (const { edge, latency } of sinks.filter((sink) => !sink.passes)) {
      const [least, most] = ranges.get(edge) ?? [latency, latency];
      ranges.set(edge, [Math.min(least, latency), Math.max(most, latency)]);
    }
    for (const [least, most] of ranges.values()) skew = Math.max(skew, most - least);
  }
  return skew;
}
