import { firstTemperature, geometricCooling, incidenceOf, metropolis } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import { middleOf } from '@cellwright/model';
import type { Groups } from '@cellwright/model';
import type { ClusterGrid } from './cluster-grid.js';
import type { ClusterGraph } from './length.js';

const COOLING = 0.9;
/** The share of uphill exchanges that is accepted: at the start of level 1, its fall with each level, its least, and at the end. */
const ACCEPTANCE = { first: 0.7, fall: 0.1, least: 0.05, last: 0.002 };
const SAMPLES = 500;
/** Up to this many clusters, any two may be exchanged, and a level gets as many exchanges as one of this many. */
const FEW_CLUSTERS = 64;

/** Exchanges clusters between slots by simulated annealing. The result is never longer than the start. */
export async function annealClusters(
  grid: ClusterGrid,
  clusters: ClusterGraph,
  { moves, random, proceed }: { moves: number; random: Random; proceed: () => Promise<boolean> },
): Promise<void> {
  const assignment = new Assignment(grid, clusters, random);
  const sample = (): number => {
    const rise = assignment.propose();
    assignment.exchange();
    return rise;
  };
  const acceptance = Math.max(ACCEPTANCE.least, ACCEPTANCE.first - ACCEPTANCE.fall * (grid.level - 1));
  const [first, last] = [acceptance, ACCEPTANCE.last].map((share) =>
    firstTemperature(sample, SAMPLES, share),
  );
  const steps = last > 0 && first > last ? Math.ceil(Math.log(last / first) / Math.log(COOLING)) : 0;
  const slots = grid.clusters.length;
  const trials = moves * Math.min(slots * slots, Math.max(FEW_CLUSTERS, slots));

  let best = { change: 0, occupant: assignment.occupant.slice() };
  let change = 0;
  for (const temperature of [...geometricCooling(first, last, steps), 0]) {
    if (!(await proceed())) break;
    change += assignment.run(trials, temperature);
    if (change < best.change) best = { change, occupant: assignment.occupant.slice() };
  }
  grid.clusters = Array.from(best.occupant, (cluster) => grid.clusters[cluster]);
  grid.gather();
}

/** Which cluster is in each slot, and the length of each edge. */
class Assignment {
  readonly occupant: Int32Array;
  private readonly edgesOf: Groups;
  private readonly length: Float64Array;
  /** The edges that the last proposal measured, and their new lengths. */
  private readonly touched: Int32Array;
  private readonly proposed: Float64Array;
  private readonly visitOf: Float64Array;
  private visit = 0;
  private count = 0;
  private from = 0;
  private to = 0;

  constructor(
    private readonly grid: ClusterGrid,
    private readonly clusters: ClusterGraph,
    private readonly random: Random,
  ) {
    const { graph, x, y } = clusters;
    this.occupant = Int32Array.from(grid.clusters.keys());
    grid.rects.forEach((rect, slot) => {
      x[slot] = middleOf(rect, 0);
      y[slot] = middleOf(rect, 1);
    });
    this.edgesOf = incidenceOf(graph);
    this.length = graph.edgeWeight.map((_, edge) => this.measure(edge));
    this.touched = new Int32Array(this.length.length);
    this.proposed = new Float64Array(this.length.length);
    this.visitOf = new Float64Array(this.length.length);
  }

  /** Tries exchanges at one temperature, and returns the change in length. */
  run(trials: number, temperature: number): number {
    let change = 0;
    for (let trial = 0; trial < trials; trial++) {
      const rise = this.propose();
      if (metropolis(rise, temperature, this.random)) {
        for (let at = 0; at < this.count; at++) this.length[this.touched[at]] = this.proposed[at];
        change += rise;
      } else this.exchange();
    }
    return change;
  }

  /** Exchanges the cluster of the next slot with another, and returns what that adds to the length. */
  propose(): number {
    this.from = this.visit++ % this.occupant.length;
    this.to = this.partnerOf(this.from);
    if (this.to === this.from) return Infinity;
    this.exchange();
    this.count = 0;
    return this.remeasure(this.occupant[this.from]) + this.remeasure(this.occupant[this.to]);
  }

  /** Exchanges the clusters of the last proposal; after `propose`, that takes it back. */
  exchange(): void {
    const { occupant, from, to } = this;
    const { x, y } = this.clusters;
    const a = occupant[from];
    const b = occupant[to];
    const ax = x[a];
    const ay = y[a];
    x[a] = x[b];
    y[a] = y[b];
    x[b] = ax;
    y[b] = ay;
    occupant[from] = b;
    occupant[to] = a;
  }

  /** Among many slots, only the eight round it stand a chance. One beyond the edge gives the slot itself. */
  private partnerOf(slot: number): number {
    const { columns, rows } = this.grid;
    const slots = this.occupant.length;
    if (slots <= FEW_CLUSTERS) return (slot + 1 + this.random.int(slots - 1)) % slots;
    const direction = (5 + this.random.int(8)) % 9;
    const column = (slot % columns) + (direction % 3) - 1;
    const row = Math.floor(slot / columns) + Math.floor(direction / 3) - 1;
    return column < 0 || column >= columns || row < 0 || row >= rows ? slot : row * columns + column;
  }

  private remeasure(cluster: number): number {
    const { start, items } = this.edgesOf;
    let rise = 0;
    for (let at = start[cluster]; at < start[cluster + 1]; at++) {
      const edge = items[at];
      if (this.visitOf[edge] === this.visit) continue;
      this.visitOf[edge] = this.visit;
      this.touched[this.count] = edge;
      rise += (this.proposed[this.count++] = this.measure(edge)) - this.length[edge];
    }
    return rise;
  }

  private measure(edge: number): number {
    const { graph, x, y } = this.clusters;
    const { edgeStart, edgeVertices } = graph;
    let pin = edgeStart[edge];
    let x0 = x[edgeVertices[pin]];
    let y0 = y[edgeVertices[pin]];
    let x1 = x0;
    let y1 = y0;
    for (pin++; pin < edgeStart[edge + 1]; pin++) {
      const px = x[edgeVertices[pin]];
      const py = y[edgeVertices[pin]];
      if (px < x0) x0 = px;
      if (px > x1) x1 = px;
      if (py < y0) y0 = py;
      if (py > y1) y1 = py;
    }
    return graph.edgeWeight[edge] * (x1 - x0 + (y1 - y0));
  }
}
