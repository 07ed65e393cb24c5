import type { Circuit } from './circuit.js';
import { traceClocks } from './clocks.js';
import type { ClockEdge } from './clocks.js';
import { Constants } from './constants.js';
import { findEdges } from './edges.js';
import type { Edges } from './edges.js';
import { loopWarnings, orderVertices } from './order.js';
import type { Ordering } from './order.js';

/** The pins of a design and the ways between them, without loops. */
export interface TimingGraph extends Ordering {
  readonly circuit: Circuit;
  readonly constants: Constants;
  readonly edges: Edges;
  /** For each vertex of a clock network, the clock edges that make it rise. */
  readonly clocked: ReadonlyMap<number, readonly ClockEdge[]>;
  readonly warnings: readonly string[];
}

export function buildGraph(circuit: Circuit): TimingGraph {
  const constants = new Constants(circuit);
  const edges = findEdges(circuit, constants);
  const { order, cut } = orderVertices(circuit, edges);
  const warnings = [...circuit.warnings, ...loopWarnings(circuit, edges, cut)];
  return { circuit, constants, edges, order, cut, clocked: traceClocks(circuit, edges), warnings };
}
