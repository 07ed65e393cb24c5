import { RectilinearTree } from '@cellwright/graph';
import { boxAround, clamp } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import type { Sink } from './tree.js';

/** The shape of a tree without its repeaters. One may go at any node, and along any edge. */
export interface Fork extends Point {
  readonly sink?: Sink;
  readonly children: readonly Fork[];
}

/** With more than twice this many sinks, a balanced tree is tried beside the shortest one. */
const FEW = 6;
/** With more than this, the shortest tree is too deep to be of use. */
const MANY = 300;

/**
 * Shapes worth trying. The sinks are split by polarity, and perhaps into the urgent and the rest, so that one
 * repeater can hide the load of the rest. `urgency` is the price of delay at a sink, and
 * below `worthSplitting` in all, delay is too cheap for that.
 */
export function topologies(
  root: Point,
  sinks: readonly Sink[],
  urgency: (sink: Sink) => number,
  worthSplitting: number,
): Fork[] {
  const ranked = sinks.toSorted((a, b) => urgency(b) - urgency(a));
  const total = ranked.reduce((sum, sink) => sum + urgency(sink), 0);
  const cuts = new Set([ranked.length]);
  for (const share of [0.7, 0.97]) {
    let sum = 0;
    const count = 1 + ranked.findIndex((sink) => (sum += urgency(sink)) >= share * total);
    if (total > worthSplitting && count > 0 && (count <= 0.7 * ranked.length || ranked.length <= FEW))
      cuts.add(count);
  }
  const builders = [
    ...(sinks.length <= MANY ? [shortest] : []),
    ...(sinks.length > 2 * FEW ? [balanced] : []),
  ];
  return builders.flatMap((build) =>
    [...cuts].map((cut) => {
      const parts = [ranked.slice(0, cut), ranked.slice(cut)].map((part) =>
        [false, true]
          .map((inverted) => part.filter((sink) => sink.inverted === inverted))
          .filter((group) => group.length > 0)
          .map((group) => build(root, group)),
      );
      const at = { x: root.x, y: root.y };
      return {
        ...at,
        children: parts.filter((part) => part.length > 0).map((children) => ({ ...at, children })),
      };
    }),
  );
}

const steiner = new RectilinearTree();

function shortest(root: Point, sinks: readonly Sink[]): Fork {
  const points = [root, ...sinks];
  steiner.steiner(
    points.map(({ x }) => x),
    points.map(({ y }) => y),
    points.length,
  );
  const forks = Array.from({ length: steiner.nodeCount }, (_, node) => ({
    x: steiner.x[node],
    y: steiner.y[node],
    sink: sinks[node - 1] as Sink | undefined,
    children: [] as Fork[],
  }));
  for (let node = 1; node < forks.length; node++) forks[steiner.parent[node]].children.push(forks[node]);
  return forks[0];
}

/** Halves the sinks across the longer side of their box, down to groups that get a shortest tree. */
function balanced(from: Point, sinks: readonly Sink[]): Fork {
  if (sinks.length <= FEW) return shortest(from, sinks);
  const { x0, y0, x1, y1 } = boxAround(sinks);
  const axis = x1 - x0 > y1 - y0 ? 'x' : 'y';
  const inner = (low: number, high: number, near: number): number =>
    clamp(near, low + (high - low) / 3, high - (high - low) / 3);
  const hub = { x: inner(x0, x1, from.x), y: inner(y0, y1, from.y) };
  const sorted = sinks.toSorted((a, b) => a[axis] - b[axis]);
  const halves = [sorted.slice(0, sinks.length >> 1), sorted.slice(sinks.length >> 1)];
  return {
    x: from.x,
    y: from.y,
    children: [{ ...hub, children: halves.map((half) => balanced(hub, half)) }],
  };
}
