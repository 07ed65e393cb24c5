import type { Library, Rect, Tracks } from '@cellwright/model';

/** Tracks in the direction of each routing layer that has a pitch, as far as a wire on them stays inside the die. */
export function tracksOver(die: Rect, { layers, manufacturingGrid }: Library): Tracks[] {
  const grid = Math.max(1, Math.round(manufacturingGrid ?? 1));
  return layers.flatMap(({ name, kind, direction, pitch = 0, offset = pitch / 2, width = 0 }) => {
    const step = Math.round(pitch);
    if (kind !== 'routing' || step < 1) return [];
    const onGrid = Math.round(offset / grid) * grid;
    const first = onGrid + Math.ceil((width / 2 - onGrid) / step) * step;
    return (['x', 'y'] as const)
      .filter((axis) => direction !== (axis === 'x' ? 'horizontal' : 'vertical'))
      .map((axis) => {
        const start = die[`${axis}0`] + first;
        return {
          axis,
          start,
          step,
          count: Math.floor((die[`${axis}1`] - width / 2 - start) / step) + 1,
          layers: [name],
        };
      })
      .filter(({ count }) => count > 0);
  });
}
