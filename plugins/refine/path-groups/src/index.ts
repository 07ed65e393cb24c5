import { definePlugin } from '@cellwright/kernel';
import { hpwl, TIMING_CONSTRAINTS } from '@cellwright/model';
import { bestChain } from './chains.js';
import { Clusters } from './clusters.js';
import { Gains } from './gains.js';
import { Groups } from './groups.js';
import { Layout } from './layout.js';
import { options } from './options.js';
import { UnitQueue } from './queue.js';
import { Regions } from './regions.js';
import type { Unit } from './regions.js';

/** Groups come from the paths to at most this many endpoints. */
const MAX_PATHS = 500;
/** A group takes at most this share of a region. */
const LARGEST_GROUP = 0.7;
/** A chain must promise this many region sides of wire. Less would be lost in finding seats. */
const LEAST_GAIN = 3;
/** Slacks by net take a pass over the design, so they are read after one kept chain for every so many cells. */
const CELLS_PER_CHAIN = 400;

export default definePlugin({
  id: 'path-groups',
  kind: 'detailed-placer',
  objective: 'squared negative slack',
  summary:
    'Mends failing paths: clusters, path groups and net groups change regions in chains that the timer checks.',
  reference:
    'Tawada and others, "Timing driven placement algorithm of the GA/CBIC layout system GALET using path grouping technique", section 3.3',
  options,
  services: ['timing-engine'],
  requires: ['rows', 'legal-placement', TIMING_CONSTRAINTS],
  metrics: {
    groups: { unit: 'groups', better: 'neither', description: 'Path and net groups that were formed.' },
    chains: { unit: 'chains', better: 'neither', description: 'Chains of moves that were kept.' },
    refused: {
      unit: 'chains',
      better: 'neither',
      description: 'Those that found no seats, or did not truly gain.',
    },
  },
  async run({ design, state, options, random, service, emit, proceed }) {
    const timer = service('timing-engine').open(design, state.artifacts);
    const layout = new Layout(design, state.placement, timer);
    const regions = new Regions(design, layout.placement, layout.cells, options.regionRows);
    const gains = new Gains(design, regions, timer);
    const least = LEAST_GAIN * regions.height;
    const retimeEvery = Math.ceil(regions.movable.length / CELLS_PER_CHAIN);
    const metrics = { groups: 0, chains: 0, refused: 0 };

    function formGroups(clusters: Clusters): Unit[] {
      const groups = new Groups(design, regions, clusters, LARGEST_GROUP * regions.width * regions.height);
      const paths = timer.worstPaths(Math.min(MAX_PATHS, timer.summary().violating));
      for (const path of paths) groups.addPathGroups(path);
      for (const net of new Set(paths.flatMap(({ pins }) => pins.map((pin) => design.pins.net[pin]))))
        groups.addNetGroup(net);
      metrics.groups += groups.units.length;
      return groups.units;
    }

    async function improve(clusters: Clusters): Promise<void> {
      const units = [...clusters.units, ...(options.groups ? formGroups(clusters) : [])];
      const queue = new UnitQueue(units, gains, least);
      for (let unit; (unit = queue.take()) && (await proceed());) {
        const chain = bestChain(unit, { regions, clusters, gains }, options, least);
        if (chain.length === 0) continue;
        const moved = layout.tryChain(chain, gains.prices.slack);
        if (moved.length === 0) {
          metrics.refused++;
          continue;
        }
        for (const cell of moved) regions.follow(cell);
        for (const cell of moved) clusters.follow(clusters.of[cell]);
        if (++metrics.chains % retimeEvery === 0) gains.retime();
        for (const { to } of chain) for (const cluster of clusters.within(to.region)) queue.rate(cluster);
      }
    }

    for (let pass = 0; pass < options.passes && timer.summary().violating > 0 && (await proceed()); pass++) {
      for (let level = options.levels; level >= 0 && (await proceed()); level--) {
        gains.retime();
        gains.setPrices(options);
        await improve(new Clusters(design, regions, gains.slacks, level, random));
      }
      const { wns, tns } = timer.summary();
      const values = { hpwl: hpwl(design, layout.placement), wns, tns };
      emit({ type: 'progress', fraction: (pass + 1) / options.passes, values });
    }
    return { placement: layout.placement, metrics };
  },
});
