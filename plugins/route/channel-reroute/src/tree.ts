import { merged, NetGraph, spanningConnections } from '@cellwright/channels';
import type { Fabric, Maze, Route, Terminal, Window } from '@cellwright/channels';

/** How far a search looks beyond a terminal and its neighbour in the spanning tree, unless it finds no way there. */
const MARGIN = { columns: 12, channels: 1 };
/** Only for the order of the terminals: a row counts as this many columns. */
const ROW_WEIGHT = 6;

/** A Steiner tree for a net that is out of the channels: each terminal in turn takes the cheapest way to those before it. */
export function growTree(fabric: Fabric, maze: Maze, net: number, start: number): Route | undefined {
  const terminals = fabric.terminals[net];
  const nodesOf = ({ entries }: Terminal): number[] => entries.map(({ node }) => node);
  const tree = new Set(nodesOf(terminals[start]));
  let goal = maze.boxOf([...tree]);
  const parts: Route[] = [];
  for (const [terminal, neighbour] of outwards(net, terminals, start)) {
    const sources = nodesOf(terminal);
    const inTree = (node: number): boolean => tree.has(node);
    const near = widened(maze.boxOf([...sources, ...nodesOf(neighbour)]));
    const path = maze.search(net, sources, inTree, goal, near) ?? maze.search(net, sources, inTree, goal);
    if (!path) return undefined;
    parts.push(path.route);
    for (const node of [...sources, ...path.nodes]) tree.add(node);
    goal = maze.boxOf([...sources, ...path.nodes], goal);
  }
  return new NetGraph(fabric, terminals, merged(...parts)).tidied();
}

/** The terminals from the start outwards along a spanning tree, each with the one that leads to it. */
function outwards(net: number, terminals: readonly Terminal[], start: number): Map<Terminal, Terminal> {
  const neighbours = new Map(terminals.map((terminal): [Terminal, Terminal[]] => [terminal, []]));
  for (const { pair } of spanningConnections(net, terminals, ROW_WEIGHT))
    pair.forEach((terminal, end) => neighbours.get(terminal)?.push(pair[1 - end]));
  const reached = new Map([[terminals[start], terminals[start]]]);
  for (const terminal of reached.keys())
    for (const next of neighbours.get(terminal) ?? []) if (!reached.has(next)) reached.set(next, terminal);
  reached.delete(terminals[start]);
  return reached;
}

function widened({ columns, channels }: Window): Window {
  return {
    columns: [columns[0] - MARGIN.columns, columns[1] + MARGIN.columns],
    channels: [channels[0] - MARGIN.channels, channels[1] + MARGIN.channels],
  };
}
