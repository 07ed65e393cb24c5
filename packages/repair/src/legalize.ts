import { legalize, RowClusters } from '@cellwright/model';
import type { Legalized, RowFiller, RowProblem } from '@cellwright/model';
import type { Workbench } from './workbench.js';

/** In row heights. */
const REACH = 8;
/** How much more a cell minds being moved if it is on the worst path or on a clock's, than if it has time to spare. */
const CRITICAL = 16;
/** Slack of this many usual slews above the worst halves that. */
const NEAR = 2;

/**
 * Puts the editor's cells back on free sites, with the least weighted sum of squared moves. Cells that overlap
 * nothing stay unless they are pushed. Those on critical paths are pushed least.
 * `weights` from before the edits spare the timer an update.
 */
export async function legalizeEdits(
  bench: Workbench,
  proceed: () => Promise<unknown>,
  weights?: ReadonlyMap<number, number>,
): Promise<Legalized['failure']> {
  const { editor } = bench;
  const { design, placement: wanted } = editor.commit();
  const own = bench.all('cell');
  const filler = (problem: RowProblem): RowFiller => {
    weights ??= criticalities(bench);
    const weight = Float64Array.from(problem.cells, (cell) => weights?.get(own[cell]) ?? 1);
    const rows = new RowClusters(problem, weight);
    return {
      cost: (item, segment) =>
        (problem.segments[segment].y0 - problem.y[item]) ** 2 + rows.trial(item, segment) / weight[item],
      append: (item, segment) => rows.append(item, segment),
      finish: () => rows.finish(),
    };
  };
  const { placement, failure } = await legalize(design, wanted, { filler, reach: REACH, proceed });
  if (failure) return failure;
  const { x, y, orientation } = placement;
  own.forEach((cell, at) => {
    if (design.cells.fixed[at]) return;
    if (x[at] !== wanted.x[at] || y[at] !== wanted.y[at] || orientation[at] !== wanted.orientation[at])
      editor.updateCell(cell, { x: x[at], y: y[at], orientation: orientation[at] });
  });
  return undefined;
}

/** By cell, how much it minds being moved. */
export function criticalities(bench: Workbench): Map<number, number> {
  const { editor, timer, catalogue } = bench;
  const { wns } = timer.summary('setup');
  const weightOf = (cell: number): number => {
    const outputs = editor.pinsOfCell(cell).filter((pin) => timer.drives(pin));
    if (outputs.some((pin) => timer.clockArrivals(pin).length > 0)) return CRITICAL;
    const lead = Math.min(...outputs.map((pin) => timer.slack('setup', pin))) - wns;
    return 1 + ((CRITICAL - 1) / (1 + Math.max(0, lead) / (NEAR * catalogue.usualSlew)) || 0);
  };
  return new Map(bench.all('cell').map((cell) => [cell, weightOf(cell)]));
}
