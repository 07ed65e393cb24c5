import { definePlugin, packingDensity, z } from '@cellwright/kernel';
import { CellCentres } from '@cellwright/model';
import { annealClusters } from './annealing.js';
import { centredClusters } from './centred-clusters.js';
import { ClusterGrid } from './cluster-grid.js';
import { NetDistanceLength } from './length.js';
import { Splitter } from './splitter.js';
import { subClusters } from './sub-clusters.js';

/** Re-clustering makes 2⁷ clusters: the paper asks for 100 to 200. */
const RECLUSTER_LEVEL = 7;

export default definePlugin({
  id: 'net-distance',
  kind: 'global-placer',
  summary: 'Places clusters of cells by annealing on their net-distance length.',
  reference:
    'Kubota, Wakabayashi, Koide and Tsuji, A Hierarchical Standard-Cell Placement Method Based on Wire Length-Driven Clustering.',
  unsupported: ['movable-macros', 'fences'],
  options: z.object({
    subClusters: z
      .number()
      .min(0.5)
      .max(1)
      .default(0.7)
      .meta({ description: 'How many sub-clusters to make of the cells.', unit: 'per cell' }),
    firstLevel: z.int().min(0).max(RECLUSTER_LEVEL).default(1).meta({
      description:
        'Placement begins with 2 to this power clusters, grown round centres. At 0 it begins by splitting the whole design.',
      unit: 'levels',
    }),
    moves: z
      .int()
      .min(0)
      .default(20)
      .meta({ description: 'Exchanges tried at each temperature.', unit: 'per cluster' }),
    leafCells: z
      .number()
      .min(1)
      .default(1)
      .meta({ description: 'Splitting stops before the mean cluster has fewer.', unit: 'cells' }),
    reclusterings: z.int().min(0).default(1).meta({
      description: 'How often to cluster the cells afresh by their places, and place them again.',
      unit: 'rounds',
    }),
    density: packingDensity(0.97),
  }),
  metrics: { clusters: { unit: 'clusters', better: 'neither', description: 'Clusters at the last level.' } },
  async run({ design, state, options, random, emit, proceed }) {
    const centres = new CellCentres(design, state.placement);
    const area = centres.areaFilledTo(options.density);
    const subCluster = subClusters(centres, options.subClusters);
    const splitter = new Splitter(centres, subCluster, random);
    const length = new NetDistanceLength(centres, subCluster);
    const levels = Math.floor(Math.log2(centres.movable.length / options.leafCells));
    const rounds = 1 + (levels > RECLUSTER_LEVEL ? options.reclusterings : 0);

    let clusters = 1;
    for (let round = 0; round < rounds && (round === 0 || (await proceed())); round++) {
      const grid = new ClusterGrid(centres, area);
      const anneal = (): Promise<void> =>
        annealClusters(grid, length.graphOf(grid), { moves: options.moves, random, proceed });
      const firstLevel = round > 0 ? RECLUSTER_LEVEL : Math.min(options.firstLevel, levels);
      while (grid.level < firstLevel) grid.splitByPlace();
      if (round === 0 && grid.level > 0)
        grid.clusters = centredClusters(centres, subCluster, grid.rects.length, random);
      grid.gather();
      if (grid.level > 0) await anneal();
      while ((await proceed()) && grid.level < levels) {
        grid.split((cells, axis, sides) => splitter.split(cells, axis, sides));
        await anneal();
        emit(centres.progress((round + grid.level / levels) / rounds));
      }
      grid.clusters.forEach((cells, slot) => centres.settle(cells, grid.rects[slot]));
      // Clusters of a few cells differ much in area, and their slots do not.
      centres.spread(centres.movable, area);
      clusters = grid.clusters.length;
    }
    return { placement: centres.toPlacement(), metrics: { clusters } };
  },
});
