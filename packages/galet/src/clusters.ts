import { CellHypergraphs, coarsen } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import { pick } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Regions, Unit } from './regions.js';

/** A cluster takes at most this share of a region. */
const LARGEST = 0.25;
/** How much more a net of negative slack binds its cells. */
const FAILING_NET = 4;

/** One level of the hierarchy. A cluster counts as in the region of its first cell. */
export class Clusters {
  readonly units: readonly Unit[];
  /** By cell: its cluster, or -1 if it cannot move. */
  readonly of: Int32Array;
  private readonly byRegion: Set<number>[] = [];
  private readonly home: number[] = [];

  /** Merges the cells of each region `depth` times over; at depth 0 each cell is a cluster. */
  constructor(
    design: Design,
    private readonly regions: Regions,
    slacks: Float64Array,
    depth: number,
    random: Random,
  ) {
    const { movable } = regions;
    let cluster: Int32Array = movable.map((_, vertex) => vertex);
    const nets = design.nets.weight.map((weight, net) => weight * (slacks[net] < 0 ? FAILING_NET : 1));
    let { graph } = new CellHypergraphs(design, { cells: regions.area, nets }).among(movable);
    for (let level = 0; level < depth; level++) {
      const label = new Int32Array(graph.vertexWeight.length);
      movable.forEach((cell, vertex) => (label[cluster[vertex]] = regions.of[cell]));
      const maxWeight = LARGEST * regions.tiling.side ** 2;
      const coarser = coarsen(graph, { maxWeight, target: label.length / 2, label }, random);
      cluster = pick(coarser.cluster, cluster);
      graph = coarser.graph;
    }
    const units = Array.from(graph.vertexWeight, (): number[] => []);
    this.of = new Int32Array(design.cells.count).fill(-1);
    movable.forEach((cell, vertex) => units[(this.of[cell] = cluster[vertex])].push(cell));
    this.units = units;
    for (const index of units.keys()) this.follow(index);
  }

  /** Takes note that the cluster may have changed its region. */
  follow(cluster: number): void {
    this.byRegion[this.home[cluster]]?.delete(cluster);
    this.home[cluster] = this.regions.of[this.units[cluster][0]];
    this.within(this.home[cluster]).add(cluster);
  }

  within(region: number): Set<number> {
    return (this.byRegion[region] ??= new Set());
  }
}
