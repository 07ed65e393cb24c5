// Wires and paths that are picked out from a routed chip.
import { pinShapes } from '@cellwright/model';
import type { Point, Rect, TimedPath } from '@cellwright/model';
import { formatSlack } from '../../../src/draw/format.js';
import { grown, touches } from '../scene/box-index.js';
import { placedPins } from '../scene/net-wires.js';
import { tracedPath } from '../scene/timed-path.js';
import { layerLooks } from './layer-looks.js';
import type { Painting } from './painting.js';

const VEIL = 0.62;
/** In CSS pixels. */
const LEAST_WIRE = 2;
const TEXT = 11;
const END_RADIUS = 7;

/** Fades all that is painted so far. */
export function paintVeil({ surface, view, theme }: Painting): void {
  surface.boxes([view.whole], { fill: theme.ground, alpha: VEIL });
}

/** The nets' real wires and their pins, in their layers' colours and with an edge. Given a layer, that alone. */
export function paintWires(painting: Painting, nets: readonly number[], only?: string): void {
  const { surface, scene, view, area, theme } = painting;
  const { design, placement } = scene;
  const pins = nets
    .flatMap((net) => placedPins(scene, net))
    .flatMap((pin) => pinShapes(design, placement, pin));
  const shapes = [...pins, ...scene.metal.shapesOf(nets)].filter(
    (shape) => touches(shape, area) && (!only || shape.layer === only),
  );
  surface.boxes(
    shapes.map((shape) => grown(view.box(shape, LEAST_WIRE), Math.round(view.ratio))),
    { fill: theme.chosen },
  );
  const looks = layerLooks(scene, painting).sort(
    (a, b) => Number(a.role === 'cut') - Number(b.role === 'cut'),
  );
  for (const { label, colour, role } of looks) {
    const own = shapes.filter(({ layer }) => layer === label);
    surface.boxes(
      own.map((shape) => view.box(shape, role === 'cut' ? 0 : LEAST_WIRE)),
      { fill: colour },
    );
  }
}

/** From pin to pin, with its two ends named and each cell's slack beside it, where there is room. */
export function paintPath(painting: Painting, path: TimedPath): void {
  const { surface, scene, view, theme } = painting;
  const { stops, nets } = tracedPath(scene.design, path);
  const colour = path.slack < 0 ? theme.fault : theme.accent;
  paintVeil(painting);
  const wires = scene.metal.shapesOf(nets).map((shape) => view.box(shape, 1.5));
  surface.boxes(wires, { fill: theme.muted, alpha: 0.8 });
  const cells = stops.flatMap(({ cell }) => (cell < 0 ? [] : view.box(scene.cellBox(cell), 5)));
  surface.boxes(cells, { fill: colour, alpha: 0.3, stroke: colour, width: 1.5 });
  const points = path.steps.map((step) => view.point(step)).filter(({ x, y }) => Number.isFinite(x + y));
  if (points.length === 0) return;
  surface.path(points, 'round', { stroke: theme.die, width: 5, alpha: 0.8 });
  surface.path(points, 'round', { stroke: colour, width: 2.5 });
  const [start] = points;
  const end = points[points.length - 1];
  surface.circles([start], END_RADIUS, { fill: theme.die, stroke: colour, width: 3 });
  surface.circles([end], END_RADIUS, { fill: colour, stroke: theme.die, width: 2 });

  const taken: Rect[] = [];
  const write = (text: string, { x, y }: Point, size: number): void => {
    const half = 0.32 * size * view.ratio * text.length;
    const centre = Math.min(Math.max(x, half), view.width - half);
    for (const lift of [-1, 1].map((side) => y + side * 1.5 * size * view.ratio)) {
      const box = grown(
        { x0: centre - half, y0: lift, x1: centre + half, y1: lift },
        0.6 * size * view.ratio,
      );
      if (x < 0 || x > view.width || taken.some((other) => touches(other, box))) continue;
      taken.push(box);
      return surface.text(text, { x: centre, y: lift }, { colour: theme.ink, halo: theme.die, size });
    }
  };
  write(`Start: ${path.steps[0].pin}`, start, TEXT + 2);
  write(`End: ${path.steps[path.steps.length - 1].pin}`, end, TEXT + 2);
  for (const { step } of stops) write(formatSlack(step.slack), view.point(step), TEXT);
}
