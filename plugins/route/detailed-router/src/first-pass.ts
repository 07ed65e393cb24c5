import { boundingRect } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { grown } from '@cellwright/routing';
import type { Footprint, Guide } from '@cellwright/routing';
import type { RoutedMetal } from './metal.js';
import { regionOf } from './reroute.js';
import type { Region, Task } from './reroute.js';

/** In pitches: how far a wire may stray from its guides, and from the pins of a net without guides. */
const GUIDE_MARGIN = 2;
const FREE_MARGIN = 16;

/** The whole net, along its guides on their layers and the next ones. */
export function guidedTask(metal: RoutedMetal, net: number, guides: readonly Guide[]): Task & Footprint {
  const { stack, ends } = metal;
  if (guides.length === 0) return freeTask(metal, net, 1);
  const top = stack.levels.length - 1;
  const margin = GUIDE_MARGIN * stack.pitch;
  const region = (box: Rect, lowest: number, highest: number): Region =>
    regionOf(grown(box, margin), Math.max(0, Math.min(top - 1, lowest)), Math.min(top, Math.max(1, highest)));
  const cores = ends.of(net).map((end) => ends.aimOf(end));
  const area: Region[] = cores.map((aim) => region(aim, aim.level - 1, aim.level + 2));
  for (const guide of guides) {
    const level = stack.levels.findLastIndex(({ layer }) => layer <= guide.layer);
    area.push(region(guide, level - 1, level + 1));
  }
  return { net, area, cores };
}

/** The whole net, anywhere near its pins. `scale` widens that. */
export function freeTask({ stack, ends }: RoutedMetal, net: number, scale: number): Task & Footprint {
  const cores = ends.of(net).map((end) => ends.aimOf(end));
  const box = grown(boundingRect(cores), scale * FREE_MARGIN * stack.pitch);
  const area = [regionOf(box, 0, stack.levels.length - 1)];
  return { net, area, cores };
}

/** Draws the best free access point of each of the net's pins, so that earlier nets go round it. */
export function reserveAccess(metal: RoutedMetal, net: number): void {
  const { ends, stack } = metal;
  const points = ends.of(net).map((end) => {
    return (
      ends.access.start[end] + ends.costsOf(end, net, { load: 100 * stack.pitch, history: 0 }).indexOf(0)
    );
  });
  metal.setRoute(net, { runs: [], points, patches: [] });
}

export function spanOf({ ends }: RoutedMetal, net: number): number {
  const { x0, y0, x1, y1 } = boundingRect(ends.of(net).map((end) => ends.aimOf(end)));
  return x1 - x0 + y1 - y0;
}
