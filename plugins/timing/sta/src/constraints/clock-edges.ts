import type { ClockDefinition, Transition } from '@cellwright/model';

/** The rising or the falling edge of a clock, as 2 × clock + transition. */
export type ClockEdge = number;
/** Of a path that no clock starts or ends. Only a minimum or maximum delay constrains it. */
export const UNCLOCKED: ClockEdge = -1;

export const clockEdge = (clock: number, transition: Transition): ClockEdge =>
  clock < 0 ? UNCLOCKED : 2 * clock + transition;
export const clockOf = (edge: ClockEdge): number => edge >> 1;
export const transitionOf = (edge: ClockEdge): Transition => (edge & 1) as Transition;

export function edgeTime(clocks: readonly ClockDefinition[], edge: ClockEdge): number {
  return edge === UNCLOCKED ? 0 : clocks[clockOf(edge)].waveform[edge & 1];
}

/** From the edge to the clock's next one. */
export function pulseWidth(clocks: readonly ClockDefinition[], edge: ClockEdge): number {
  const width = edgeTime(clocks, edge ^ 1) - edgeTime(clocks, edge);
  return width > 0 ? width : width + clocks[clockOf(edge)].period;
}

/** Clocks that have not met again after this many cycles are taken to have shown their worst. */
const MOST_CYCLES = 1000;
/** As a share of a cycle: edges this close are at the same time. */
const SAME_TIME = 1e-6;

/** Times from a launching edge. */
export interface Window {
  /** To the next capturing edge, at its closest over the clocks' common period. */
  readonly setup: number;
  /** To the last one that is not after it, at its closest. This is never above zero. */
  readonly hold: number;
}

export function windowBetween(
  clocks: readonly ClockDefinition[],
  launch: ClockEdge,
  capture: ClockEdge,
): Window {
  const from = clocks[clockOf(launch)].period;
  const to = clocks[clockOf(capture)].period;
  let setup = Infinity;
  let hold = -Infinity;
  for (let cycle = 0; cycle < Math.max(MOST_CYCLES, Math.min(to / from, MOST_CYCLES ** 2)); cycle++) {
    const lead = edgeTime(clocks, launch) + cycle * from - edgeTime(clocks, capture);
    const passed = Math.floor(lead / to + SAME_TIME);
    setup = Math.min(setup, (passed + 1) * to - lead);
    hold = Math.max(hold, passed * to - lead);
    const turns = ((cycle + 1) * from) / to;
    if (turns > 0.5 && Math.abs(turns - Math.round(turns)) < SAME_TIME) break;
  }
  return { setup, hold };
}
