import { assignTracks } from './assign-tracks.js';
import { densityOf } from './problem.js';
import type { ChannelProblem, ChannelRouting } from './problem.js';
import { negotiate, withoutTrack } from './squeeze.js';
import type { Effort } from './squeeze.js';

/** Routes a channel in as few tracks as it can. Nets that do not fit into `capacity` are left out. */
export async function routeChannel(
  problem: ChannelProblem,
  capacity: number,
  { effort, random, proceed }: Effort,
): Promise<ChannelRouting> {
  let routing = await assignTracks(problem, proceed);
  const exits = (edge: string): number =>
    problem.nets.filter((ends) => ends.some((end) => end.edge === edge)).length;
  const bound = Math.max(
    1,
    Math.ceil(densityOf(problem) / problem.trunkLayers),
    exits('left'),
    exits('right'),
  );
  while ((await proceed()) && effort > 0 && routing.tracks > bound) {
    // A track that stands between a gate array and completion is worth more patience.
    const patience = routing.tracks > capacity && bound <= capacity ? 8 : 1;
    const fewer = await negotiate(withoutTrack(routing), problem.trunkLayers, {
      effort: patience * effort,
      random,
      proceed,
    });
    if (!fewer) break;
    routing = fewer;
  }
  return routing.tracks > capacity
    ? cutDown(routing, problem, capacity, { effort, random, proceed })
    : routing;
}

/** Removes the tracks that are too many with the nets on them, then takes back each of those that still fits. */
async function cutDown(
  full: ChannelRouting,
  problem: ChannelProblem,
  capacity: number,
  { effort, random, proceed }: Effort,
): Promise<ChannelRouting> {
  let routing = full;
  while (routing.tracks > capacity) routing = withoutTrack(routing);
  const { links } = routing;
  const lost = new Set(links.filter(({ path }) => path.length === 0).map(({ net }) => net));
  routing = { ...routing, links: links.filter(({ net }) => !lost.has(net)) };
  const length = (net: number): number =>
    problem.nets[net][problem.nets[net].length - 1].column - problem.nets[net][0].column;
  for (const net of [...lost].sort((a, b) => length(a) - length(b))) {
    const nets = problem.nets.filter((_, other) => other === net || !lost.has(other));
    if (densityOf({ ...problem, nets }) > capacity * problem.trunkLayers || !(await proceed())) continue;
    const added = links.filter((link) => link.net === net).map((link) => ({ ...link, path: [] }));
    const fuller = await negotiate({ ...routing, links: [...routing.links, ...added] }, problem.trunkLayers, {
      effort: effort / 8,
      random,
      proceed,
    });
    if (fuller) lost.delete(net);
    routing = fuller ?? routing;
  }
  return routing;
}
