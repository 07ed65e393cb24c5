import type { StageContext, Timer } from '@cellwright/kernel';
import type { Design } from '@cellwright/model';
import { bestChain } from './chains.js';
import type { SearchLimits, Step } from './chains.js';
import { Clusters } from './clusters.js';
import { Gains } from './gains.js';
import type { Weights } from './gains.js';
import { Groups } from './groups.js';
import { UnitQueue } from './queue.js';
import type { Regions, Unit } from './regions.js';

/** Groups come from the paths to at most this many endpoints. */
const MAX_PATHS = 500;
/** A group takes at most this share of a region. */
const LARGEST_GROUP = 0.7;
/** Slacks by net take a pass over the design, so they are read after one kept chain for every so many cells. */
const CELLS_PER_CHAIN = 400;

export interface ImprovementOptions extends SearchLimits, Weights {
  /** The levels of clusters above the cells. */
  readonly levels: number;
  readonly groups: boolean;
  /** What a chain must promise, in region sides of wire. */
  readonly leastGain: number;
}

/** What the cells really are in: a legal layout, or the regions of a min-cut placer. */
export interface Ground {
  readonly regions: Regions;
  /** Has timed the cells where they are. */
  readonly timer: Timer;
  /**
   * Carries a chain out, in `regions` and `timer` too, and returns the cells that moved; or refuses it, and returns
   * none. `slackPrice` is the wire that a squared nanosecond is worth.
   */
  tryChain(chain: readonly Step[], slackPrice: number): readonly number[];
}

/** Algorithm 2 of the paper. */
export class Improvement {
  readonly counts = { groups: 0, chains: 0, refused: 0 };
  private readonly gains: Gains;

  constructor(
    private readonly design: Design,
    private readonly ground: Ground,
    private readonly options: ImprovementOptions,
    private readonly context: Pick<StageContext, 'random' | 'proceed'>,
  ) {
    this.gains = new Gains(design, ground.regions, ground.timer);
  }

  /** Step 2: from the largest clusters down to single cells. */
  async pass(): Promise<void> {
    const { design, gains, options, context } = this;
    for (let level = options.levels; level >= 0 && (await context.proceed()); level--) {
      gains.retime();
      gains.setPrices(options);
      await this.improve(new Clusters(design, this.ground.regions, gains.slacks, level, context.random));
    }
  }

  private async improve(clusters: Clusters): Promise<void> {
    const { ground, gains, options, counts } = this;
    const { regions } = ground;
    const least = options.leastGain * regions.tiling.side;
    const retimeEvery = Math.ceil(regions.movable.length / CELLS_PER_CHAIN);
    const queue = new UnitQueue(
      [...clusters.units, ...(options.groups ? this.formGroups(clusters) : [])],
      gains,
      least,
    );
    for (let unit; (unit = queue.take()) && (await this.context.proceed());) {
      const chain = bestChain(unit, { regions, clusters, gains }, options, least);
      if (chain.length === 0) continue;
      const moved = ground.tryChain(chain, gains.prices.slack);
      if (moved.length === 0) {
        counts.refused++;
        continue;
      }
      for (const cell of moved) clusters.follow(clusters.of[cell]);
      if (++counts.chains % retimeEvery === 0) gains.retime();
      for (const { to } of chain) for (const cluster of clusters.within(to.region)) queue.rate(cluster);
    }
  }

  private formGroups(clusters: Clusters): Unit[] {
    const { design } = this;
    const { regions, timer } = this.ground;
    const groups = new Groups(design, regions, clusters, LARGEST_GROUP * regions.tiling.side ** 2);
    const paths = timer.worstPaths(Math.min(MAX_PATHS, timer.summary().violating));
    for (const path of paths) groups.addPathGroups(path);
    for (const net of new Set(paths.flatMap(({ pins }) => pins.map((pin) => design.pins.net[pin]))))
      groups.addNetGroup(net);
    this.counts.groups += groups.units.length;
    return groups.units;
  }
}
