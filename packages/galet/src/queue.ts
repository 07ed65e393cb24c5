import { GainBuckets } from '@cellwright/graph';
import type { Gains } from './gains.js';
import type { Unit } from './regions.js';

/** Gains span orders of magnitude, so buckets are by the logarithm of a gain over the least. */
const BUCKETS = { maxGain: 12, step: 0.1 };
/** A unit is taken no more often than this. */
const MAX_TURNS = 3;

/** Clusters and groups in buckets by their virtual gain: that of their best move if its region had room. */
export class UnitQueue {
  private readonly buckets: GainBuckets;
  private readonly turns: Uint8Array;

  /** A unit whose virtual gain is not above `least` stays out. */
  constructor(
    private readonly units: readonly Unit[],
    private readonly gains: Gains,
    private readonly least: number,
  ) {
    this.buckets = new GainBuckets({ items: units.length, ...BUCKETS });
    this.turns = new Uint8Array(units.length);
    for (const item of units.keys()) this.rate(item);
  }

  rate(item: number): void {
    if (this.turns[item] === MAX_TURNS) return;
    const gain = this.gains.bestMoves(this.units[item], 1, true).at(0)?.gain ?? 0;
    if (gain > this.least) this.buckets.set(item, Math.log(gain / this.least));
    else this.buckets.remove(item);
  }

  take(): Unit | undefined {
    const item = this.buckets.best();
    if (item < 0) return undefined;
    this.buckets.remove(item);
    this.turns[item]++;
    return this.units[item];
  }
}
