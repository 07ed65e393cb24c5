import { CellHypergraphs, contract, cutOf } from '@cellwright/graph';
import type { Hypergraph, Random } from '@cellwright/kernel';
import type { Axis, CellCentres } from '@cellwright/model';
import { NetDistances } from './distances.js';

/** In a cluster of no more cells, sub-clusters come apart. */
const DISSOLVE_AT = 32;
/** Pairs of poles tried besides the two boundaries, for each doubling of the cluster's size beyond four. */
const TRIES_PER_DOUBLING = 2;
/** Sweeps of evening out: this many for each sub-cluster along the cluster's side, up to a limit. */
const SWEEPS = { perSide: 3, most: 90 };

/** Splits clusters by net distance. */
export class Splitter {
  private readonly graphs: CellHypergraphs;

  constructor(
    private readonly centres: CellCentres,
    private readonly subCluster: Int32Array,
    private readonly random: Random,
  ) {
    this.graphs = new CellHypergraphs(centres.design, { cells: centres.area });
  }

  /**
   * Each half gathers round a pole: first the boundary sub-clusters whose nets pull to its side, then, since those may
   * be few or none, two sub-clusters far apart. The split that leaves the shortest nets is kept.
   */
  split(cells: Int32Array, axis: Axis, sides: [number, number]): [Int32Array, Int32Array] {
    const { unitOf, units } = this.unitsOf(cells);
    const graph = contract(
      this.graphs.across(cells, sides, this.centres.pinAt[axis]).graph,
      unitOf,
      units + 2,
    );
    const distances = new NetDistances(graph, units);
    let best = { part: new Int32Array(0), cut: Infinity };
    const tryPoles = (low: number, high: number): void => {
      const place = between(distances.from([low]).distance, distances.from([high]).distance);
      // Evening out starts from the way round that suits the outside nets.
      const [part, mirrored] = [1, -1].map((sign) => halveBy(graph, place, sign));
      if (cutOf(graph, mirrored) < cutOf(graph, part)) place.forEach((at, unit) => (place[unit] = -at));
      evenOut(graph, place, Math.min(SWEEPS.most, SWEEPS.perSide * Math.sqrt(units)));
      const evened = halveBy(graph, place, 1);
      const cut = cutOf(graph, evened);
      if (cut < best.cut) best = { part: evened, cut };
    };
    tryPoles(units, units + 1);
    for (let tries = TRIES_PER_DOUBLING * Math.log2(units / 4); tries > 0; tries--) {
      const pole = this.random.int(units);
      tryPoles(pole, distances.from([pole]).farthest);
    }
    const on = (side: number): Int32Array => cells.filter((_, vertex) => best.part[unitOf[vertex]] === side);
    return [on(0), on(1)];
  }

  /** Numbers the sub-clusters, or the cells of a small cluster. The two terminals come after them. */
  private unitsOf(cells: Int32Array): { unitOf: Int32Array; units: number } {
    const numbers = new Map<number, number>();
    const unitOf = new Int32Array(cells.length + 2);
    cells.forEach((cell, vertex) => {
      const key = cells.length > DISSOLVE_AT ? this.subCluster[cell] : cell;
      numbers.set(key, (unitOf[vertex] = numbers.get(key) ?? numbers.size));
    });
    unitOf.set([numbers.size, numbers.size + 1], cells.length);
    return { unitOf, units: numbers.size };
  }
}

/** From -1, near the low pole, to 1, near the high one. A pole out of reach is as far as anything is from the other. */
function between(fromLow: Int32Array, fromHigh: Int32Array): Float64Array {
  const [lowReach, highReach] = [fromLow, fromHigh].map((all) =>
    all.reduce((most, steps) => Math.max(most, steps), 1),
  );
  return Float64Array.from(fromLow, (low, unit) => {
    const high = fromHigh[unit];
    if (low < 0) return high < 0 ? 0 : 1 - (2 * high) / highReach;
    return high < 0 ? (2 * low) / lowReach - 1 : (low - high) / Math.max(1, low + high);
  });
}

/** The length of Equation 1 supposes that sub-clusters lie evenly along each path. This draws each to the middle of its nets. */
function evenOut(
  { edgeWeight, edgeStart, edgeVertices }: Hypergraph,
  place: Float64Array,
  sweeps: number,
): void {
  const units = place.length - 2;
  const [sum, weight] = [new Float64Array(place.length), new Float64Array(place.length)];
  place.set([-1, 1], units);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    sum.fill(0);
    weight.fill(0);
    for (let edge = 0; edge < edgeWeight.length; edge++) {
      const size = edgeStart[edge + 1] - edgeStart[edge];
      let middle = 0;
      for (let pin = edgeStart[edge]; pin < edgeStart[edge + 1]; pin++)
        middle += place[edgeVertices[pin]] / size;
      for (let pin = edgeStart[edge]; pin < edgeStart[edge + 1]; pin++) {
        sum[edgeVertices[pin]] += (edgeWeight[edge] * middle) / (size - 1);
        weight[edgeVertices[pin]] += edgeWeight[edge] / (size - 1);
      }
    }
    for (let unit = 0; unit < units; unit++) if (weight[unit] > 0) place[unit] = sum[unit] / weight[unit];
  }
}

/** Half of the area on each side, in the order of `sign` × `place`. */
function halveBy({ vertexWeight }: Hypergraph, place: Float64Array, sign: number): Int32Array<ArrayBuffer> {
  const units = place.length - 2;
  const order = new Int32Array(units).map((_, unit) => unit).sort((a, b) => sign * (place[a] - place[b]));
  const part = new Int32Array(place.length).fill(1);
  let room = vertexWeight.reduce((total, weight) => total + weight, 0) / 2;
  for (const unit of order) {
    if (vertexWeight[unit] > 2 * room || (vertexWeight[unit] === 2 * room && place[unit] * sign > 0)) break;
    room -= vertexWeight[unit];
    part[unit] = 0;
  }
  part[units] = 0;
  return part;
}
