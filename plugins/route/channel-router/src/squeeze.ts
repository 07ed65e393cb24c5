import type { Random } from '@cellwright/kernel';
import { isPin, Plane } from './problem.js';
import type { ChannelRouting, Link } from './problem.js';
import { TrackGrid } from './track-grid.js';

export interface Effort {
  /** Sweeps of the channel that may be spent on saving one more track. */
  readonly effort: number;
  readonly random: Random;
  readonly proceed: () => Promise<boolean>;
}

/** What a contested node costs more from then on, and what the node in front of another net's pin costs. */
const [GRUDGE, DOOR] = [0.15, 1000];
/** How many times its price a node costs more for each other net that is on it. */
const CROWDING = 4;

/** The routing without its emptiest track. The links that ran on it have no path. */
export function withoutTrack({ tracks, columns, links }: ChannelRouting): ChannelRouting {
  const used = new Float64Array(tracks + 2);
  for (const { path } of links)
    path.forEach(
      ({ column, level, plane }, at) =>
        (used[level] += plane === Plane.Branch ? 0 : 1 + Math.abs(column - (path[at - 1]?.column ?? column))),
    );
  const gone = used.indexOf(Math.min(...used.subarray(1, -1)), 1);
  const lowered = ({ path, ...link }: Link): Link => {
    if (path.some(({ level }) => level === gone)) return { ...link, path: [] };
    return {
      ...link,
      path: path.map((point) => (point.level > gone ? { ...point, level: point.level - 1 } : point)),
    };
  };
  return { tracks: tracks - 1, columns, links: links.map(lowered) };
}

/**
 * Finds paths for the links that have none, by negotiation (McMurchie and Ebeling): wires may overlap, but a
 * node grows dearer each round that it is contested, and those on it are rerouted. Gives up once the searches
 * have swept the channel `effort` times over, or at the time limit.
 */
export async function negotiate(
  routing: ChannelRouting,
  trunkLayers: number,
  { effort, random, proceed }: Effort,
): Promise<ChannelRouting | undefined> {
  const { links } = routing;
  const grid = new TrackGrid(routing.columns, routing.tracks, trunkLayers);
  const wires = links.map(({ path }) => grid.nodesOf(path));
  const byNet = new Map<number, number[]>();
  links.forEach(({ net }, link) => byNet.get(net)?.push(link) ?? byNet.set(net, [link]));
  const nets = [...byNet.values()];
  for (const members of nets) {
    for (const link of members) grid.add(wires[link]);
    for (const link of members) grid.hold(wires[link], -1);
  }
  for (const end of links.flatMap(({ from, to }) => [from, to]).filter(isPin))
    grid.history[grid.doorOf(end)] = DOOR;

  const isTroubled = (link: number): boolean =>
    wires[link].length === 0 || wires[link].some((node) => grid.users[node] > 1);
  const reroute = (members: readonly number[], chosen: readonly number[]): void => {
    for (const link of members) grid.hold(wires[link], 1);
    for (const link of chosen) grid.remove(wires[link]);
    for (const link of chosen) grid.add((wires[link] = grid.search(links[link].from, links[link].to)));
    for (const link of members) grid.hold(wires[link], -1);
  };

  grid.crowding = CROWDING;
  for (let contested = true; contested;) {
    if (grid.work > effort * grid.users.length || !(await proceed())) return undefined;
    random.shuffle(nets);
    for (const members of nets) {
      const troubled = members.filter(isTroubled);
      if (troubled.length > 0) reroute(members, troubled);
    }
    contested = false;
    grid.work += grid.users.length / 8;
    for (let node = 0; node < grid.users.length; node++) {
      if (grid.users[node] < 2) continue;
      grid.history[node] += GRUDGE;
      contested = true;
    }
  }

  // The detours that old grudges caused are taken out again.
  grid.history.fill(0);
  grid.crowding = 1e9;
  for (const members of nets) {
    for (const link of members) grid.hold(wires[link], 1);
    for (const link of members) {
      grid.remove(wires[link]);
      const shorter = grid.search(links[link].from, links[link].to);
      // A search may not find the old path, as when that strays far beyond its ends.
      if (shorter.every((node) => !grid.isForeign(node))) wires[link] = shorter;
      grid.add(wires[link]);
    }
    for (const link of members) grid.hold(wires[link], -1);
  }
  return { ...routing, links: links.map((link, at) => ({ ...link, path: grid.cornersOf(wires[at]) })) };
}
