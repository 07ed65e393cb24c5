import type { Design, Lanes } from '@cellwright/model';

/** The rows that each net spans and has no movable cell in. */
export function countFeedthroughs({ cells, nets, pins }: Design, lanes: Lanes): number {
  let count = 0;
  for (let net = 0; net < nets.count; net++) {
    const rows = new Set<number>();
    for (const cell of pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1]))
      if (!cells.fixed[cell]) rows.add(lanes.nearest(lanes.placement.y[cell]));
    if (rows.size > 1) count += Math.max(...rows) - Math.min(...rows) + 1 - rows.size;
  }
  return count;
}
