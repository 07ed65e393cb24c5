// What takes tracks on a real process, beside the global wires and the macros.
import type { Capacity, Grid, Stack } from '@cellwright/gcells';
import { forEachWiringShape } from '@cellwright/model';
import type { Design, Shape } from '@cellwright/model';

/**
 * The length of track that a pin takes each way, in pitches of the lowest layer that runs that way: its vias, their
 * landings, and the wires that stay inside its tile. It is fitted to where `detailed-router` stops closing.
 */
const PIN_PITCHES = 2;

/** The design with its power metal and fixed wires as obstructions, each grown to the tracks that it closes. */
export function withDrawnMetal(design: Design): Design {
  const { library } = design;
  const shapes: Shape[] = [];
  for (const wiring of [design.special?.wiring, design.fixedWiring]) {
    if (!wiring) continue;
    forEachWiringShape(library, wiring, (_, layer, { x0, y0, x1, y1 }) => {
      const { name, kind, width = 0, spacing = width } = library.layers[layer];
      const room = spacing + width / 2;
      if (kind === 'routing')
        shapes.push({ layer: name, x0: x0 - room, y0: y0 - room, x1: x1 + room, y1: y1 + room });
    });
  }
  return { ...design, obstructions: [...(design.obstructions ?? []), ...shapes] };
}

/** Each edge gives up the tracks that half of the pins of its two tiles take. */
export function lessPins(
  { total, byLayer }: Capacity,
  grid: Grid,
  stack: Stack,
  tileOfPin: Int32Array,
): Capacity {
  const pins = new Int32Array(grid.tiles);
  for (const tile of tileOfPin) if (tile >= 0) pins[tile]++;
  const pitches = [0, 1].map((axis) => stack.layers.find((layer) => layer.axis === axis)?.pitch ?? 0);
  const left = total.map((tracks, edge) => {
    if (tracks === 0) return 0;
    const near = (pins[edge >> 1] + pins[grid.endOf(edge)]) / 2;
    return Math.max(0, Math.round(tracks - (near * PIN_PITCHES * pitches[edge & 1]) / grid.lengthOf(edge)));
  });
  return { total: left, byLayer };
}
