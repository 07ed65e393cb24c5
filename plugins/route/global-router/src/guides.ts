import type { Guide } from '@cellwright/routing';
import type { Congestion } from './congestion.js';
import type { GlobalNet } from './negotiate.js';

/** A box for each straight run, and one for each tile that only a via or a pin stands in. */
export function guidesOf(congestion: Congestion, { nodes, edges }: GlobalNet): Guide[] {
  const { grid, tiles, stack } = congestion;
  const next = new Map<number, number>();
  const followers = new Set<number>();
  for (let at = 0; at < edges.length; at += 2) {
    if (grid.levelOf(edges[at]) !== grid.levelOf(edges[at + 1])) continue;
    const owner = congestion.ownerOf(edges[at], edges[at + 1]);
    const follower = edges[at] + edges[at + 1] - owner;
    next.set(owner, follower);
    followers.add(follower);
  }
  const guides: Guide[] = [];
  for (const first of new Set([...nodes, ...edges])) {
    if (followers.has(first)) continue;
    let last = first;
    for (let ahead = next.get(last); ahead !== undefined; ahead = next.get(last)) last = ahead;
    const { x0, y0, x1, y1 } = tiles.rect(
      grid.columnOf(first),
      grid.rowOf(first),
      grid.columnOf(last),
      grid.rowOf(last),
    );
    guides.push({ x0, y0, x1, y1, layer: stack.levels[grid.levelOf(first)].layer });
  }
  return guides;
}
