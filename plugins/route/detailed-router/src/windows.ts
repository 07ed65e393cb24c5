// Which wires are ripped up round a violation, and where their new ones may run.
import type { Random } from '@cellwright/kernel';
import { boundingRect } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { grown, touches } from '@cellwright/routing';
import type { Clash, Footprint } from '@cellwright/routing';
import type { RoutedMetal } from './metal.js';
import { regionOf } from './reroute.js';
import type { Task } from './reroute.js';

/** In pitches: how far round a violation wires are ripped up at first, with each further try, and at most. */
const WINDOW = 10;
const WINDOW_RISE = 2;
const TOP_WINDOW = 50;
const WINDOW_MARGIN = 4;
/** In pitches: how near to a violation a net must pass to be asked to make way. */
const BYSTANDER_REACH = 8;

/** For a net that has had a violation in `tries` passes. */
export function windowTask(
  { stack, index }: RoutedMetal,
  net: number,
  clashes: readonly Clash[],
  tries: number,
  random: Random,
): Task & Footprint {
  const most = Math.min(TOP_WINDOW, WINDOW + WINDOW_RISE * tries);
  const reach = Math.round((WINDOW + random.next() * (most - WINDOW)) * stack.pitch);
  const cores = clashes.map(({ box }) => box);
  let windows: Rect[] = [];
  for (const core of cores) {
    const touched = windows.filter((window) => touches(window, core));
    windows = windows.filter((window) => !touched.includes(window));
    windows.push(boundingRect([grown(core, reach), ...touched]));
  }
  const layer = clashes.reduce((top, { shape }) => Math.max(top, index.layer[shape]), 0);
  const level = stack.levels.findLastIndex((candidate) => candidate.layer <= layer);
  const highest = Math.min(stack.levels.length - 1, Math.max(0, level) + 2 + (tries >> 2));
  const area = windows.map((window) => regionOf(grown(window, WINDOW_MARGIN * stack.pitch), 0, highest));
  return { net, windows, area, cores, root: random.int(1 << 20) };
}

/** For the sound nets that pass near violations. The history of the place leads those that can to go round it. */
export function bystanderTasks(
  { stack, index, routes }: RoutedMetal,
  violations: readonly (Rect & { readonly nets: readonly number[] })[],
): (Task & Footprint)[] {
  const tasks = new Map<number, Task & Footprint>();
  for (const violation of violations) {
    const near = grown(violation, BYSTANDER_REACH * stack.pitch);
    const windows = [grown(violation, TOP_WINDOW * stack.pitch)];
    const area = [regionOf(grown(windows[0], WINDOW_MARGIN * stack.pitch), 0, stack.levels.length - 1)];
    for (const { layer } of stack.levels) {
      for (const shape of index.find(layer, near.x0, near.y0, near.x1, near.y1)) {
        const net = index.net[shape];
        if (index.isFixed(shape) || routes[net]?.kept || violation.nets.includes(net)) continue;
        tasks.set(net, { net, windows, area, cores: [near] });
      }
    }
  }
  return [...tasks.values()];
}
