import type { MetricInfo, Outcome, Snapshot } from '@cellwright/kernel';
import {
  CellKind,
  cellRect,
  displacement,
  followPlacement,
  isPlaced,
  netlistEditBetween,
} from '@cellwright/model';

/** What is measured of every run in the same way, whatever its plugins say. `length` is the design's unit. */
export const MEASURES = {
  hpwl: { unit: 'length', better: 'lower', description: 'HPWL' },
  area: { unit: 'length²', better: 'lower', description: 'Area' },
  displacement: { unit: 'length', better: 'lower', description: 'Mean displacement' },
  seconds: { unit: 's', better: 'lower', description: 'Time' },
} as const satisfies Record<string, MetricInfo>;

/** What the checks of the routes find, and what one evaluation finds of the timing. Not every layout has them. */
export const EVALUATED = {
  'routing.wirelength': { unit: 'length', better: 'lower', description: 'Routed wire' },
  'routing.vias': { unit: 'vias', better: 'lower', description: 'Vias' },
  'routing.tracks': { unit: 'tracks', better: 'lower', description: 'Tracks' },
  'routing.violations': { unit: 'faults', better: 'lower', description: 'Violations' },
  'routing.opens': { unit: 'nets', better: 'lower', description: 'Opens' },
  'routing.shorts': { unit: 'pairs of nets', better: 'lower', description: 'Shorts' },
  'timing.wns': { unit: 'ns', better: 'higher', description: 'Worst slack' },
  'timing.tns': { unit: 'ns', better: 'higher', description: 'Total negative slack' },
  'timing.hold': { unit: 'ns', better: 'higher', description: 'Worst hold slack' },
} as const satisfies Record<string, MetricInfo>;

/** These count what makes a layout illegal, so they have a value where the others have none. */
export const FAULT_COUNTS: readonly string[] = ['routing.violations', 'routing.opens', 'routing.shorts'];

export type Measures = Readonly<Record<keyof typeof MEASURES, number>>;

export function measure(input: Snapshot, outcome: Outcome): Measures {
  const { placement } = input.state;
  const edit = netlistEditBetween(input.design, outcome.design);
  const start = edit ? followPlacement(placement, edit) : placement;
  return {
    hpwl: outcome.hpwl,
    area: coveredArea(outcome),
    displacement: displacement(outcome.design, start, outcome.state.placement).mean,
    seconds: outcome.history.slice(input.history.length).reduce((sum, { seconds }) => sum + seconds, 0),
  };
}

/** Of the box round all cells but the ports. */
function coveredArea({ design, state: { placement } }: Snapshot): number {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let cell = 0; cell < design.cells.count; cell++) {
    if (design.cells.kind[cell] === CellKind.Port || !isPlaced(placement, cell)) continue;
    const box = cellRect(design, placement, cell);
    left = Math.min(left, box.x0);
    bottom = Math.min(bottom, box.y0);
    right = Math.max(right, box.x1);
    top = Math.max(top, box.y1);
  }
  return left > right ? 0 : ((right - left) * (top - bottom)) / design.units.scale ** 2;
}
