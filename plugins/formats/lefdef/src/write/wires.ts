import { segmentRect, WireRole } from '@cellwright/model';
import type { Design, Library, Rect, Wiring, WiringSegments } from '@cellwright/model';
import type { Item } from './item.js';
import type { Patch } from './patch.js';
import { corners, point } from './words.js';

/** For each net that has wires, their paths: the text that follows ROUTED or NEW, or else a whole clause. */
export type Paths = ReadonlyMap<number, readonly string[]>;

const SHAPES: Readonly<Record<number, string>> = {
  [WireRole.Signal]: '',
  [WireRole.Rail]: ' + SHAPE FOLLOWPIN',
  [WireRole.Stripe]: ' + SHAPE STRIPE',
  [WireRole.Ring]: ' + SHAPE RING',
};

interface PathFormat {
  segment(segments: WiringSegments, index: number): string[];
  via(layer: string, at: string, name: string): string;
  patch(layer: string, rect: Rect): string;
}

function pathsOf(
  { layers, vias: definitions = [] }: Library,
  wiring: Wiring | undefined,
  format: PathFormat,
): Paths {
  const paths = new Map<number, string[]>();
  if (!wiring) return paths;
  const add = (net: number, path: string): void => {
    if (!paths.get(net)?.push(path)) paths.set(net, [path]);
  };
  const { segments, vias, patches } = wiring;
  for (let index = 0; index < segments.count; index++)
    for (const path of format.segment(segments, index)) add(segments.net[index], path);
  for (let index = 0; index < vias.count; index++) {
    const { below, name } = definitions[vias.definition[index]];
    add(vias.net[index], format.via(layers[below].name, point(vias.x[index], vias.y[index]), name));
  }
  for (let index = 0; index < patches.count; index++) {
    const { x0, y0, x1, y1 } = patches;
    const rect = { x0: x0[index], y0: y0[index], x1: x1[index], y1: y1[index] };
    add(patches.net[index], format.patch(layers[patches.layer[index]].name, rect));
  }
  return paths;
}

/** An ordinary wire takes its width from a rule. One of a width that no rule has is drawn as a box. */
export function regularPaths({ library, nets }: Design, wiring: Wiring | undefined): Paths {
  const { layers, nonDefaultRules: rules = [] } = library;
  const patch = (layer: string, { x0, y0, x1, y1 }: Rect): string =>
    `${layer} ${point(x0, y0)} RECT ( 0 0 ${Math.round(x1) - Math.round(x0)} ${Math.round(y1) - Math.round(y0)} )`;
  const segment = (segments: WiringSegments, index: number): string[] => {
    const layer = segments.layer[index];
    const width = segments.width[index];
    const { name, width: plain = 0 } = layers[layer];
    const line = (taper: string, drawn: number): string => {
      const end = (x: number, y: number, extension: number): string =>
        extension === drawn / 2
          ? point(x, y)
          : `( ${Math.round(x)} ${Math.round(y)} ${Math.round(extension)} )`;
      const from = end(segments.x0[index], segments.y0[index], segments.extension0[index]);
      return `${name}${taper} ${from} ${end(segments.x1[index], segments.y1[index], segments.extension1[index])}`;
    };
    const own = rules[nets.rule?.[segments.net[index]] ?? -1]?.layers.get(layer)?.width ?? plain;
    if (width === own) return [line('', width)];
    if (width === plain) return [line(' TAPER', width)];
    const rule = rules.find((other) => other.layers.get(layer)?.width === width);
    if (rule) return [line(` TAPERRULE ${rule.name}`, width)];
    const box = patch(name, segmentRect(segments, index));
    return width > plain ? [line(own === plain ? '' : ' TAPER', plain), box] : [box];
  };
  return pathsOf(library, wiring, { segment, patch, via: (layer, at, name) => `${layer} ${at} ${name}` });
}

/** A special wire ends at its points, so its extensions move them. Not every tool reads a stated extension. */
export function specialPaths({ library, special }: Design): Paths {
  const patch = (layer: string, rect: Rect): string => `+ RECT ${layer} ${corners(rect)}`;
  const segment = (segments: WiringSegments, index: number): string[] => {
    const { name } = library.layers[segments.layer[index]];
    const rect = segmentRect(segments, index);
    const x = segments.x0[index];
    const y = segments.y0[index];
    const isHorizontal = y === segments.y1[index];
    if (!Number.isInteger(isHorizontal ? y : x)) return [patch(name, rect)];
    const line = isHorizontal ? { ...rect, y0: y, y1: y } : { ...rect, x0: x, x1: x };
    return [`${name} ${Math.round(segments.width[index])}${SHAPES[segments.role[index]]} ${corners(line)}`];
  };
  const via = (layer: string, at: string, name: string): string => `${layer} 0 + SHAPE STRIPE ${at} ${name}`;
  return pathsOf(library, special?.wiring, { segment, patch, via });
}

/** The paths as clauses, each path on a line of its own. */
export function wiringClauses(status: string, paths: readonly string[] = []): string {
  const lines = paths.filter((path) => !path.startsWith('+'));
  const clauses = paths.filter((path) => path.startsWith('+'));
  if (lines.length > 0) clauses.unshift(`+ ${status} ${lines.join('\n    NEW ')}`);
  return clauses.map((clause) => `\n  ${clause}`).join('');
}

export function samePaths(before: readonly string[] = [], after: readonly string[] = []): boolean {
  return before.length === after.length && before.every((path, index) => path === after[index]);
}

/**
 * Brings the wires of an item from `before` to `after`. The first keyword is the status of new wires. If wires
 * were only added, the old ones keep their text, which may say more than the design does.
 */
export function updateWires(
  patch: Patch,
  item: Item,
  keywords: readonly string[],
  before: readonly string[] = [],
  after: readonly string[] = [],
): void {
  if (samePaths(before, after)) return;
  const kept = new Set(after);
  const onlyGrew = before.every((path) => kept.has(path));
  const old = new Set(onlyGrew ? before : []);
  if (!onlyGrew) patch.setClause(item, keywords, '');
  const added = after.filter((path) => !old.has(path));
  patch.edit(item.tail, item.tail, wiringClauses(keywords[0], added));
}
