import type { Design } from '@cellwright/model';
import type { Guide, PinAccess } from '@cellwright/routing';
import type { Congestion } from './congestion.js';
import type { GlobalNet } from './negotiate.js';
import type { Tiles } from './tiles.js';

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

/** For a guide file, whose readers want each pin covered on its own layer: the boxes from there to its access point. */
export function pinGuidesOf(
  { nets, library }: Design,
  access: PinAccess,
  tiles: Tiles,
  net: number,
): Guide[] {
  const guides = new Map<string, Guide>();
  for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
    const best = access.start[pin];
    if (best === access.start[pin + 1]) continue;
    const columns = [access.x[best], access.contactX[best]].map((x) => tiles.columnAt(x));
    const rows = [access.y[best], access.contactY[best]].map((y) => tiles.rowAt(y));
    const layers = [access.pinLayer[best], access.layer[best]];
    for (let layer = Math.min(...layers); layer <= Math.max(...layers); layer++) {
      if (library.layers[layer].kind !== 'routing') continue;
      for (const column of columns)
        for (const row of rows)
          guides.set(`${layer} ${column} ${row}`, { ...tiles.rect(column, row, column, row), layer });
    }
  }
  return [...guides.values()];
}
