import { contract, HypergraphBuilder, LARGEST_PARTITIONED_NET } from '@cellwright/graph';
import type { Hypergraph } from '@cellwright/kernel';
import { netDegree } from '@cellwright/model';
import type { CellCentres } from '@cellwright/model';
import type { ClusterGrid } from './cluster-grid.js';
import { NetDistances } from './distances.js';

/** Equation 1 counts no pin as deeper than this. */
const DEEPEST = 2;

/** Equation 1: what a net's half-perimeter is divided by, given its pins' net distances from their clusters' centres. */
export function divisor(depths: readonly number[]): number {
  const total = depths.reduce((sum, depth) => sum + (depth < 0 ? DEEPEST : Math.min(DEEPEST, depth)), 0);
  return Math.max(1, (2 * total) / depths.length);
}

/** The clusters, by slot, and after them the fixed pins, which are at `x` and `y`. */
export interface ClusterGraph {
  readonly graph: Hypergraph;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Weighs the nets between clusters by how far their pins are from the clusters' centres. */
export class NetDistanceLength {
  private readonly nets: number[];
  private readonly builder = new HypergraphBuilder();

  constructor(
    private readonly centres: CellCentres,
    private readonly subCluster: Int32Array,
  ) {
    const { design } = centres;
    this.nets = [...design.nets.weight.keys()].filter(
      (net) => netDegree(design, net) <= LARGEST_PARTITIONED_NET,
    );
  }

  graphOf({ clusters }: ClusterGrid): ClusterGraph {
    const { design, pinAt } = this.centres;
    const { cells, nets, pins } = design;
    const slotOf = new Int32Array(cells.count).fill(-1);
    clusters.forEach((members, slot) => members.forEach((cell) => (slotOf[cell] = slot)));
    const depth = this.depths(clusters, slotOf);
    const [x, y] = [0, 1].map(() => new Array<number>(clusters.length).fill(0));
    for (const net of this.nets) {
      const [members, depths]: number[][] = [[], []];
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
        const cell = pins.cell[pin];
        if (Number.isNaN(pinAt[0](pin) + pinAt[1](pin))) continue;
        members.push(slotOf[cell] < 0 ? x.length : slotOf[cell]);
        depths.push(slotOf[cell] < 0 ? 0 : depth[cell]);
        if (slotOf[cell] >= 0) continue;
        x.push(pinAt[0](pin));
        y.push(pinAt[1](pin));
      }
      this.builder.addEdge(members, nets.weight[net] / divisor(depths));
    }
    const same = Int32Array.from(x.keys());
    const graph = contract(this.builder.build(new Float64Array(x.length)), same, x.length);
    return { graph, x: Float64Array.from(x), y: Float64Array.from(y) };
  }

  /**
   * By cell: the net distance from the centre of its cluster, or -1 without a path. Boundary sub-clusters have a net to
   * another cluster, and the centre is the one farthest from them all.
   */
  private depths(clusters: readonly Int32Array[], slotOf: Int32Array): Int32Array {
    const { nets, pins } = this.centres.design;
    const { subCluster, builder } = this;
    const unitOf = subCluster.map((first, cell) => (slotOf[first] === slotOf[cell] ? first : cell));
    const boundary = new Set<number>();
    for (const net of this.nets) {
      const bySlot = new Map<number, number[]>();
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
        const cell = pins.cell[pin];
        if (!bySlot.get(slotOf[cell])?.push(unitOf[cell])) bySlot.set(slotOf[cell], [unitOf[cell]]);
      }
      for (const units of bySlot.values()) {
        builder.addEdge(units, 1);
        if (bySlot.size > 1) for (const unit of units) boundary.add(unit);
      }
    }
    const inside = new NetDistances(builder.build(new Float64Array(slotOf.length)));
    const { start } = inside.edgesOf;
    const fromBoundary = inside.from([...boundary]).distance;
    const moreCentral = (a: number, b: number): number =>
      (fromBoundary[b] - fromBoundary[a] || start[b + 1] - start[b] - (start[a + 1] - start[a])) > 0 ? b : a;
    const middles = clusters
      .filter((cells) => cells.length > 0)
      .map((cells) => cells.map((cell) => unitOf[cell]).reduce(moreCentral));
    const { distance } = inside.from(middles);
    return unitOf.map((unit) => distance[unit]);
  }
}
