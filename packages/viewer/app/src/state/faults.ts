import { boundingRect } from '@cellwright/model';
import type { Fault } from '../edit/faults.js';
import type { Pane } from './pane.js';

/** In rows: how much is shown round a fault in the metal, which is far smaller than a cell. */
const NEAR_METAL = 1;

/** In the order of the list: kind by kind. */
export function listedFaults({ verdict }: Pane): Fault[] {
  const { violations = [], faults = [] } = verdict.value ?? {};
  return violations.flatMap(({ kind }) => faults.filter((fault) => fault.kind === kind));
}

export function visitFault(pane: Pane, fault: Fault): void {
  const { cells, nets, boxes } = fault;
  const selection = { cells: cells.slice(0, 1), marks: [], net: nets.find((net) => net >= 0) };
  pane.deselect();
  pane.selection.value = selection;
  pane.visit.value = { fault, selection };
  if (boxes.length > 0) pane.lookAt(boundingRect(boxes), cells.length === 0 ? NEAR_METAL : undefined);
}

/** The place in the list of the fault that was visited last, or -1. A new verdict has new faults, so its words tell. */
export function visitedIndex({ visit }: Pane, faults: readonly Fault[]): number {
  const visited = visit.value?.fault;
  if (!visited) return -1;
  if (faults.includes(visited)) return faults.indexOf(visited);
  return faults.findIndex(({ kind, label }) => kind === visited.kind && label === visited.label);
}

export function stepThroughFaults(pane: Pane, step: 1 | -1): void {
  const faults = listedFaults(pane);
  const now = visitedIndex(pane, faults);
  const next = faults.at(now < 0 ? Math.min(step, 0) : (now + step) % faults.length);
  if (next) visitFault(pane, next);
}
