import { gridStep } from '@cellwright/model';
import type { Design, Layer, Process, Rect, Row, Tracks } from '@cellwright/model';

/** One track at `offset` from the die's edge, and others every `step` to both sides. */
interface Family {
  readonly offset: number;
  readonly step: number;
}

/**
 * The tracks that the process gives each routing layer, or else those of its pitch in its own direction, as far
 * as a wire on them stays inside the die.
 */
export function tracksOver(die: Rect, { library, units, rows }: Design, process?: Process): Tracks[] {
  const grid = gridStep(library);
  const familiesOf = (layer: Layer, axis: 'x' | 'y'): Family[] => {
    const { name, kind, direction, pitch = 0, offset = pitch / 2 } = layer;
    const stated = process?.tracks?.[name]?.[axis];
    if (kind !== 'routing') return [];
    if (stated) return [{ offset: stated.offset * units.scale, step: stated.pitch * units.scale }];
    if (direction === (axis === 'x' ? 'horizontal' : 'vertical')) return [];
    const followsRows = axis === 'y' && layer.firstLastPitch !== undefined && pitch >= 1;
    return followsRows ? familiesOfRow(layer, rows[0], die) : [{ offset, step: pitch }];
  };
  return library.layers.flatMap((layer) =>
    (['x', 'y'] as const).flatMap((axis) =>
      familiesOf(layer, axis).flatMap((family) => {
        const half = (layer.width ?? 0) / 2;
        const step = Math.round(family.step);
        const onGrid = Math.round(family.offset / grid) * grid;
        const start = die[`${axis}0`] + onGrid + Math.ceil((half - onGrid) / step) * step;
        const count = Math.floor((die[`${axis}1`] - half - start) / step) + 1;
        return step >= 1 && count > 0 ? [{ axis, start, step, count, layers: [layer.name] }] : [];
      }),
    ),
  );
}

/** With FIRSTLASTPITCH a track runs on each rail, and those between the rails keep that distance from both. */
function familiesOfRow({ pitch = 0, firstLastPitch = 0 }: Layer, { y, height }: Row, die: Rect): Family[] {
  const offsets = [0];
  for (let offset = firstLastPitch; offset <= height - firstLastPitch; offset += pitch) offsets.push(offset);
  return offsets.map((offset) => ({ offset: y - die.y0 + offset, step: height }));
}
