import type { Fabric } from '@cellwright/channels';

/**
 * The nets by falling aX + bY, where X and Y are the sides of a net's box in columns. The weights a and b are
 * the shares of the tracks and of the feedthroughs that the placement needs at the least, so the nets that
 * take most of what is scarcer go first.
 */
export function netOrder({ terminals, style, rows, channels, width, feedthrough }: Fabric): number[] {
  const rowHeight = rows[0].height / style.columnPitch;
  const boxes = terminals.map((members) => {
    const extent = (values: number[]): number =>
      values.reduce((a, b) => Math.max(a, b), 0) - values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
    const levels = members.map(({ low, high }) => (low + high) / 2);
    const crossings = Math.max(0, Math.ceil(extent(levels)) + 1 - new Set(levels).size);
    return { x: extent(members.map(({ column }) => column)), y: extent(levels) * rowHeight, crossings };
  });
  // A channel without a limit is taken to be as tall as a row.
  const tracks =
    (style.kind === 'gate-array' ? style.tracks : undefined) ?? rows[0].height / style.trackPitch;
  const a = boxes.reduce((sum, { x }) => sum + x, 0) / (channels * width * tracks);
  const b =
    boxes.reduce((sum, { crossings }) => sum + crossings, 0) /
    Math.max(
      1,
      feedthrough.reduce((sum, one) => sum + one, 0),
    );
  const weights = boxes.map(({ x, y }) => a * x + b * y);
  const ties = boxes.map(({ x, y }) => (a > b ? x : y));
  return [...boxes.keys()].sort((m, n) => weights[n] - weights[m] || ties[n] - ties[m]);
}
