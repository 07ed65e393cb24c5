import { definePlugin } from '@cellwright/kernel';
import {
  CellKind,
  cellsWhere,
  copyPlacement,
  defineArtifact,
  followCells,
  isPlaced,
  PinDirection,
  PROCESS,
} from '@cellwright/model';
import { matchToSlots } from './match.js';
import { options } from './options.js';
import { sketchPlacement } from './sketch.js';
import { edgeSlots } from './slots.js';
import { targetsOf } from './targets.js';

/** The artifact that lists the ports placed here, so that a later pass may move them and no others. */
const PLACED_PORTS = defineArtifact<Int32Array>({ name: 'placed-ports', follow: followCells });

export default definePlugin({
  id: 'io-pins',
  kind: 'floorplanner',
  summary: 'Matches unplaced ports to track slots on the edge of the die, for the least wire.',
  reference: 'Least-cost assignment of ports to slots, as in the place_pins command of OpenROAD.',
  options,
  defines: [PLACED_PORTS],
  resolves: ['unplaced-ports'],
  changes: ['design', 'fixed-cells'],
  metrics: {
    ports: { unit: 'count', better: 'neither', description: 'The ports that were placed.' },
    slots: { unit: 'count', better: 'neither', description: 'The places that they could choose from.' },
  },
  async run({ design, state, options: chosen, random, proceed }) {
    const { cells } = design;
    const earlier = new Set(PLACED_PORTS.of(state));
    const ports = cellsWhere(
      design,
      (cell) => cells.kind[cell] === CellKind.Port && (earlier.has(cell) || !isPlaced(state.placement, cell)),
    );
    await proceed();
    if (ports.length === 0) return {};

    const placement = copyPlacement(state.placement);
    for (const port of ports) placement.x[port] = placement.y[port] = NaN;
    const { horizontal, vertical } = PROCESS.of(state)?.pins ?? {};
    const slots = edgeSlots(design, placement, ports.length, {
      ...chosen,
      horizontalLayer: chosen.horizontalLayer ?? horizontal,
      verticalLayer: chosen.verticalLayer ?? vertical,
    });
    const guide = await sketchPlacement(design, placement, random, proceed);
    const slotOf = await matchToSlots(targetsOf(design, guide, ports, slots), slots, proceed);

    const described = new Map(design.ports);
    ports.forEach((port, index) => {
      const { x, y, shapes } = slots[slotOf[index]];
      placement.x[port] = x - cells.width[port] / 2;
      placement.y[port] = y - cells.height[port] / 2;
      described.set(port, { direction: PinDirection.Unknown, ...described.get(port), shapes });
    });
    return {
      design: { ...design, ports: described },
      placement,
      artifacts: PLACED_PORTS.holding(ports),
      metrics: { ports: ports.length, slots: slots.length },
    };
  },
});
