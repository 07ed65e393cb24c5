import { boxAround, centreOf, clamp, contains, pinShapes, pinX, pinY, rowHeight } from '@cellwright/model';
import type { Point, Rect } from '@cellwright/model';
import { markRect, markShapes, netOf, NO_NET, usualWidth } from '../../../src/layout/marks.js';
import type { Mark, Stack } from '../../../src/layout/marks.js';
import { grown, touches } from '../scene/box-index.js';
import type { Scene } from '../scene/scene.js';
import type { Step } from './editor.js';
import { gridOf, onGrid } from './snap.js';
import type { Snapping } from './snap.js';

/** A pin without geometry is a point on every layer. */
type Metal = Rect & { readonly layer?: string };

/** Where a wire starts or ends. */
export interface Anchor extends Point {
  /** The index of the metal layer that is there. */
  readonly layer?: number;
  readonly onPin?: boolean;
}

function meet(some: readonly Metal[], others: readonly Metal[]): boolean {
  return some.some((a) => others.some((b) => (a.layer ?? b.layer) === (b.layer ?? a.layer) && touches(a, b)));
}

function pinsNear(scene: Scene, area: Rect): { net: number; metal: Metal[] }[] {
  const { design, placement } = scene;
  // A port is a point, and its metal lies round it.
  const margin = design.rows.length > 0 ? rowHeight(design) : 0;
  return [...scene.cellIndex.search(grown(area, margin))].flatMap((cell) =>
    Array.from(scene.pinsOf(cell), (pin) => {
      const shapes = pinShapes(design, placement, pin);
      const point = { x: pinX(design, placement, pin), y: pinY(design, placement, pin) };
      return { net: design.pins.net[pin], metal: shapes.length > 0 ? shapes : [boxAround([point])] };
    }),
  );
}

/** The marks, and after them the vias that without them would have nothing on one of their two layers. */
export function withTheirVias(scene: Scene, marks: readonly number[]): number[] {
  const { stack } = scene;
  const taken = new Set(marks);
  const metalOf = (index: number): Metal[] => markShapes(stack, scene.marks[index]);
  const touching = (metal: readonly Metal[], self: number): number[] =>
    [...scene.marksIn(scene.markBox(self))].filter(
      (other) =>
        other !== self &&
        !taken.has(other) &&
        scene.marks[other].kind !== 'shape' &&
        meet(metal, metalOf(other)),
    );
  const isUseless = (via: number): boolean => {
    const [lower, , upper] = metalOf(via);
    const onPin = (pad: Metal): boolean => pinsNear(scene, pad).some(({ metal }) => meet([pad], metal));
    return [lower, upper].some((pad) => touching([pad], via).length === 0 && !onPin(pad));
  };
  // The set grows as it is walked, so a stack of vias goes one by one.
  for (const mark of taken) {
    if (scene.marks[mark].kind === 'shape') continue;
    for (const other of touching(metalOf(mark), mark))
      if (scene.marks[other].kind === 'via' && isUseless(other)) taken.add(other);
  }
  return [...taken];
}

/** Whether `mark` adds no metal to `other`: it is the same via, or a stretch of that wire. */
function repeats(stack: Stack, mark: Mark, other: Mark): boolean {
  if (mark.kind === 'shape' || other.kind !== mark.kind || other.layer !== mark.layer) return false;
  return contains(markRect(stack, other), markRect(stack, mark));
}

/**
 * Adds marks, but for those that are there already, and removes others. Each connected piece of the new wires joins the net of the pins and wires that it
 * touches, and brings along the loose wires that it touches. Between two nets it keeps its own or takes the first,
 * and the check of the layout reports the short.
 */
export function joined(
  scene: Scene,
  fresh: readonly Mark[],
  replaced: readonly number[] = [],
): Omit<Step, 'label'> {
  const { stack } = scene;
  const removed = new Set(replaced);
  const isThere = (mark: Mark): boolean =>
    scene
      .marksIn(markRect(stack, mark))
      .some((other) => !removed.has(other) && repeats(stack, mark, scene.marks[other]));
  // A wire that is only moved stays a wire of its own, so that it can be moved on.
  const added = fresh.filter((mark) => (mark.kind === 'wire' && replaced.length > 0) || !isThere(mark));
  const waiting = new Set(added.flatMap((mark, at) => (mark.kind === 'shape' ? [] : at)));
  for (const first of waiting) {
    waiting.delete(first);
    const piece = [first];
    const nets = new Set<number>();
    for (const at of piece) {
      const [metal, box] = [markShapes(stack, added[at]), markRect(stack, added[at])];
      for (const pin of pinsNear(scene, box)) if (meet(metal, pin.metal)) nets.add(pin.net);
      for (const other of waiting)
        if (meet(metal, markShapes(stack, added[other])) && waiting.delete(other)) piece.push(other);
      for (const index of scene.marksIn(box)) {
        const other = scene.marks[index];
        if (removed.has(index) || other.kind === 'shape' || !meet(metal, markShapes(stack, other))) continue;
        if (other.net !== NO_NET) nets.add(other.net);
        else if (removed.add(index)) piece.push(added.push(other) - 1);
      }
    }
    const own = netOf(added[first]);
    const net = nets.has(own) ? own : ([...nets][0] ?? own);
    for (const at of piece) added[at] = { ...added[at], net } as Mark;
  }
  return { added, removed: [...removed] };
}

/** The middle of the nearest pin within reach; else the centre line of the nearest wire; else the point itself. */
export function anchorAt(scene: Scene, pointer: Point, snapping: Snapping): Anchor {
  const grid = gridOf(scene.design, snapping);
  const point = onGrid(pointer, grid);
  const near = grown(boxAround([pointer]), snapping.reach);
  const layerOf = (name?: string): number | undefined => {
    const index = scene.stack.layers.findIndex((layer) => layer.name === name);
    return index < 0 ? undefined : index;
  };
  const pins = pinsNear(scene, near)
    .flatMap(({ metal }) => metal.filter((box) => touches(box, near)))
    .map((box): Anchor => ({
      ...(box.layer ? onGrid(centreOf(box), grid) : centreOf(box)),
      layer: layerOf(box.layer),
      onPin: true,
    }));
  const wires = Array.from(scene.marksIn(near), (index) => scene.marks[index]).flatMap((mark) => {
    if (mark.kind !== 'wire') return [];
    const along = (value: number, a: number, b: number): number =>
      clamp(value, Math.min(a, b), Math.max(a, b));
    return { x: along(point.x, mark.x0, mark.x1), y: along(point.y, mark.y0, mark.y1), layer: mark.layer };
  });
  const distance = ({ x, y }: Point): number => Math.hypot(x - pointer.x, y - pointer.y);
  const found: Anchor[] = !snapping.on ? [] : pins.length > 0 ? pins : wires;
  return found.sort((a, b) => distance(a) - distance(b))[0] ?? point;
}

/**
 * A wire with at most one bend, whose longer leg comes first, and the vias that it needs. Without a `layer`, each leg
 * takes the nearest layer that runs its way. On a layer that is no metal it is a path of the masks.
 */
export function drawWire(scene: Scene, from: Anchor, to: Anchor, layer?: string): Step | undefined {
  if (from.x === to.x && from.y === to.y) return undefined;
  const { layers } = scene.stack;
  const bend =
    Math.abs(to.x - from.x) >= Math.abs(to.y - from.y) ? { x: to.x, y: from.y } : { x: from.x, y: to.y };
  const points = [from, ...(from.x === to.x || from.y === to.y ? [] : [bend]), to].map(({ x, y }) => ({
    x,
    y,
  }));
  const chosen = layers.findIndex(({ name }) => name === layer);
  if (chosen < 0 && (layer !== undefined || layers.length === 0)) {
    const width = usualWidth(scene.design);
    const shape = {
      kind: 'path',
      layer: layer ?? scene.layerNames()[0],
      points,
      width,
      ends: 'square',
    } as const;
    return { label: 'draw', added: [{ kind: 'shape', shape }] };
  }

  const marks: Mark[] = [];
  let level = from.layer;
  const climb = (target: number, { x, y }: Point): void => {
    const start = level ?? target;
    for (let cut = Math.min(start, target); cut < Math.max(start, target); cut++)
      marks.push({ kind: 'via', net: NO_NET, layer: cut, x, y });
    level = target;
  };
  points.slice(1).forEach((end, leg) => {
    const start = points[leg];
    const direction = start.y === end.y ? 'horizontal' : 'vertical';
    const cost = (index: number): number =>
      (layers[index].direction === direction ? 0 : layers.length) + Math.abs(index - (level ?? 0));
    const best = chosen >= 0 ? chosen : [...layers.keys()].reduce((a, b) => (cost(b) < cost(a) ? b : a));
    climb(best, start);
    marks.push({ kind: 'wire', net: NO_NET, layer: best, x0: start.x, y0: start.y, x1: end.x, y1: end.y });
  });
  if (to.layer !== undefined) climb(to.layer, to);
  const step = joined(scene, marks);
  return step.added?.length ? { label: 'draw', ...step } : undefined;
}
