import { boxAround, clamp } from '@cellwright/model';
import type { Figure, Heatmap, Overlay } from '@cellwright/model';
import { extent } from '../../../src/draw/axis.js';
import { clockTree } from '../../../src/draw/clock-tree.js';
import { densityMap } from '../../../src/draw/density.js';
import { rampColour, seriesColour } from '../../../src/draw/palette.js';
import type { LegendEntry } from '../../../src/draw/palette.js';
import type { CellChange } from '../../../src/layout/protocol.js';
import { touches } from '../scene/box-index.js';
import type { Scene } from '../scene/scene.js';
import type { Appearance, Painting } from './painting.js';
import { inkOf, Pixels } from './pixels.js';

/** The one heatmap that no stage has to make. */
export const DENSITY = 'Cell density';

const INKS = Array.from({ length: 128 }, (_, shade) => inkOf(rampColour(shade / 127)));

export interface ShadedMap {
  readonly map: Heatmap;
  /** The values at the ends of the colour ramp. */
  readonly low: number;
  readonly high: number;
  readonly image: HTMLCanvasElement;
}

/** Of several figures with one title, the latest. */
export function figuresOf<Kind extends Figure['kind']>(
  scene: Scene,
  kind: Kind,
): (Figure & { kind: Kind })[] {
  const own = scene.layout.figures.filter(
    (figure): figure is Figure & { kind: Kind } => figure.kind === kind,
  );
  return [...new Map(own.map((figure) => [figure.title, figure])).values()];
}

interface Derived {
  readonly revision: number;
  density?: Heatmap;
  clocks?: Overlay[];
  shaded?: ShadedMap;
}

const derived = new WeakMap<Scene, Derived>();

/** What is worked out from the layout itself, and so follows its edits. */
function derivedFrom(scene: Scene): Derived {
  let known = derived.get(scene);
  if (known?.revision !== scene.revision) derived.set(scene, (known = { revision: scene.revision }));
  return known;
}

export function heatmapOf(scene: Scene, title: string | undefined): Heatmap | undefined {
  const map =
    title === DENSITY
      ? (derivedFrom(scene).density ??= densityMap(scene))
      : figuresOf(scene, 'heatmap').find((one) => one.title === title);
  return map?.values.some(Number.isFinite) ? map : undefined;
}

export function shadedMap(scene: Scene, { heatmap, heatRange }: Appearance): ShadedMap | undefined {
  const map = heatmapOf(scene, heatmap);
  if (!map) return undefined;
  const [low, high] = heatRange ?? extent(map.values);
  const known = derivedFrom(scene);
  if (known.shaded?.map !== map || known.shaded.low !== low || known.shaded.high !== high)
    known.shaded = shade(map, low, high);
  return known.shaded;
}

function shade(map: Heatmap, low: number, high: number): ShadedMap {
  const { columns, rows, values } = map;
  const pixels = new Pixels({ x0: 0, y0: 0, x1: columns, y1: rows });
  values.forEach((value, bin) => {
    if (Number.isNaN(value)) return;
    const [x, y] = [bin % columns, rows - 1 - Math.floor(bin / columns)];
    pixels.fill(x, y, x + 1, y + 1, INKS[Math.round(127 * clamp((value - low) / (high - low || 1), 0, 1))]);
  });
  return { map, low, high, image: pixels.toCanvas() };
}

export function paintHeatmap(painting: Painting): void {
  const found = shadedMap(painting.scene, painting);
  if (found) painting.surface.image(found.image, painting.view.box(found.map.area), 0.8);
}

/** Those of the stages, and the clock tree. */
export function overlaysOf(scene: Scene): Overlay[] {
  const clocks = (derivedFrom(scene).clocks ??= [clockTree(scene, scene.layout.routes) ?? []].flat());
  return [...figuresOf(scene, 'overlay'), ...clocks];
}

/** The layers of the chosen overlays. Each keeps its colour whichever others are shown. */
export function overlayLayers(
  scene: Scene,
  chosen: ReadonlySet<string>,
): (LegendEntry & Overlay['layers'][number])[] {
  return (chosen.size > 0 ? overlaysOf(scene) : [])
    .flatMap(({ title, layers }) => layers.map((layer) => ({ ...layer, title })))
    .map((layer, index) => ({ ...layer, colour: seriesColour(index) }))
    .filter(({ title }) => chosen.has(title));
}

/** The kinds of cells that the flow has added or changed so far. Each has the same colour at every stage. */
export function addedKinds({ layout }: Scene): (LegendEntry & CellChange)[] {
  return (layout.changes ?? [])
    .map((kind, index) => ({ ...kind, colour: seriesColour(index) }))
    .filter(({ cells }) => cells.length > 0);
}

/** Whether something lies over the layout, for which all else steps back. */
export function isOverlaid({ scene, heatmap, overlays }: Appearance & { readonly scene: Scene }): boolean {
  return (
    heatmapOf(scene, heatmap) !== undefined ||
    overlayLayers(scene, overlays).length > 0 ||
    addedKinds(scene).some(({ label }) => overlays.has(label))
  );
}

export function paintAdded({ surface, scene, view, area, overlays }: Painting): void {
  for (const { cells, colour } of addedKinds(scene).filter(({ label }) => overlays.has(label))) {
    const boxes = Array.from(cells, (cell) => scene.cellBox(cell)).filter((box) => touches(box, area));
    surface.boxes(
      boxes.map((box) => view.box(box, 3)),
      { fill: colour },
    );
  }
}

export function paintOverlays({ surface, scene, view, area, overlays }: Painting): void {
  for (const { lines, colour } of overlayLayers(scene, overlays)) {
    const ends: number[] = [];
    for (let at = 0; at + 3 < lines.length; at += 4) {
      const [from, to] = [0, 2].map((end) => ({ x: lines[at + end], y: lines[at + end + 1] }));
      if (touches(boxAround([from, to]), area))
        ends.push(view.x(from.x), view.y(from.y), view.x(to.x), view.y(to.y));
    }
    surface.lines(ends, { stroke: colour, width: lines.length > 6000 ? 1.2 : 2.5 });
  }
}
