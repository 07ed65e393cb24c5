import { UNCLOCKED } from '../graph/clocks.js';
import type { TimingGraph } from '../graph/index.js';
import type { Capture } from './deadlines.js';

/**
 * Marks the vertices that can bear on a slack: those that lead to a check which a path reaches. That leaves out
 * clock trees and unconstrained resets, which are the largest nets. `anyPath` counts paths without a clock too.
 */
export function bearingVertices(
  { circuit, edges, order, cut, clocked }: TimingGraph,
  captures: ReadonlyMap<number, readonly Capture[]>,
  anyPath: boolean,
): Uint8Array {
  const { from, arc, into } = edges;
  const reached = new Uint8Array(order.length).fill(Number(anyPath));
  for (const vertex of clocked.keys()) reached[vertex] = 1;
  for (const [cell, { inputDelays }] of circuit.constraints.ports)
    if (inputDelays.length > 0) for (const pin of circuit.pinsOfCell(cell)) reached[pin] = 1;
  for (const vertex of order)
    for (let at = into.start[vertex]; at < into.start[vertex + 1]; at++)
      reached[vertex] |= reached[from[into.items[at]]];

  const bears = new Uint8Array(order.length);
  for (const [vertex, own] of captures)
    if (reached[vertex] && own.some(({ edge }) => anyPath || edge !== UNCLOCKED)) bears[vertex] = 1;
  for (const vertex of order.toReversed()) {
    if (!bears[vertex]) continue;
    for (let at = into.start[vertex]; at < into.start[vertex + 1]; at++) {
      const edge = into.items[at];
      if (!cut[edge] && arc[edge]?.kind !== 'launch') bears[from[edge]] = 1;
    }
  }
  return bears;
}
