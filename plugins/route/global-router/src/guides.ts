import { spelledName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Guide, RouteGuides } from '@cellwright/routing';
import { TextWriter } from '@cellwright/text';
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

/** As in the ISPD 2018 contest: a net's name, then between parentheses a line `x0 y0 x1 y1 layer` for each box. */
export function formatGuides(design: Design, guides: RouteGuides): Uint8Array {
  const { nets, library } = design;
  const out = new TextWriter();
  for (const [net, boxes] of guides.entries()) {
    if (boxes.length === 0) continue;
    out.line(`${spelledName(design, nets.names[net])}\n(`);
    for (const { x0, y0, x1, y1, layer } of boxes)
      out.line(`${x0} ${y0} ${x1} ${y1} ${library.layers[layer].name}`);
    out.line(')');
  }
  return out.toBytes();
}
