import { defineArtifact } from './artifact.js';
import { checkMetal, metalViolations } from './metal/check.js';
import { isPlaced } from './placement.js';
import { ROUTES } from './routes.js';

/** Says that the wires in `design.special` are complete: the verdict then demands that they reach every supply pin. */
export const POWER_GRID = defineArtifact<{ readonly power: string; readonly ground: string }>({
  name: 'power-grid',
  measures: ['power.opens'],
  check(_, layout) {
    const { design, placement } = layout;
    const routes = ROUTES.of(layout);
    const { faults, supplyOpens } = checkMetal(layout, routes);
    const isComplete = design.cells.names.every((_name, cell) => isPlaced(placement, cell));
    // With routes, their own check reports the broken rules.
    const broken = routes || !isComplete ? [] : faults.filter(({ kind }) => kind !== 'open');
    return {
      violations: metalViolations(design, [...supplyOpens, ...broken]),
      measures: { 'power.opens': supplyOpens.length },
    };
  },
});
