import { centreOf, isPlaced, PinDirection, pinX, pinY, shapeRects } from '@cellwright/model';
import type { Point, Rect, TimedPath } from '@cellwright/model';
import { formatTick } from '../../../src/draw/format.js';
import { netOf } from '../../../src/layout/marks.js';
import type { Fault } from '../edit/faults.js';
import { grown, touches } from '../scene/box-index.js';
import { roundLength } from '../scene/camera.js';
import type { View } from '../scene/camera.js';
import { placedPins } from '../scene/net-wires.js';
import type { Selection } from '../scene/scene.js';
import { paintLabels } from './labels.js';
import type { Painting } from './painting.js';
import { paintPath, paintVeil, paintWires } from './routes.js';

/** What changes as the pointer moves, and so has a canvas of its own. */
export interface Accents {
  readonly selection: Selection;
  readonly hover: Selection;
  /** Where the violations are. */
  readonly faults: readonly Rect[];
  /** The one among them that the user has gone to. */
  readonly visited?: Fault;
  /** The timing path that is picked out. */
  readonly path?: TimedPath;
  /** Where a symbol is used, at any depth of the masks. */
  readonly uses?: readonly Rect[];
  /** The box that is being dragged out. */
  readonly band?: Rect;
}

const MOST_RUBBER_BANDS = 1500;
const MOST_BANDED_CELLS = 24;
/** A net of more pins, such as a clock, would hide the rest. It shows when it is itself selected. */
const MOST_BANDED_PINS = 40;
/** In CSS pixels: the radius of the ring that leads the eye to a small cell. */
const RING = 13;
const MOST_RINGS = 200;
const HATCH_PITCH = 10;

export function paintAccents(painting: Painting, accents: Accents): void {
  const { selection, hover, faults, visited, path, uses = [], band } = accents;
  const { surface, scene, view, area, theme } = painting;
  const inSight = (boxes: readonly Rect[]): Rect[] =>
    boxes.filter((box) => touches(box, area)).map((box) => view.box(box, 3));
  paintLabels(painting);
  if (path) paintPath(painting, path);
  if (visited?.layer && visited.kind !== 'open') {
    paintVeil(painting);
    paintWires(painting, visited.nets, visited.layer);
  } else if (selection.net !== undefined) {
    if (!path && scene.metal.shapesOf([selection.net]).length > 0) paintVeil(painting);
    paintNet(painting, selection.net);
  }
  surface.boxes(inSight(uses), { fill: theme.chosen, alpha: 0.18, stroke: theme.chosen, width: 1.5 });
  const faulty = painting.hidden.has('violations') ? [] : inSight(visited?.boxes ?? faults);
  surface.boxes(faulty, { fill: theme.fault, alpha: 0.45, stroke: theme.fault, width: 2 });
  surface.lines(
    faulty.flatMap((box) => hatching(box, view)),
    { stroke: theme.die, width: 1.5, alpha: 0.7 },
  );
  if (visited) surface.circles(faulty.map(centreOf), 2 * RING, { stroke: theme.fault, width: 2 });
  else paintRings(painting, faulty, theme.fault);
  surface.boxes(boxesOf(painting, hover), {
    fill: theme.chosen,
    alpha: scene.isDrawing ? 0.04 : 0.25,
    stroke: theme.chosen,
  });

  if (selection.net === undefined && !path && selection.cells.length <= MOST_BANDED_CELLS)
    paintRubberBands(painting, selection.cells);
  const chosen = boxesOf(painting, selection);
  surface.boxes(
    chosen.map((box) => grown(box, 2 * view.ratio)),
    { fill: theme.chosen, alpha: 0.18, stroke: theme.chosen, width: 2 },
  );
  if (chosen.length <= 2) paintRings(painting, chosen, theme.chosen);
  if (band)
    surface.boxes([view.box(band)], { fill: theme.chosen, alpha: 0.1, stroke: theme.chosen, dashed: true });
  paintScaleBar(painting);
}

function boxesOf({ scene, view }: Painting, { cells, marks }: Selection): Rect[] {
  const { design, placement } = scene;
  const bodies = cells.flatMap((cell) =>
    isPlaced(placement, cell) ? shapeRects(design, placement, cell) : [],
  );
  const drawn = marks.flatMap((mark) => (scene.has(mark) ? scene.markBox(mark) : []));
  return bodies.concat(drawn).map((box) => view.box(box, 3));
}

/** Slanting lines, so that a fault does not rest on colour alone. */
function hatching(box: Rect, view: View): number[] {
  const [x0, x1] = [Math.max(box.x0, 0), Math.min(box.x1, view.width)];
  const [y0, y1] = [Math.max(box.y0, 0), Math.min(box.y1, view.height)];
  const pitch = HATCH_PITCH * view.ratio;
  const ends: number[] = [];
  for (let sum = x0 + y0 + pitch; x0 < x1 && y0 < y1 && sum < x1 + y1; sum += pitch) {
    const [left, right] = [Math.max(x0, sum - y1), Math.min(x1, sum - y0)];
    ends.push(left, sum - left, right, sum - right);
  }
  return ends;
}

function paintRings({ surface, view }: Painting, boxes: readonly Rect[], stroke: string): void {
  const small = boxes.filter(({ x0, y0, x1, y1 }) => Math.max(x1 - x0, y1 - y0) < RING * view.ratio);
  if (small.length <= MOST_RINGS) surface.circles(small.map(centreOf), RING, { stroke, width: 2 });
}

function pinPoint({ scene: { design, placement }, view }: Painting, pin: number): Point {
  return view.point({ x: pinX(design, placement, pin), y: pinY(design, placement, pin) });
}

/** Lines that show on any colour, with a dot at the far end of each. */
function paintFlightLines({ surface, theme }: Painting, lines: readonly [Point, Point][]): void {
  const ends = lines.flatMap(([from, to]) => [from.x, from.y, to.x, to.y]);
  surface.lines(ends, { stroke: theme.die, width: 3.5, alpha: 0.55 });
  surface.lines(ends, { stroke: theme.chosen, width: 1.4 });
  surface.circles(
    lines.map(([, to]) => to),
    3,
    { fill: theme.chosen, stroke: theme.die },
  );
}

function paintRubberBands(painting: Painting, cells: readonly number[]): void {
  const { scene } = painting;
  const { nets, pins } = scene.design;
  const lines: [Point, Point][] = [];
  for (const cell of cells) {
    if (lines.length > MOST_RUBBER_BANDS) return;
    for (const pin of isPlaced(scene.placement, cell) ? scene.pinsOf(cell) : []) {
      const net = pins.net[pin];
      if (nets.pinStart[net + 1] - nets.pinStart[net] > MOST_BANDED_PINS) continue;
      for (const other of placedPins(scene, net))
        if (pins.cell[other] !== cell) lines.push([pinPoint(painting, pin), pinPoint(painting, other)]);
    }
  }
  paintFlightLines(painting, lines);
}

/** Its cells, and its wires or else lines from its driver. */
function paintNet(painting: Painting, net: number): void {
  const { surface, scene, theme } = painting;
  const marks = [...scene.marksIn(painting.area)].filter((mark) => netOf(scene.marks[mark]) === net);
  surface.boxes(boxesOf(painting, { cells: scene.cellsOf(net), marks: [] }), {
    stroke: theme.chosen,
    width: 1.5,
  });
  surface.boxes(boxesOf(painting, { cells: [], marks }), { fill: theme.chosen, alpha: 0.85 });
  const routed = scene.metal.shapesOf([net]);
  if (routed.length > 0) paintWires(painting, [net]);
  const pins = placedPins(scene, net);
  if (pins.length === 0 || marks.length + routed.length > 0) return;
  const driver = pins.find((pin) => scene.design.pins.direction[pin] === PinDirection.Output) ?? pins[0];
  const from = pinPoint(painting, driver);
  paintFlightLines(
    painting,
    pins.slice(0, MOST_RUBBER_BANDS).map((pin) => [from, pinPoint(painting, pin)]),
  );
}

function paintScaleBar({ surface, scene, view, theme }: Painting): void {
  const { name, scale } = scene.design.units;
  const { ratio } = view;
  const length = roundLength(50 / view.pixels(scale));
  const [x0, y] = [18 * ratio, view.height - 16 * ratio];
  const x1 = x0 + length * scale * view.scale;
  const plate = {
    x0: x0 - 8 * ratio,
    y0: y - 26 * ratio,
    x1: Math.max(x1, x0 + 64 * ratio) + 8 * ratio,
    y1: y + 8 * ratio,
  };
  surface.boxes([plate], { fill: theme.ground, alpha: 0.85 });
  surface.lines([x0, y, x1, y, x0, y, x0, y - 5 * ratio, x1, y, x1, y - 5 * ratio], {
    stroke: theme.muted,
    width: 1.5,
  });
  const label = `${formatTick(length)} ${length === 1 ? name.replace(/s$/, '') : name}`;
  surface.text(label, { x: x0, y: y - 15 * ratio }, { colour: theme.muted, size: 11, align: 'start' });
}
