import type { RoutingGrid } from '@cellwright/routing';

/** The wires of one net as a graph, with its nodes numbered from 0. An edge may span several steps of the grid. */
export class NetGraph {
  /** By number: the node of the grid, and how many edges meet there. */
  readonly nodes: number[] = [];
  readonly degree: number[] = [];
  /** Two numbers for each edge. */
  readonly ends: number[] = [];
  /** By number, the exclusive or of the positions in `ends` that name it: with one edge known, the other follows. */
  private readonly incident: number[] = [];
  /** An open hash table of numbers plus one. */
  private readonly table: number[];

  /** `pairs` holds two nodes for each edge. `anchors` are nodes that must stay, and get the first numbers. */
  constructor(pairs: readonly number[], anchors: readonly number[]) {
    this.table = new Array<number>(4 << (32 - Math.clz32((pairs.length >> 1) + anchors.length))).fill(0);
    for (const anchor of anchors) this.numberOf(anchor);
    this.anchorCount = this.nodes.length;
    for (let at = 0; at < pairs.length; at++) {
      const number = this.numberOf(pairs[at]);
      this.ends.push(number);
      this.degree[number]++;
      this.incident[number] ^= at;
    }
  }

  readonly anchorCount: number;

  numberOf(node: number): number {
    const { table, nodes } = this;
    const mask = table.length - 1;
    let slot = (Math.imul(node, 0x9e3779b1) >>> 8) & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask)
      if (nodes[table[slot] - 1] === node) return table[slot] - 1;
    this.degree.push(0);
    this.incident.push(0);
    table[slot] = nodes.push(node);
    return nodes.length - 1;
  }

  /** Takes away the branches that lead to no anchor. Their places in `ends` become -1. */
  prune(): void {
    const { degree, incident, ends } = this;
    for (let start = this.anchorCount; start < degree.length; start++) {
      for (let leaf = start; leaf >= this.anchorCount && degree[leaf] === 1;) {
        const at = incident[leaf];
        const next = ends[at ^ 1];
        degree[leaf] = 0;
        degree[next]--;
        incident[next] ^= at ^ 1;
        ends[at] = -1;
        ends[at ^ 1] = -1;
        leaf = next;
      }
    }
  }

  /** Visits each chain of edges between two nodes that are anchors or forks, as the nodes along it. */
  forEachBranch(visit: (nodes: readonly number[]) => void): void {
    const { degree, incident, ends, nodes } = this;
    const passes = (number: number): boolean => number >= this.anchorCount && degree[number] === 2;
    const done = new Array<boolean>(ends.length >> 1).fill(false);
    for (let start = 0; start < ends.length; start++) {
      if (ends[start] < 0 || done[start >> 1] || passes(ends[start])) continue;
      const branch = [nodes[ends[start]]];
      for (let at = start; ; at = incident[ends[at ^ 1]] ^ at ^ 1) {
        done[at >> 1] = true;
        branch.push(nodes[ends[at ^ 1]]);
        if (!passes(ends[at ^ 1])) break;
      }
      visit(branch);
    }
  }
}

/** The graph's straight runs and vias, as pairs of nodes with the lower one first. */
export function straightRuns(grid: RoutingGrid, graph: NetGraph): number[] {
  const runs: number[] = [];
  const direction = (a: number, b: number): number =>
    grid.levelOf(a) !== grid.levelOf(b) ? 0 : grid.rowOf(a) === grid.rowOf(b) ? 1 : 2;
  const rank = (node: number, along: number): number =>
    along === 0 ? grid.levelOf(node) : along === 1 ? grid.columnOf(node) : grid.rowOf(node);
  graph.forEachBranch((nodes) => {
    let from = 0;
    let along = direction(nodes[0], nodes[1]);
    for (let to = 1; to < nodes.length; to++) {
      const next = to + 1 < nodes.length ? direction(nodes[to], nodes[to + 1]) : 0;
      if (along !== 0 && next === along) continue;
      if (rank(nodes[from], along) < rank(nodes[to], along)) runs.push(nodes[from], nodes[to]);
      else runs.push(nodes[to], nodes[from]);
      from = to;
      along = next;
    }
  });
  return runs;
}

/** The nodes of a run, from its lower end. */
export function nodesOfRun(grid: RoutingGrid, from: number, to: number): number[] {
  const level = grid.levelOf(from);
  if (level !== grid.levelOf(to)) return [from, to];
  const nodes: number[] = [];
  for (let row = grid.rowOf(from); row <= grid.rowOf(to); row++)
    for (let column = grid.columnOf(from); column <= grid.columnOf(to); column++)
      nodes.push(grid.nodeAt(level, column, row));
  return nodes;
}
