import { defineKind, definePlugin } from '@cellwright/kernel';
import type { StageResult } from '@cellwright/kernel';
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
import { placePlanned } from './planned.js';
import { sketchPlacement } from './sketch.js';
import { edgeSlots } from './slots.js';
import { targetsOf } from './targets.js';

/** The artifact that lists the ports placed here, so that a later pass may move them and no others. */
const PLACED_PORTS = defineArtifact<Int32Array>({ name: 'placed-ports', follow: followCells });

export default definePlugin({
  id: 'io-pins',
  kind: defineKind({ name: 'pin-placer', moves: true }),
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
  async run({ design: given, state, options: stated, random, proceed }): Promise<StageResult> {
    const { cells } = given;
    const earlier = new Set(PLACED_PORTS.of(state));
    const free = cellsWhere(
      given,
      (cell) => cells.kind[cell] === CellKind.Port && (earlier.has(cell) || !isPlaced(state.placement, cell)),
    );
    await proceed();
    if (free.length === 0) return {};

    const layers = PROCESS.of(state)?.pins;
    const chosen = {
      ...stated,
      horizontalLayer: stated.horizontalLayer ?? layers?.horizontal,
      verticalLayer: stated.verticalLayer ?? layers?.vertical,
    };
    const cleared = copyPlacement(state.placement);
    for (const port of free) cleared.x[port] = cleared.y[port] = NaN;
    const {
      design,
      placement,
      rest: ports,
    } = placePlanned({ design: given, placement: cleared }, free, chosen);
    if (ports.length === 0) return { design, placement, metrics: { ports: free.length } };
    const slots = edgeSlots(design, placement, ports.length, chosen);
    const guide = await sketchPlacement(design, placement, random, proceed);
    const slotOf = await matchToSlots(targetsOf(design, guide, ports, slots), slots, proceed);

    const described = new Map(design.ports);
    ports.forEach((port, index) => {
      const { x, y, shapes } = slots[slotOf[index]];
      placement.x[port] = x - cells.width[port] / 2;
      placement.y[port] = y - cells.height[port] / 2;
      described.set(port, { direction: described.get(port)?.direction ?? PinDirection.Unknown, shapes });
    });
    return {
      design: { ...design, ports: described },
      placement,
      artifacts: PLACED_PORTS.holding(ports),
      metrics: { ports: free.length, slots: slots.length },
    };
  },
});
