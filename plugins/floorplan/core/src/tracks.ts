import type { Design, Process, Rect, Tracks } from '@cellwright/model';

/**
 * The tracks that the process gives each routing layer, or else those of its pitch in its own direction, as far
 * as a wire on them stays inside the die.
 */
export function tracksOver(die: Rect, { library, units }: Design, process?: Process): Tracks[] {
  const grid = Math.max(1, Math.round(library.manufacturingGrid ?? 1));
  return library.layers.flatMap(({ name, kind, direction, pitch = 0, offset = pitch / 2, width = 0 }) =>
    (['x', 'y'] as const).flatMap((axis) => {
      const stated = process?.tracks?.[name]?.[axis];
      const isAcross = direction === (axis === 'x' ? 'horizontal' : 'vertical');
      const step = Math.round(stated ? stated.pitch * units.scale : pitch);
      if (kind !== 'routing' || step < 1 || (isAcross && !stated)) return [];
      const onGrid = Math.round((stated ? stated.offset * units.scale : offset) / grid) * grid;
      const start = die[`${axis}0`] + onGrid + Math.ceil((width / 2 - onGrid) / step) * step;
      const count = Math.floor((die[`${axis}1`] - width / 2 - start) / step) + 1;
      return count > 0 ? [{ axis, start, step, count, layers: [name] }] : [];
    }),
  );
}
