import {
  CellKind,
  centreOf,
  pinX,
  pinY,
  placedHeight,
  placedWidth,
  rectArea,
  shapeCorners,
  shapeRects,
} from '@cellwright/model';
import type { Point, Rect } from '@cellwright/model';
import { underWires } from '../../../src/draw/cell-groups.js';
import type { CellGroup } from '../../../src/draw/cell-groups.js';
import { mix } from '../../../src/draw/palette.js';
import { groupKey } from '../scene/scene.js';
import type { Scene } from '../scene/scene.js';
import { isOverlaid } from './figures.js';
import type { Appearance, Painting } from './painting.js';
import { inkOf, Pixels } from './pixels.js';
import type { Style } from './surface.js';

/** In CSS pixels: the side of a usual cell from which each detail is drawn. */
const EDGES_FROM = 6;
const PINS_FROM = 44;
const LEAST_FONT = 9;
/** Neighbours differ a little, so that a crowd of cells has a grain. */
const SHADES = [0, 0.1, 0.2, 0.32];

/** The side of a usual cell, in CSS pixels. */
export function cellPixels({ scene, view }: Painting): number {
  return view.pixels(Math.sqrt(scene.looks.usualArea));
}

function isWired({ layout }: Scene): boolean {
  return (layout.wires ?? layout.routes) !== undefined;
}

/** Cells step back where something is drawn over them. */
function isFaded(scene: Scene, look: Appearance): boolean {
  return look.cells === 'masks' || isWired(scene) || isOverlaid({ ...look, scene });
}

/** What a group's cells are painted in, which is what a legend must show. */
export function cellColour(scene: Scene, look: Appearance, group: CellGroup): string {
  const { cells, theme } = look;
  const colour = isWired(scene) || cells === 'masks' ? underWires(group) : group.colour;
  if (group.least) return colour;
  if (group.faint) return mix(colour, theme.die, cells === 'outlines' ? 0.5 : 0.87);
  if (cells === 'outlines') return colour;
  return mix(colour, theme.die, cells === 'masks' ? 0.82 : isFaded(scene, look) ? 0.66 : 0);
}

/** Paints the cells, and returns those that were large enough to be drawn one by one. */
export function paintCells(painting: Painting): number[] {
  const { surface, scene, view, area, hidden } = painting;
  const { groups, groupOf, usualArea } = scene.looks;
  const { cells } = scene.design;
  if (scene.isDrawing && painting.cells === 'masks') return paintFrames(painting);
  const onScreen = Math.min(cells.count, rectArea(view.areaAt(view.whole)) / usualArea);
  const crowded = onScreen > surface.mostBoxes;

  const shown = groups.map(({ label }) => !hidden.has(groupKey(label)));
  const found = scene.cellIndex.search(area);
  const single = groups.map((): number[] => []);
  const isSpeck = (cell: number): boolean =>
    cells.kind[cell] === CellKind.Macro &&
    view.pixels(Math.max(cells.width[cell], cells.height[cell])) < EDGES_FROM;
  let small = 0;
  for (const cell of found) {
    if (!shown[groupOf[cell]]) continue;
    if (crowded && (cells.kind[cell] === CellKind.Standard || isSpeck(cell))) found[small++] = cell;
    else single[groupOf[cell]].push(cell);
  }
  // Macros come first, since cells that have strayed onto one must show.
  const isMacro = (cell: number): boolean => cells.kind[cell] === CellKind.Macro;
  single.forEach((members, group) => paintGroup(painting, group, members.filter(isMacro)));
  if (small > 0) paintCrowd(painting, found.subarray(0, small));
  single.forEach((members, group) =>
    paintGroup(
      painting,
      group,
      members.filter((cell) => !isMacro(cell)),
    ),
  );
  return single.flat();
}

/** Masks show themselves, so a cell needs only an edge, once there is room for one. */
function paintFrames({ surface, scene, view, area, theme, hidden }: Painting): number[] {
  const { width, height } = scene.design.cells;
  if (scene.looks.groups.some(({ label }) => hidden.has(groupKey(label)))) return [];
  const large = scene.cellIndex
    .search(area)
    .filter((cell) => view.pixels(Math.min(width[cell], height[cell])) >= PINS_FROM);
  surface.boxes(
    Array.from(large, (cell) => view.box(scene.cellBox(cell))),
    { stroke: theme.edge },
  );
  // The masks' own labels take the place of names.
  return [];
}

function paintGroup(painting: Painting, group: number, members: readonly number[]): void {
  if (members.length === 0) return;
  const { surface, scene, view, theme } = painting;
  const { design, placement } = scene;
  const { least, faint } = scene.looks.groups[group];
  const fill = cellColour(scene, painting, scene.looks.groups[group]);
  const isDot = least !== undefined && view.pixels(design.cells.width[members[0]]) < EDGES_FROM;
  const edged = design.cells.kind[members[0]] !== CellKind.Standard || cellPixels(painting) >= EDGES_FROM;
  const edge =
    faint || isFaded(scene, painting)
      ? mix(fill, theme.muted, faint ? 0.1 : 0.4)
      : mix(fill, theme.cellEdge, 0.62);
  const style: Style =
    painting.cells === 'outlines' ? { stroke: fill } : { fill, stroke: edged && !isDot ? edge : undefined };

  const boxes: Rect[] = [];
  for (const cell of members) {
    const corners = shapeCorners(design, placement, cell)?.map((corner) => view.point(corner));
    if (corners) surface.polygon(corners, style);
    else boxes.push(view.box(scene.cellBox(cell), least));
  }
  surface.boxes(boxes, style);
}

/** A cell takes the pixels whose centres it covers, so cells smaller than a pixel still show their density. */
function paintCrowd(painting: Painting, cells: Int32Array): void {
  const { surface, scene, view, clip, theme } = painting;
  const { design, placement } = scene;
  const { groups, groupOf } = scene.looks;
  const { scale } = view;
  const bodies = groups.map((group) =>
    mix(cellColour(scene, painting, group), theme.die, painting.cells === 'outlines' ? 0.6 : 0),
  );
  const inks = bodies.flatMap((body) => SHADES.map((shade) => inkOf(mix(body, theme.cellEdge, shade))));
  const rims = bodies.map((body) => inkOf(mix(body, theme.cellEdge, 0.62)));
  const pixels = new Pixels(clip);
  for (const cell of cells) {
    const x = placement.x[cell];
    const y = placement.y[cell];
    const left = view.left + Math.round(x * scale);
    const bottom = view.top - Math.round(y * scale);
    const right = view.left + Math.round((x + placedWidth(design, placement, cell)) * scale);
    const top = view.top - Math.round((y + placedHeight(design, placement, cell)) * scale);
    const rim = right - left > 2 && design.cells.height[cell] * scale > EDGES_FROM ? 1 : 0;
    if (rim) pixels.fill(left, top, right, bottom, rims[groupOf[cell]]);
    const shade = Math.imul(cell, 0x9e3779b1) >>> 30;
    pixels.fill(left, top, right - rim, bottom - rim, inks[SHADES.length * groupOf[cell] + shade]);
  }
  surface.image(pixels.toCanvas(), clip, 1);
}

/** Locks, pins and names, each once it is large enough to read. */
export function paintCellDetails(painting: Painting, cells: readonly number[]): void {
  const { surface, scene, view, theme, hidden } = painting;
  const { design, placement } = scene;
  const isPlain = !isFaded(scene, painting) && painting.cells !== 'outlines';
  const lettering = isPlain ? { colour: '#0b1017' } : { colour: theme.ink, halo: theme.die };
  // Over wires, a name waits until it hides few of them.
  const leastSide = (isWired(scene) ? 3.5 : 1.5) * LEAST_FONT;

  const locked = [...scene.locks].map((cell) => view.box(scene.cellBox(cell), 4));
  const crosses = locked.flatMap(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1, x0, y1, x1, y0]);
  surface.lines(crosses, { stroke: theme.ink, alpha: 0.6 });
  surface.boxes(locked, { stroke: theme.ink });

  // Masks and wires show the pins better than dots do.
  if (
    !hidden.has('pins') &&
    painting.cells !== 'masks' &&
    !isWired(scene) &&
    cellPixels(painting) >= PINS_FROM
  ) {
    const at = (pin: number): Point =>
      view.point({ x: pinX(design, placement, pin), y: pinY(design, placement, pin) });
    const pins = cells.flatMap((cell) => Array.from(scene.pinsOf(cell), at));
    surface.circles(pins, 1.8, { fill: lettering.colour, alpha: 0.55 });
  }
  if (hidden.has('names')) return;
  for (const cell of cells) {
    if (view.pixels(Math.min(design.cells.width[cell], design.cells.height[cell])) < leastSide) continue;
    if (scene.looks.groups[scene.looks.groupOf[cell]].faint) continue;
    const box = shapeRects(design, placement, cell).reduce((a, b) => (rectArea(b) > rectArea(a) ? b : a));
    const name = design.cells.names[cell].slice(design.cells.names[cell].lastIndexOf('/') + 1);
    const [width, height] = [view.pixels(box.x1 - box.x0), view.pixels(box.y1 - box.y0)];
    // A letter is about 0.6 of the font size wide.
    const fitted = (along: number, across: number): number =>
      Math.floor(Math.min(14, across / 1.5, along / (0.64 * (name.length + 1))));
    const upright = fitted(width, height) < LEAST_FONT;
    const size = upright ? fitted(height, width) : fitted(width, height);
    if (size >= LEAST_FONT) surface.text(name, view.point(centreOf(box)), { ...lettering, size, upright });
  }
}
