import { UNCLOCKED } from '../constraints/clock-edges.js';
import type { Circuit } from '../graph/circuit.js';
import type { Vertex } from '../graph/vertex.js';
import type { Captures } from '../paths/captures.js';
import type { ClockNetwork } from '../paths/clock-network.js';

/**
 * The vertices that can bear on a slack, each after those that lead to it: those before a check which a path reaches.
 * That leaves out clock trees and unconstrained resets, which are the largest nets. `anyPath` counts paths without
 * a clock too.
 */
export function bearingVertices(
  circuit: Circuit,
  clocks: ClockNetwork,
  captures: Captures,
  anyPath: boolean,
): Vertex[] {
  const order = circuit.all().sort((a, b) => a.level - b.level);
  const reached = new Set(
    order.filter(
      (vertex) =>
        anyPath ||
        clocks.at(vertex).length > 0 ||
        circuit.constraints.ports.get(vertex.cell)?.inputDelays.length,
    ),
  );
  for (const { outOf } of reached) for (const { to } of outOf) reached.add(to);
  const bears = new Set(
    [...reached].filter((vertex) => captures.at(vertex).some(({ edge }) => anyPath || edge !== UNCLOCKED)),
  );
  for (const { into } of bears)
    for (const { from, cut, passage } of into)
      if (!cut && passage.kind !== 'launch' && passage.kind !== 'transparent') bears.add(from);
  return order.filter((vertex) => bears.has(vertex));
}
