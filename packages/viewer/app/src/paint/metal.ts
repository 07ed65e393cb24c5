import { boxAround, coverShape, OUTLINE_LAYER, rectArea } from '@cellwright/model';
import type { MaskShape, Rect, Shape } from '@cellwright/model';
import { markShapes } from '../../../src/layout/marks.js';
import { touches } from '../scene/box-index.js';
import { cellMasks } from '../scene/drawings.js';
import { layerKey } from '../scene/scene.js';
import type { Painting } from './painting.js';
import { inkOf, Pixels } from './pixels.js';
import type { Style } from './surface.js';
import { layerColours } from './theme.js';

/** In CSS pixels: the size from which a cell shows its masks, and from which a via is drawn. */
const MASKS_FROM = 14;
const VIAS_FROM = 2.5;
const OPACITY = 0.75;
const MOST_LABELS = 80;

type Drawn = Shape | MaskShape;

/** Wires, vias and free shapes, and the masks of the given cells if they are wanted. */
export function paintMetal(painting: Painting, cells: readonly number[]): void {
  const { surface, scene, view, area } = painting;
  const { stack, marks, design } = scene;
  const shapes = painting.cells === 'masks' ? masksOf(painting, cells) : [];
  for (const index of scene.marksIn(area)) {
    const mark = marks[index];
    if (mark.kind === 'shape') shapes.push(mark.shape);
    else if (mark.kind === 'wire' || view.pixels(stack.cuts[mark.layer].padSize) >= VIAS_FROM)
      shapes.push(...markShapes(stack, mark));
  }
  const cuts = new Map(stack.cuts.map((cut) => [cut.name, view.pixels(cut.padSize)]));
  for (const shape of scene.metal.within(area))
    if ((cuts.get(shape.layer) ?? Infinity) >= VIAS_FROM) shapes.push(shape);
  const share = Math.min(1, rectArea(view.areaAt(view.whole)) / rectArea(design.die));
  const crowded = (marks.length + scene.metal.shapes.length) * share > 2 * surface.mostBoxes;
  paintShapes(painting, shapes, crowded ? new Pixels(painting.clip) : undefined);
}

function masksOf({ scene, view, area }: Painting, cells: readonly number[]): Drawn[] {
  const { cells: all, ports, obstructions = [] } = scene.design;
  // In a CIF a small cell may be a via, which has nothing else to show.
  const least = scene.layout.masks ? VIAS_FROM : MASKS_FROM;
  const large = cells.filter((cell) => ports?.has(cell) || view.pixels(all.height[cell]) >= least);
  const shapes: Drawn[] = large.flatMap((cell) =>
    cellMasks(scene, cell).filter(({ kind }) => kind !== 'label'),
  );
  return shapes.concat(obstructions.filter((box) => touches(box, area)));
}

/** Layer by layer from the bottom, with the cuts last so that they show. Given `pixels`, as boxes in those. */
function paintShapes(painting: Painting, shapes: readonly Drawn[], pixels?: Pixels): void {
  if (shapes.length === 0) return;
  const { surface, scene, view, clip, theme, hidden } = painting;
  const isCut = (name: string): boolean => scene.stack.cuts.some((cut) => cut.name === name);
  const colours = [...layerColours(scene)]
    .filter(([name]) => !hidden.has(layerKey(name)))
    .sort(([a], [b]) => Number(isCut(a)) - Number(isCut(b)));
  const byLayer = new Map(colours.map(([name]): [string, Drawn[]] => [name, []]));
  for (const shape of shapes) byLayer.get(shape.layer)?.push(shape);

  for (const [name, colour] of colours) {
    const own = byLayer.get(name) ?? [];
    const fill = isCut(name) ? theme.ink : colour;
    if (!pixels)
      paintLayer(painting, own, name === OUTLINE_LAYER ? { stroke: colour } : { fill, alpha: OPACITY });
    else if (name !== OUTLINE_LAYER) {
      const ink = inkOf(fill);
      for (const rect of own.flatMap((shape) => ('kind' in shape ? coverShape(shape) : shape))) {
        const { x0, y0, x1, y1 } = view.box(rect);
        pixels.fill(x0, y0, x1, y1, ink);
      }
    }
  }
  if (pixels) surface.image(pixels.toCanvas(), clip, OPACITY);
}

function paintLayer({ surface, view }: Painting, shapes: readonly Drawn[], style: Style): void {
  const boxes: Rect[] = [];
  for (const shape of shapes) {
    if (!('kind' in shape)) boxes.push(view.box(shape));
    else if (shape.kind === 'box') boxes.push(view.box(boxAround(shape.points)));
    else {
      const points = shape.points.map((point) => view.point(point));
      if (shape.kind === 'polygon') surface.polygon(points, style);
      else if (shape.kind === 'path') {
        const width = Math.max(1, view.pixels(shape.width));
        surface.path(points, shape.ends, { stroke: style.fill ?? style.stroke, alpha: style.alpha, width });
      }
    }
  }
  surface.boxes(boxes, style);
}

/** The labels among the free shapes, while there are few enough to read. */
export function paintLabels({ surface, scene, view, theme, hidden }: Painting): void {
  if (hidden.has('names') || !scene.layout.masks) return;
  const labels = Array.from(scene.marksIn(view.areaAt(view.whole)), (index) => scene.marks[index]).flatMap(
    (mark) =>
      mark.kind === 'shape' && mark.shape.kind === 'label' && !hidden.has(layerKey(mark.shape.layer))
        ? mark.shape
        : [],
  );
  for (const { text, points } of labels.length <= MOST_LABELS ? labels : [])
    surface.text(text, view.point(points[0]), { colour: theme.ink, size: 11 });
}
