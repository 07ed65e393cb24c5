import { DisjointSets } from './disjoint-sets.js';
import { boundingRect, boxAround, contains, rectArea } from './geometry.js';
import type { Rect } from './geometry.js';
import { forEachOverlap } from './overlap.js';
import { tolerance } from './rows.js';
import { ViolationLog } from './violations.js';
import type { Violation } from './violations.js';
import { conductorsOf } from './wire-metal.js';
import type { Conductor } from './wire-metal.js';
import type { WireChannel, Wires } from './wires.js';
import type { RoutedDesign } from './wires-file.js';

/** One thing that is wrong with the routes. Two nets that meet in several places are one fault. */
export interface WireFault {
  readonly kind: 'open' | 'short' | 'spacing' | 'capacity' | 'wire-outside-die';
  /** The names of what is at fault. */
  readonly label: string;
  readonly nets: readonly number[];
  readonly at: Rect;
}

export interface RoutingMeasures {
  /** Nets whose pins are not all connected. */
  readonly opens: number;
  /** Pairs of nets, or of a net and a cell's metal, that touch; and those that are only too close. */
  readonly shorts: number;
  readonly spacing: number;
  /** Channels that hold more tracks than they may. */
  readonly overCapacity: number;
  /** In use, summed over the horizontal channels. Trunks above each other on two layers share a track. */
  readonly tracks: number;
  /** In reported units. */
  readonly wirelength: number;
  readonly vias: number;
}

export interface WireCheck {
  readonly routing: RoutingMeasures;
  readonly faults: readonly WireFault[];
  /** The same faults, counted by kind. */
  readonly violations: readonly Violation[];
}

/** Two conductors that are nearer to each other than their layer allows, or touch. */
interface Meeting {
  readonly a: number;
  readonly b: number;
  readonly touching: boolean;
  readonly at: Rect;
}

/** Judges routes by their boxes of metal alone. It knows no grid, and nothing of how they were made. */
export function checkWires(layout: RoutedDesign): WireCheck {
  const { design, wires } = layout;
  const slack = tolerance(design);
  const conductors = conductorsOf(layout);
  const meetings = wires.layers.flatMap((layer) => meetingsOn(conductors, layer, slack));
  const tracks = tracksInUse(wires);
  const faults = distinct([
    ...opens(layout, conductors, meetings),
    ...clashes(design.nets.names, conductors, meetings),
    ...wires.channels.flatMap((channel, index) => overfull(channel, tracks[index])),
    ...conductors
      .filter(({ role, shapes }) => role === 'wire' && !contains(design.die, shapes[0], slack))
      .map(({ net, shapes }): WireFault => {
        return { kind: 'wire-outside-die', label: design.nets.names[net], nets: [net], at: shapes[0] };
      }),
  ]);

  const log = new ViolationLog();
  for (const { kind, label } of faults) log.add(kind, label);
  const count = (kind: WireFault['kind']): number => faults.filter((fault) => fault.kind === kind).length;
  const length = wires.segments.reduce(
    (sum, { x0, y0, x1, y1 }) => sum + Math.abs(x1 - x0) + Math.abs(y1 - y0),
    0,
  );
  const routing = {
    opens: count('open'),
    shorts: count('short'),
    spacing: count('spacing'),
    overCapacity: count('capacity'),
    tracks: tracks.reduce(
      (sum, used, at) => sum + (wires.channels[at].direction === 'horizontal' ? used : 0),
      0,
    ),
    wirelength: length / design.units.scale,
    vias: wires.vias.length,
  };
  return { routing, faults, violations: log.list() };
}

/** By channel, on how many lines wires run along it. */
export function tracksInUse({ channels, segments }: Wires): number[] {
  const tracks = { horizontal: tracksAlong('x', segments), vertical: tracksAlong('y', segments) };
  return channels.map(({ direction, x0, y0, x1, y1 }) => {
    const reaches = (box: Rect): boolean => box.x1 > x0 && box.x0 < x1 && box.y1 > y0 && box.y0 < y1;
    return tracks[direction].filter(({ bounds, boxes }) => reaches(bounds) && boxes.some(reaches)).length;
  });
}

/** The wires that run along an axis, line by line. A channel that `bounds` misses need not look at the line's `boxes`. */
function tracksAlong(axis: 'x' | 'y', segments: Wires['segments']): { bounds: Rect; boxes: Rect[] }[] {
  const byLine = new Map<number, Rect[]>();
  for (const { x0, y0, x1, y1 } of segments) {
    if (axis === 'x' ? x0 === x1 : y0 === y1) continue;
    const line = axis === 'x' ? y0 : x0;
    const boxes = byLine.get(line) ?? [];
    boxes.push(
      boxAround([
        { x: x0, y: y0 },
        { x: x1, y: y1 },
      ]),
    );
    byLine.set(line, boxes);
  }
  return [...byLine.values()].map((boxes) => ({ bounds: boundingRect(boxes), boxes }));
}

function meetingsOn(
  conductors: readonly Conductor[],
  { name, spacing }: Wires['layers'][number],
  slack: number,
): Meeting[] {
  const shapes: Rect[] = [];
  const owners: number[] = [];
  conductors.forEach((conductor, index) => {
    for (const shape of conductor.shapes) if (shape.layer === name && shapes.push(shape)) owners.push(index);
  });
  const [x0, y0, x1, y1] = [0, 1, 2, 3].map(() => new Float64Array(shapes.length));
  const margin = spacing / 2 + slack;
  shapes.forEach((shape, at) => {
    x0[at] = shape.x0 - margin;
    y0[at] = shape.y0 - margin;
    x1[at] = shape.x1 + margin;
    y1[at] = shape.y1 + margin;
  });

  const meetings: Meeting[] = [];
  forEachOverlap({ x0, y0, x1, y1 }, 0, (first, second) => {
    const [a, b, one, other] = [owners[first], owners[second], shapes[first], shapes[second]];
    // What lies within the cells is the library's business.
    if (conductors[a].role !== 'wire' && conductors[b].role !== 'wire') return true;
    const [left, right] = [Math.max(one.x0, other.x0), Math.min(one.x1, other.x1)];
    const [bottom, top] = [Math.max(one.y0, other.y0), Math.min(one.y1, other.y1)];
    const gap = Math.hypot(Math.max(0, left - right), Math.max(0, bottom - top));
    const cornersOnly =
      right - left <= slack && top - bottom <= slack && rectArea(one) > 0 && rectArea(other) > 0;
    const touching = gap <= slack && !cornersOnly;
    if (touching || gap < spacing - slack) {
      const at = boxAround([
        { x: left, y: bottom },
        { x: right, y: top },
      ]);
      meetings.push({ a, b, touching, at });
    }
    return true;
  });
  return meetings;
}

/** A net counts as connected only by its own metal, so that a short hides no open. */
function opens(
  { design }: RoutedDesign,
  conductors: readonly Conductor[],
  meetings: readonly Meeting[],
): WireFault[] {
  const pieces = new DisjointSets(conductors.length);
  for (const { a, b, touching } of meetings)
    if (touching && conductors[a].net === conductors[b].net) pieces.join(a, b);
  // The open is at a pin of the smallest piece. That piece has left the net, and not the net it.
  const sizes = new Int32Array(conductors.length);
  conductors.forEach((_, conductor) => sizes[pieces.find(conductor)]++);
  const { names, pinStart } = design.nets;
  return names.flatMap((label, net): WireFault[] => {
    let stray = pinStart[net];
    let isOpen = false;
    for (let pin = stray + 1; pin < pinStart[net + 1]; pin++) {
      if (pieces.find(pin) === pieces.find(stray)) continue;
      isOpen = true;
      if (sizes[pieces.find(pin)] <= sizes[pieces.find(stray)]) stray = pin;
    }
    return isOpen ? [{ kind: 'open', label, nets: [net], at: boundingRect(conductors[stray].shapes) }] : [];
  });
}

function clashes(
  names: readonly string[],
  conductors: readonly Conductor[],
  meetings: readonly Meeting[],
): WireFault[] {
  const netOf = conductors.map(({ net }) => net);
  for (const { a, b, touching } of meetings) {
    const [spare, wire] = conductors[a].role === 'spare' ? [a, b] : [b, a];
    if (touching && conductors[spare].role === 'spare' && netOf[spare] < 0) netOf[spare] = netOf[wire];
  }
  const faults = meetings
    .filter(({ a, b }) => netOf[a] !== netOf[b])
    .map(({ a, b, touching, at }): WireFault => {
      const label = [a, b]
        .map((index) => names[netOf[index]] ?? conductors[index].label)
        .sort()
        .join(' / ');
      const nets = [netOf[a], netOf[b]].filter((net) => net >= 0);
      return { kind: touching ? 'short' : 'spacing', label, nets, at };
    });
  const shorted = new Set(faults.filter(({ kind }) => kind === 'short').map(({ label }) => label));
  return faults.filter(({ kind, label }) => kind === 'short' || !shorted.has(label));
}

function overfull({ name, capacity = Infinity, x0, y0, x1, y1 }: WireChannel, tracks: number): WireFault[] {
  if (tracks <= capacity) return [];
  return [
    {
      kind: 'capacity',
      label: `${name} has ${tracks} tracks of ${capacity}`,
      nets: [],
      at: { x0, y0, x1, y1 },
    },
  ];
}

function distinct(faults: readonly WireFault[]): WireFault[] {
  return [...new Map(faults.map((fault) => [`${fault.kind} ${fault.label}`, fault])).values()];
}
