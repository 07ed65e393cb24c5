import { defineArtifact } from './artifact.js';
import type { ArtifactDefinition, ArtifactSchema } from './artifact.js';
import { CELL_ORDER } from './cell-order.js';
import { INPUT_NETLIST } from './logic/equivalence.js';
import { LAYOUT_STYLE } from './layout-style.js';
import { NET_LIMITS } from './net-limits.js';
import type { NetLimits } from './net-limits.js';
import { followCells, followNetColumn } from './netlist/follow.js';
import { POWER_GRID } from './power-grid.js';
import { PROCESS } from './process.js';
import { EARLIER_ROUTES, ROUTES } from './routes.js';
import { CONSTRAINTS } from './timing/follow.js';
import { PARASITICS, WIRE_FIGURES } from './timing/parasitics.js';
import { PROPAGATED_CLOCKS } from './timing/sign-off.js';
import { checkWires } from './wire-check.js';
import { WIRES } from './wires.js';
import type { Wires } from './wires.js';

const LAYOUT = ['netlist', 'placement'];

const WIRES_SCHEMA: ArtifactSchema<Wires> = {
  safeParse(value) {
    const lists = ['layers', 'cuts', 'segments', 'vias', 'channels'] as const;
    const missing = lists.find((name) => !Array.isArray((value as Wires | null)?.[name]));
    if (!missing) return { success: true, data: value as Wires };
    return { success: false, error: { issues: [{ path: [], message: `it lacks the list "${missing}"` }] } };
  },
};

const CHANNEL_WIRES = defineArtifact<Wires>({
  name: WIRES,
  schema: WIRES_SCHEMA,
  dependsOn: LAYOUT,
  measures: 'violations opens shorts spacing overCapacity tracks wirelength vias'
    .split(' ')
    .map((name) => `routing.${name}`),
  check(wires, { design, placement }) {
    const { violations, routing } = checkWires({ design, placement, wires });
    const faults = violations.reduce((sum, { count }) => sum + count, 0);
    const measures = Object.entries({ ...routing, violations: faults });
    return {
      violations,
      measures: Object.fromEntries(measures.map(([name, value]) => [`routing.${name}`, value])),
    };
  },
});

/** The artifacts whose names mean the same in every run, whichever plugin makes them. */
export const STANDARD_ARTIFACTS: readonly ArtifactDefinition[] = [
  ROUTES,
  EARLIER_ROUTES,
  PROCESS,
  POWER_GRID,
  CHANNEL_WIRES,
  defineArtifact({ name: 'global-routes', dependsOn: LAYOUT }),
  defineArtifact({ name: 'grid-routes', dependsOn: LAYOUT }),
  INPUT_NETLIST,
  PARASITICS,
  CONSTRAINTS,
  WIRE_FIGURES,
  PROPAGATED_CLOCKS,
  defineArtifact({ name: LAYOUT_STYLE }),
  defineArtifact<Int32Array>({ name: CELL_ORDER, follow: followCells }),
  defineArtifact<NetLimits>({
    name: NET_LIMITS,
    follow: (limits, edit) => followNetColumn(limits, edit, () => Infinity),
  }),
];
