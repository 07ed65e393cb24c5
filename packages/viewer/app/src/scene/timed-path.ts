import type { Design, PathStep, TimedPath } from '@cellwright/model';

/** Where a path leaves a cell, or ends in one. */
export interface Stop {
  readonly step: PathStep;
  /** -1 if a later stage has removed it. */
  readonly cell: number;
  /** Since the stop before, in nanoseconds. */
  readonly delay: number;
}

interface Traced {
  readonly design: Design;
  readonly stops: readonly Stop[];
  readonly nets: readonly number[];
}

const known = new WeakMap<TimedPath, Traced>();

/** Finds a path's cells and nets by name, since stages after the timer may have numbered them afresh. */
export function tracedPath(design: Design, path: TimedPath): Traced {
  const found = known.get(path);
  if (found?.design === design) return found;
  const leaving = path.steps.filter(({ cell }, at) => cell !== path.steps[at + 1]?.cell);
  const stops = leaving.map((step, at) => ({
    step,
    cell: design.cells.names.indexOf(step.cell),
    delay: step.arrival - (leaving[at - 1]?.arrival ?? 0),
  }));
  const nets = [...new Set(leaving.map(({ net }) => design.nets.names.indexOf(net)))];
  const traced = { design, stops, nets };
  known.set(path, traced);
  return traced;
}
