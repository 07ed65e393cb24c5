import { cornersOf, OUTLINE_LAYER, rectArea } from '@cellwright/model';
import type { MaskShape, Rect } from '@cellwright/model';
import { artworkOf, markPlates } from '../scene/artwork.js';
import { touches } from '../scene/box-index.js';
import { OWNER, STRIDE, X0, X1, Y0, Y1 } from '../scene/plates.js';
import type { Plate } from '../scene/plates.js';
import { layerKey } from '../scene/scene.js';
import { descend, posedBox, posedPoint, UNMOVED } from '../scene/stencils.js';
import type { Pose, Stencil } from '../scene/stencils.js';
import { BoxBrush, PixelBrush } from './brushes.js';
import type { Brush } from './brushes.js';
import { isOverlaid } from './figures.js';
import { layerLooks, talliesOf, usualShapeWidth } from './layer-looks.js';
import type { Painting } from './painting.js';
import type { Style } from './surface.js';

/** In CSS pixels: the height from which a library cell shows its pins, and the width from which wires are few. */
const MASKS_FROM = 14;
const FEW_FROM = 5;
/** In pixels: a symbol that is smaller or thinner is painted as one tint on each layer. So is a small curved shape. */
const LEAST_AREA = 48;
const LEAST_SIDE = 1.5;
const LEAST_CURVED = 3;
/** In pixels: how wide a layer's shapes usually are before they get an outline. */
const RIMS_FROM = 3;
/** Among so few layers, none needs to be faint. */
const FEW_LAYERS = 2;
const FEW_LAYERS_OPACITY = 0.4;
/** Cuts lie on top, where they can be seen. */
const ORDER = { blanket: 0, wire: 1, cut: 2 };
const RIM_OPACITY = { blanket: 0.35, wire: 0.95, cut: 1 };
/** Factors of a layer's opacity: for the power grid, which would hide the signals, and for all metal under an overlay. */
const POWER_OPACITY = 0.45;
const OVERLAID_OPACITY = 0.2;

/** Where each stencil is in sight: in full, or too small for that. */
type Sightings = Map<Stencil, { readonly full: Pose[]; readonly tiny: Pose[] }>;

/** Wires, vias, the power grid and free shapes, and the cells' masks if they are wanted, layer by layer. */
export function paintMetal(painting: Painting): void {
  const { scene, surface, view, hidden } = painting;
  const artwork = artworkOf(scene.layout);
  const drawn = markPlates(scene.stack, scene.marks, artwork.markCount);
  const tallies = talliesOf(scene, painting);
  if (tallies.size + drawn.size === 0) return;
  const count = [...tallies.values()].reduce((sum, tally) => sum + tally.count, 0);
  const crowded = count > surface.mostBoxes && view.pixels(usualShapeWidth(tallies)) < FEW_FROM;
  // Masks lie many deep. They are told apart by their outlines, which only pixels give to merged shapes.
  const rimmed = scene.isDrawing && !surface.isVector;
  const brush = crowded || rimmed ? new PixelBrush(painting) : new BoxBrush(painting);
  const painter = new LayerPainter(painting, brush);
  const sightings: Sightings = painting.cells === 'masks' ? sightingsIn(painting) : new Map();
  const fading = isOverlaid(painting) ? OVERLAID_OPACITY : 1;

  const shown = layerLooks(scene, painting).filter(({ label }) => !hidden.has(layerKey(label)));
  const leastOpacity = shown.length <= FEW_LAYERS ? FEW_LAYERS_OPACITY : 0;
  for (const { label, colour, role, opacity, width } of shown.sort((a, b) => ORDER[a.role] - ORDER[b.role])) {
    const alpha = fading * Math.max(leastOpacity, opacity);
    painter.outlined = label === OUTLINE_LAYER;
    if (!hidden.has('power') && scene.metal.power.has(label)) {
      painter.add(scene.metal.power.get(label));
      painter.ink(colour, POWER_OPACITY * alpha);
    }
    for (const [stencil, { full, tiny }] of sightings) {
      const plate = stencil.plates.get(label);
      const tally = stencil.tallies.get(label);
      if (plate) for (const pose of full) painter.add(plate, pose);
      if (tally) for (const pose of tiny) painter.tint(posedBox(pose, tally), tally.area / rectArea(tally));
    }
    if (painting.cells === 'masks') painter.add(artwork.obstructions.get(label));
    painter.add(scene.metal.signals.get(label));
    for (const plates of [artwork.marks, drawn]) painter.add(plates.get(label), UNMOVED, scene.gone);
    painter.ink(
      colour,
      alpha,
      rimmed && width * view.scale >= RIMS_FROM ? fading * RIM_OPACITY[role] : alpha,
    );
  }
  painter.finish();
}

function sightingsIn({ scene, view, area }: Painting): Sightings {
  const { design, placement, isDrawing } = scene;
  const { stencils } = artworkOf(scene.layout);
  const sightings: Sightings = new Map();
  const visit = (stencil: Stencil, pose: Pose, box: Rect): boolean => {
    if (!touches(box, area)) return false;
    const wide = (box.x1 - box.x0) * view.scale;
    const tall = (box.y1 - box.y0) * view.scale;
    const isTiny = wide * tall < LEAST_AREA || Math.min(wide, tall) < LEAST_SIDE;
    let poses = sightings.get(stencil);
    if (!poses) sightings.set(stencil, (poses = { full: [], tiny: [] }));
    (isTiny ? poses.tiny : poses.full).push(pose);
    return !isTiny;
  };
  for (const cell of scene.cellIndex.search(area)) {
    if (!isDrawing && !design.ports?.has(cell) && view.pixels(design.cells.height[cell]) < MASKS_FROM)
      continue;
    const use = stencils.useOf(placement, cell);
    if (use) descend(use, visit);
  }
  return sightings;
}

/** Gives a brush the boxes that are in sight. What is no upright box goes to the surface, after the brush. */
class LayerPainter {
  /** Whether the layer in hand shows edges and no fill. */
  outlined = false;
  private curved: MaskShape[] = [];
  private readonly later: { readonly shapes: readonly MaskShape[]; readonly style: Style }[] = [];

  constructor(
    private readonly painting: Painting,
    private readonly brush: Brush,
  ) {}

  add(plate: Plate | undefined, pose = UNMOVED, gone?: ReadonlySet<number>): void {
    if (!plate) return;
    const { boxes, end } = plate;
    const isUpright = pose.xu * pose.xv === 0;
    if (isUpright && !this.outlined) this.addUpright(plate, pose, gone?.size ? gone : undefined);
    else {
      for (let at = 0; at < end; at += STRIDE) {
        const box = plate.boxAt(at);
        if (!gone?.has(boxes[at + OWNER]))
          this.addCurved({ kind: 'polygon', layer: '', points: cornersOf(box) }, box, pose);
      }
    }
    for (const { shape, box, owner } of plate.curved) if (!gone?.has(owner)) this.addCurved(shape, box, pose);
  }

  tint({ x0, y0, x1, y1 }: Rect, share: number): void {
    if (!this.outlined) this.brush.box(x0, y0, x1, y1, share);
  }

  ink(colour: string, alpha: number, rim = alpha): void {
    const stroke = this.outlined || rim !== alpha ? colour : undefined;
    this.brush.ink(colour, alpha, rim);
    this.later.push({
      shapes: this.curved,
      style: this.outlined ? { stroke } : { fill: colour, alpha, stroke },
    });
    this.curved = [];
  }

  finish(): void {
    const { surface, view } = this.painting;
    this.brush.finish();
    for (const { shapes, style } of this.later) {
      for (const shape of shapes) {
        const points = shape.points.map((point) => view.point(point));
        if (shape.kind !== 'path') surface.polygon(points, style);
        else {
          const width = Math.max(1, view.pixels(shape.width));
          surface.path(points, shape.ends, { stroke: style.fill ?? style.stroke, alpha: style.alpha, width });
        }
      }
    }
  }

  /** The hot loop, which makes no object. */
  private addUpright(
    { boxes, end }: Plate,
    { x, y, xu, xv, yu, yv }: Pose,
    gone?: ReadonlySet<number>,
  ): void {
    const { brush } = this;
    const { x0: left, y0: bottom, x1: right, y1: top } = this.painting.area;
    for (let at = 0; at < end; at += STRIDE) {
      const xa = x + xu * boxes[at + X0] + xv * boxes[at + Y0];
      const xb = x + xu * boxes[at + X1] + xv * boxes[at + Y1];
      if ((xa < left && xb < left) || (xa > right && xb > right)) continue;
      const ya = y + yu * boxes[at + X0] + yv * boxes[at + Y0];
      const yb = y + yu * boxes[at + X1] + yv * boxes[at + Y1];
      if ((ya < bottom && yb < bottom) || (ya > top && yb > top) || gone?.has(boxes[at + OWNER])) continue;
      brush.box(Math.min(xa, xb), Math.min(ya, yb), Math.max(xa, xb), Math.max(ya, yb), 1);
    }
  }

  private addCurved(shape: MaskShape, around: Rect, pose: Pose): void {
    const { area, view } = this.painting;
    const box = posedBox(pose, around);
    if (!touches(box, area)) return;
    if (Math.max(box.x1 - box.x0, box.y1 - box.y0) * view.scale < LEAST_CURVED) this.tint(box, 0.5);
    else this.curved.push({ ...shape, points: shape.points.map((point) => posedPoint(pose, point)) });
  }
}
