import { checkGaps, checkPlacement, checkWires, hpwl, wiresOf } from '@cellwright/design';
import type { Design, RoutingMeasures, Violation } from '@cellwright/design';
import type { State } from './state.js';

export interface Evaluation {
  readonly legal: boolean;
  /** Unweighted, in the design's reported units. */
  readonly hpwl: number;
  readonly violations: readonly Violation[];
  /** Only of a layout that has wires. */
  readonly routing?: RoutingMeasures;
}

/** The one measurement that every result is judged by. No plugin has a say in it. */
export function evaluate(design: Design, state: State): Evaluation {
  const { placement } = state;
  const wires = wiresOf(state.artifacts);
  const routes = wires && checkWires({ design, placement, wires });
  // Gaps bind the final layout only, so that no legalizer or detailed placer needs to know of them.
  const violations = [
    ...checkPlacement(design, placement),
    ...checkGaps(design, placement),
    ...(routes?.violations ?? []),
  ];
  return {
    legal: violations.length === 0,
    hpwl: hpwl(design, placement),
    violations,
    ...(routes && { routing: routes.routing }),
  };
}
