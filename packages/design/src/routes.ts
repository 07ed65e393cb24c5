import { defineArtifact } from './artifact.js';
import { judgeRoutes } from './metal/check.js';
import type { NetlistEdit } from './netlist/compare.js';
import { renumberWiring } from './wiring.js';
import type { Wiring } from './wiring.js';

function followWiring(wiring: Wiring, edit: NetlistEdit): Wiring {
  return renumberWiring(wiring, edit.nets);
}

/** The wires that, with `design.fixedWiring`, join the pins of every net. */
export const ROUTES = defineArtifact<Wiring>({
  name: 'routes',
  dependsOn: ['netlist', 'placement'],
  follow: followWiring,
  measures: 'violations opens shorts wirelength vias antennas'.split(' ').map((name) => `routing.${name}`),
  check: judgeRoutes,
});

/** The last routes that there were. They outlive moves and edits, so a router can keep those that still fit. */
export const EARLIER_ROUTES = defineArtifact<Wiring>({ name: 'earlier-routes', follow: followWiring });
