import type { Heatmap } from '@cellwright/model';
import type { Congestion } from './congestion.js';

export interface Overflow {
  readonly total: number;
  readonly max: number;
  /** By tile: the demand on its fuller edge, over the capacity. */
  readonly map: Heatmap;
}

/** Layers of one direction count together, for a detailed router moves a wire to the next one if it must. */
export function overflowOf({ stack, tiles, capacity, demand }: Congestion): Overflow {
  const values = new Float32Array(tiles.count);
  let total = 0;
  let max = 0;
  for (const horizontal of [true, false]) {
    const levels = [...stack.levels.keys()].filter((level) => stack.levels[level].horizontal === horizontal);
    for (let tile = 0; tile < tiles.count; tile++) {
      let room = 0;
      let used = 0;
      for (const level of levels) {
        room += capacity[level][tile];
        used += demand[level][tile];
      }
      const excess = Math.max(0, Math.round(used - room));
      total += excess;
      max = Math.max(max, excess);
      values[tile] = Math.max(values[tile], used / Math.max(1, room));
    }
  }
  const { die: area, columns, rows } = tiles;
  return {
    total,
    max,
    map: {
      kind: 'heatmap',
      title: 'Routing congestion',
      unit: 'share of capacity',
      area,
      columns,
      rows,
      values,
    },
  };
}
