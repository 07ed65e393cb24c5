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
import { mix } from '../../../src/draw/palette.js';
import { groupKey } from '../scene/scene.js';
import type { Painting } from './painting.js';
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

/** Cells step back where something is drawn over them. */
function isFaded({ scene, cells, overlays, heatmap }: Painting): boolean {
  const overlaid = scene.layout.figures.some(({ title }) => overlays.has(title));
  return (
    cells === 'masks' ||
    overlaid ||
    heatmap !== undefined ||
    (scene.layout.wires ?? scene.layout.routes) !== undefined
  );
}

function bodyColour(painting: Painting, colour: string): string {
  const { cells, theme } = painting;
  if (cells === 'masks') return mix(theme.muted, theme.die, 0.86);
  return isFaded(painting) ? mix(colour, theme.die, 0.72) : colour;
}

/** Paints the cells, and returns those that were large enough to be drawn one by one. */
export function paintCells(painting: Painting): number[] {
  const { surface, scene, view, area, hidden } = painting;
  const { groups, groupOf, usualArea } = scene.looks;
  const { cells } = scene.design;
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

function paintGroup(painting: Painting, group: number, members: readonly number[]): void {
  if (members.length === 0) return;
  const { surface, scene, view, theme } = painting;
  const { design, placement } = scene;
  const { colour, least } = scene.looks.groups[group];
  const fill = least ? colour : bodyColour(painting, colour);
  const edged = design.cells.kind[members[0]] !== CellKind.Standard || cellPixels(painting) >= EDGES_FROM;
  const edge = mix(
    painting.cells === 'masks' ? theme.muted : colour,
    theme.cellEdge,
    isFaded(painting) ? 0.25 : 0.62,
  );
  const style: Style =
    painting.cells === 'outlines' ? { stroke: colour } : { fill, stroke: edged && !least ? edge : undefined };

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
  const bodies = groups.map(({ colour }) =>
    painting.cells === 'outlines' ? mix(colour, theme.die, 0.6) : bodyColour(painting, colour),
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
  const ink = isFaded(painting) || painting.cells === 'outlines' ? theme.ink : '#0b1017';

  const locked = [...scene.locks].map((cell) => view.box(scene.cellBox(cell), 4));
  const crosses = locked.flatMap(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1, x0, y1, x1, y0]);
  surface.lines(crosses, { stroke: theme.ink, alpha: 0.6 });
  surface.boxes(locked, { stroke: theme.ink });

  // Masks and wires show the pins better than dots do.
  if (
    !hidden.has('pins') &&
    painting.cells !== 'masks' &&
    !scene.layout.wires &&
    cellPixels(painting) >= PINS_FROM
  ) {
    const at = (pin: number): Point =>
      view.point({ x: pinX(design, placement, pin), y: pinY(design, placement, pin) });
    const pins = cells.flatMap((cell) => Array.from(scene.pinsOf(cell), at));
    surface.circles(pins, 1.8, { fill: ink, alpha: 0.55 });
  }
  if (hidden.has('names')) return;
  for (const cell of cells) {
    if (view.pixels(Math.min(design.cells.width[cell], design.cells.height[cell])) < 1.5 * LEAST_FONT)
      continue;
    const box = shapeRects(design, placement, cell).reduce((a, b) => (rectArea(b) > rectArea(a) ? b : a));
    const name = design.cells.names[cell].slice(design.cells.names[cell].lastIndexOf('/') + 1);
    const [width, height] = [view.pixels(box.x1 - box.x0), view.pixels(box.y1 - box.y0)];
    // A letter is about 0.6 of the font size wide.
    const fitted = (along: number, across: number): number =>
      Math.floor(Math.min(14, across / 1.5, along / (0.64 * (name.length + 1))));
    const upright = fitted(width, height) < LEAST_FONT;
    const size = upright ? fitted(height, width) : fitted(width, height);
    if (size >= LEAST_FONT) surface.text(name, view.point(centreOf(box)), { colour: ink, size, upright });
  }
}
