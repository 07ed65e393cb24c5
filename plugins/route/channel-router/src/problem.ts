/** Where a net comes into a channel: from a pin at a column, or through one of the channel's ends. */
export interface End {
  readonly column: number;
  readonly edge: 'bottom' | 'top' | 'left' | 'right';
}

/** A channel on its own. Tracks are numbered from 1 at the bottom; level 0 and the one above the last are the pins. */
export interface ChannelProblem {
  readonly columns: number;
  /** The ends of each net, from left to right. */
  readonly nets: readonly (readonly End[])[];
  /** One for two layers, two for HVH. */
  readonly trunkLayers: 1 | 2;
}

/** The layers of a channel. Nets leave through its ends on the lower one. */
export const Plane = { Lower: 0, Branch: 1, Upper: 2 } as const;

export interface GridPoint {
  readonly column: number;
  readonly level: number;
  readonly plane: number;
}

/** The wire between two neighbouring ends of a net, as its corners. Each step changes one coordinate. */
export interface Link {
  readonly net: number;
  readonly from: End;
  readonly to: End;
  readonly path: readonly GridPoint[];
}

export interface ChannelRouting {
  readonly tracks: number;
  /** More than the problem has, if a cycle could be broken only beyond its right end. */
  readonly columns: number;
  readonly links: readonly Link[];
}

/** The most nets that pass one column. A net that goes straight across takes no track. */
export function densityOf({ columns, nets }: ChannelProblem): number {
  const change = new Int32Array(columns + 1);
  for (const ends of nets) {
    if (ends.length < 2 || isStraight(ends[0], ends[ends.length - 1])) continue;
    change[ends[0].column]++;
    change[ends[ends.length - 1].column + 1]--;
  }
  let density = 0;
  return change.reduce((most, step) => Math.max(most, (density += step)), 0);
}

export function isPin({ edge }: End): boolean {
  return edge === 'bottom' || edge === 'top';
}

export function isStraight(a: End, b: End): boolean {
  return a.column === b.column && isPin(a) && isPin(b);
}
