import { Sense } from '@cellwright/model';
import type { ClockDefinition, Transition } from '@cellwright/model';
import type { Circuit } from './circuit.js';
import type { Edges } from './edges.js';

/** The rising or the falling edge of a clock, as 2 × clock + transition. */
export type ClockEdge = number;
/** Of a path that no clock starts or ends. Only a maximum delay constrains it. */
export const UNCLOCKED: ClockEdge = -1;

export const clockEdge = (clock: number, transition: Transition): ClockEdge =>
  clock < 0 ? UNCLOCKED : 2 * clock + transition;
export const clockOf = (edge: ClockEdge): number => edge >> 1;

/**
 * Follows the clocks through wires and gates. For each vertex that they reach, it gives the clock edges that make
 * the vertex rise; the opposite edges make it fall.
 */
export function traceClocks(circuit: Circuit, { to, arc, sense, outOf }: Edges): Map<number, ClockEdge[]> {
  const reached = new Map<number, ClockEdge[]>();
  const queue: [vertex: number, edge: ClockEdge][] = [];
  const reach = (vertex: number, edge: ClockEdge): void => {
    const edges = reached.get(vertex) ?? [];
    if (edges.includes(edge)) return;
    reached.set(vertex, [...edges, edge]);
    queue.push([vertex, edge]);
  };
  circuit.constraints.clocks.forEach(({ sources }, clock) => {
    for (const source of sources) for (const pin of circuit.pinsAt(source)) reach(pin, 2 * clock);
  });
  const sources = new Set(reached.keys());
  for (const [vertex, rising] of queue) {
    for (let at = outOf.start[vertex]; at < outOf.start[vertex + 1]; at++) {
      const edge = outOf.items[at];
      if (sources.has(to[edge]) || (arc[edge]?.kind ?? 'logic') !== 'logic') continue;
      if (sense[edge] & Sense.Positive) reach(to[edge], rising);
      if (sense[edge] & Sense.Negative) reach(to[edge], rising ^ 1);
    }
  }
  return reached;
}

export function edgeTime(clocks: readonly ClockDefinition[], edge: ClockEdge): number {
  return edge === UNCLOCKED ? 0 : clocks[clockOf(edge)].waveform[edge & 1];
}

export function latencyOf(clocks: readonly ClockDefinition[], edge: ClockEdge): number {
  return edge === UNCLOCKED ? 0 : clocks[clockOf(edge)].sourceLatency + clocks[clockOf(edge)].networkLatency;
}

/** Clocks that have not met again after this many cycles are taken to have shown their worst. */
const MOST_CYCLES = 1000;
/** As a share of a cycle: edges this close are at the same time. */
const SAME_TIME = 1e-6;

/** The least time from a launching edge to the next capturing edge, over the clocks' common period. */
export function setupWindow(
  clocks: readonly ClockDefinition[],
  launch: ClockEdge,
  capture: ClockEdge,
): number {
  const [from, to] = [clocks[clockOf(launch)].period, clocks[clockOf(capture)].period];
  let least = Infinity;
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const lead = edgeTime(clocks, launch) + cycle * from - edgeTime(clocks, capture);
    least = Math.min(least, (Math.floor(lead / to + SAME_TIME) + 1) * to - lead);
    const turns = ((cycle + 1) * from) / to;
    if (Math.abs(turns - Math.round(turns)) < SAME_TIME) break;
  }
  return least;
}
