import { contains } from '@cellwright/model';
import type { Point, Rect } from '@cellwright/model';
import { artworkOf } from '../scene/artwork.js';
import { touches } from '../scene/box-index.js';
import { layerKey } from '../scene/scene.js';
import { descend, posedPoint } from '../scene/stencils.js';
import type { Label, Pose, Stencil } from '../scene/stencils.js';
import { cellPixels } from './cells.js';
import type { Painting } from './painting.js';

const MOST_LABELS = 300;
const SIZE = 11;
/** In CSS pixels: the shorter side from which a symbol shows its labels. */
const LABELS_FROM = 90;
/** Until a usual cell is this large, too many are in sight to look into them for every frame. */
const CELLS_FROM = 8;

/** The labels of masks, the chip's own first. One that would run into another is left out. */
export function paintLabels(painting: Painting): void {
  const { surface, scene, view, area, theme, hidden } = painting;
  if (hidden.has('names') || !scene.layout.masks) return;
  const { labels, stencils } = artworkOf(scene.layout);
  const taken: Rect[] = [];
  const write = ({ text, layer }: Label, place: Point): void => {
    const { x, y } = view.point(place);
    if (taken.length === MOST_LABELS || hidden.has(layerKey(layer))) return;
    if (!contains(view.whole, { x0: x, y0: y, x1: x, y1: y })) return;
    const dx = 0.33 * SIZE * view.ratio * text.length;
    const dy = 0.6 * SIZE * view.ratio;
    const box = { x0: x - dx, y0: y - dy, x1: x + dx, y1: y + dy };
    if (taken.some((other) => touches(other, box))) return;
    taken.push(box);
    surface.text(text, { x, y }, { colour: theme.ink, halo: theme.die, size: SIZE });
  };
  for (const [mark, label] of labels) if (scene.has(mark)) write(label, label.points[0]);
  if (painting.cells !== 'masks' || cellPixels(painting) < CELLS_FROM) return;

  const visit = (stencil: Stencil, pose: Pose, box: Rect): boolean => {
    if (!touches(box, area) || view.pixels(Math.min(box.x1 - box.x0, box.y1 - box.y0)) < LABELS_FROM)
      return false;
    for (const label of stencil.labels) write(label, posedPoint(pose, label.points[0]));
    return true;
  };
  for (const cell of scene.cellIndex.search(area)) {
    const use = stencils.useOf(scene.placement, cell);
    if (use) descend(use, visit);
  }
}
