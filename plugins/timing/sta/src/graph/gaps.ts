import type { ClockNetwork } from '../paths/clock-network.js';
import type { TimingGraph } from './graph.js';

function some(names: Iterable<string>, most: number): string {
  const all = [...new Set(names)];
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}

/** The parts of a design through which no path is timed, as sentences. */
export function gapsIn({ circuit, levels }: TimingGraph): string[] {
  const { editor } = circuit;
  const unknown: string[] = [];
  const unread = new Map<string, Set<string>>();
  for (const { cell, types } of circuit.all()) {
    const master = editor.masterOf(cell)?.name;
    if (master === undefined) continue;
    if (!types[0] && editor.pinsOfCell(cell).length > 1) unknown.push(master);
    for (const what of types[0]?.unread ?? []) unread.set(what, (unread.get(what) ?? new Set()).add(master));
  }
  const gaps = [...unread].map(([what, masters]) => `The ${what} of ${some(masters, 5)} are left out.`);
  if (unknown.length > 0)
    gaps.push(`No Liberty file describes ${some(unknown, 5)}, so no path runs through those cells.`);
  const steps = levels.cuts.map(({ from, to }) => `from ${circuit.nameOf(from)} to ${circuit.nameOf(to)}`);
  if (steps.length > 0)
    gaps.push(`A combinational loop was broken by leaving out the step ${some(steps, 3)}.`);
  return gaps;
}

/** What is wrong with the clocks, as sentences. */
export function clockGaps({ circuit }: TimingGraph, clocks: ClockNetwork): string[] {
  const unclocked = circuit
    .all()
    .filter((vertex) => clocks.at(vertex).length === 0)
    .filter(({ outOf }) => outOf.some(({ passage }) => passage.kind === 'launch'))
    .map((vertex) => circuit.nameOf(vertex));
  const gaps = [...clocks.detached].map(
    (clock) =>
      `No path leads from its master to the generated clock ${circuit.constraints.clocks[clock].name}, so it has no source latency.`,
  );
  if (unclocked.length > 0 && circuit.constraints.clocks.length > 0)
    gaps.push(`No clock reaches ${some(unclocked, 3)}, so no clock constrains the paths from and to there.`);
  return gaps;
}
