import { firstIndex } from '@cellwright/model';
import { channelGraph, topDown } from './channel-graph.js';
import type { Piece, Trunk } from './channel-graph.js';
import { Plane } from './problem.js';
import type { ChannelProblem, ChannelRouting, End, GridPoint } from './problem.js';

/** Where a trunk lies. `depth` counts tracks from the top. */
interface Seat {
  readonly depth: number;
  readonly plane: number;
}

/** Fills one track after another from the top, each of its layers with the best group of the candidates. */
export async function assignTracks(
  problem: ChannelProblem,
  proceed: () => Promise<boolean>,
): Promise<ChannelRouting> {
  const { pieces, columns } = channelGraph(problem);
  let waiting = pieces.flatMap(({ trunks }) => trunks);
  const chain = chainLengths(waiting);
  const seats = new Map<Trunk, Seat>();
  let tracks = 0;
  for (; waiting.length > 0; tracks++) {
    await proceed();
    let candidates = waiting.filter(({ above }) => above.every((upper) => seats.has(upper)));
    for (const plane of [Plane.Lower, Plane.Upper].slice(0, problem.trunkLayers)) {
      const allowed = candidates.filter(({ piece }) => plane === Plane.Lower || !leavesChannel(piece));
      const weights = weigh(allowed, localDensity(waiting, columns), chain, problem.trunkLayers === 2);
      for (const trunk of heaviestGroup(allowed, weights)) seats.set(trunk, { depth: tracks, plane });
      [waiting, candidates] = [waiting, candidates].map((trunks) =>
        trunks.filter((trunk) => !seats.has(trunk)),
      );
    }
  }
  return { tracks, columns, links: pieces.map((piece) => linkOf(piece, seats, tracks, columns)) };
}

function leavesChannel({ from, to }: Piece): boolean {
  return from.edge === 'left' || to.edge === 'right';
}

/** By trunk, the longest chain of vertical constraints that hangs from it. */
function chainLengths(trunks: readonly Trunk[]): Map<Trunk, number> {
  const chain = new Map<Trunk, number>();
  for (const trunk of topDown(trunks).reverse())
    chain.set(
      trunk,
      trunk.below.reduce((most, lower) => Math.max(most, 1 + (chain.get(lower) ?? 0)), 0),
    );
  return chain;
}

function localDensity(trunks: readonly Trunk[], columns: number): Int32Array {
  const density = new Int32Array(columns);
  let [net, counted] = [-1, -1];
  for (const { piece, left, right } of trunks) {
    // Two trunks of a net that meet at a pin count once there.
    const first = piece.net === net && left === counted ? left + 1 : left;
    for (let column = first; column <= right; column++) density[column]++;
    [net, counted] = [piece.net, right];
  }
  return density;
}

/**
 * A trunk is worth the density of the columns that it covers, above all the densest, and more the longer the chain
 * that waits for it. With three layers, the trunk over the most of the densest columns is the seed of its group.
 */
function weigh(
  trunks: readonly Trunk[],
  density: Int32Array,
  chain: ReadonlyMap<Trunk, number>,
  seeded: boolean,
): number[] {
  const most = density.reduce((a, b) => Math.max(a, b), 1);
  const peaks = trunks.map(
    ({ left, right }) => density.subarray(left, right + 1).filter((d) => d === most).length,
  );
  const weights = trunks.map((trunk, at) => {
    const covered = density.subarray(trunk.left, trunk.right + 1).reduce((sum, d) => sum + d / most, 0);
    return covered + 4 * peaks[at] + 2 * (chain.get(trunk) ?? 0) ** 2;
  });
  const seed = peaks.reduce((best, count, at) => (count > peaks[best] ? at : best), 0);
  if (seeded && peaks[seed] > 0) weights[seed] = weights.reduce((sum, weight) => sum + weight);
  return weights;
}

/** The longest path in the graph of trunks that can follow each other on a track. Those of one net may meet. */
function heaviestGroup(trunks: readonly Trunk[], weights: readonly number[]): Trunk[] {
  interface Group {
    readonly last: Trunk;
    readonly weight: number;
    readonly rest?: Group;
  }
  const heavier = (a?: Group, b?: Group): Group | undefined => ((b?.weight ?? 0) > (a?.weight ?? 0) ? b : a);
  const order = [...trunks.keys()].sort(
    (a, b) => trunks[a].right - trunks[b].right || trunks[a].left - trunks[b].left,
  );
  const bestSoFar: (Group | undefined)[] = [];
  const lastOfNet = new Map<number, Group>();
  for (const index of order) {
    const last = trunks[index];
    const clear = firstIndex(bestSoFar.length, (at) => trunks[order[at]].right >= last.left);
    const own = lastOfNet.get(last.piece.net);
    const rest = heavier(bestSoFar[clear - 1], own?.last.right === last.left ? own : undefined);
    const group = { last, weight: weights[index] + (rest?.weight ?? 0), rest };
    lastOfNet.set(last.piece.net, group);
    bestSoFar.push(heavier(bestSoFar.at(-1), group));
  }
  const chosen: Trunk[] = [];
  for (let group = bestSoFar.at(-1); group; group = group.rest) chosen.push(group.last);
  return chosen;
}

function linkOf(
  { net, from, to, trunks }: Piece,
  seats: ReadonlyMap<Trunk, Seat>,
  tracks: number,
  columns: number,
): ChannelRouting['links'][number] {
  const pin = ({ column, edge }: End): GridPoint => ({
    column,
    level: edge === 'top' ? tracks + 1 : 0,
    plane: Plane.Branch,
  });
  const corners = trunks.flatMap((trunk) => {
    const { depth, plane } = seats.get(trunk) as Seat;
    const [a, b] = trunk.columns;
    const at = (column: number, on: number): GridPoint => ({ column, level: tracks - depth, plane: on });
    return [at(a, Plane.Branch), at(a, plane), at(b, plane), at(b, Plane.Branch)];
  });
  const path = [pin(from), ...corners, pin(to)].slice(
    from.edge === 'left' ? 2 : 0,
    to.edge === 'right' ? -2 : undefined,
  );
  return { net, from, to: to.edge === 'right' ? { ...to, column: columns - 1 } : to, path };
}
