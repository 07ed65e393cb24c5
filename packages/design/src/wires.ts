import type { Design } from './design.js';
import type { Rect } from './geometry.js';
import type { MasterPin, Shape } from './library.js';
import { orientedX, orientedY } from './orientation.js';
import { placedHeight, placedWidth } from './placement.js';
import type { Placement } from './placement.js';

/** The name of the artifact that holds a `Wires`. */
export const WIRES = 'wires';

/** A metal layer. Its name is the one that the library's shapes use. */
export interface WireLayer {
  readonly name: string;
  readonly direction: 'horizontal' | 'vertical';
  readonly width: number;
  /** The least distance between metal of two nets. */
  readonly spacing: number;
}

/** The holes between two neighbouring metal layers. A via is a square cut, with a square pad on both. */
export interface CutLayer {
  readonly name: string;
  readonly size: number;
  readonly padSize: number;
}

/** A centre line along one axis. Its metal reaches half its layer's width beyond it, at the ends too. */
export interface WireSegment {
  readonly net: number;
  /** Index into `layers`. */
  readonly layer: number;
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export interface Via {
  readonly net: number;
  /** Index into `cuts`: the via joins `layers[layer]` to `layers[layer + 1]`. */
  readonly layer: number;
  readonly x: number;
  readonly y: number;
}

/** The space between two rows of cells, or between the core and the pads. */
export interface WireChannel extends Rect {
  readonly name: string;
  /** The way that its tracks run. */
  readonly direction: 'horizontal' | 'vertical';
  /** How many tracks it may hold. Absent if it is as wide as its wires need. */
  readonly capacity?: number;
}

/** Detailed routes, in design coordinates. */
export interface Wires {
  /** From the bottom up. */
  readonly layers: readonly WireLayer[];
  /** One fewer than `layers`. */
  readonly cuts: readonly CutLayer[];
  readonly segments: readonly WireSegment[];
  readonly vias: readonly Via[];
  readonly channels: readonly WireChannel[];
}

export function wiresOf(artifacts: Readonly<Record<string, unknown>>): Wires | undefined {
  return artifacts[WIRES] as Wires | undefined;
}

export function segmentShape({ layers }: Pick<Wires, 'layers'>, segment: WireSegment): Shape {
  const { name, width } = layers[segment.layer];
  const { x0, y0, x1, y1 } = segment;
  return {
    layer: name,
    x0: Math.min(x0, x1) - width / 2,
    y0: Math.min(y0, y1) - width / 2,
    x1: Math.max(x0, x1) + width / 2,
    y1: Math.max(y0, y1) + width / 2,
  };
}

/** The lower pad, the cut and the upper pad. */
export function viaShapes({ layers, cuts }: Pick<Wires, 'layers' | 'cuts'>, via: Via): [Shape, Shape, Shape] {
  const { name, size, padSize } = cuts[via.layer];
  const square = (layer: string, side: number): Shape => {
    return { layer, x0: via.x - side / 2, y0: via.y - side / 2, x1: via.x + side / 2, y1: via.y + side / 2 };
  };
  return [
    square(layers[via.layer].name, padSize),
    square(name, size),
    square(layers[via.layer + 1].name, padSize),
  ];
}

/** Where a shape of the cell's master lies in the layout. */
export function placedShape(design: Design, placement: Placement, cell: number, shape: Shape): Shape {
  const orientation = placement.orientation[cell];
  const x = placement.x[cell] + placedWidth(design, placement, cell) / 2;
  const y = placement.y[cell] + placedHeight(design, placement, cell) / 2;
  const [halfWidth, halfHeight] = [design.cells.width[cell] / 2, design.cells.height[cell] / 2];
  const [dx0, dy0] = [shape.x0 - halfWidth, shape.y0 - halfHeight];
  const [dx1, dy1] = [shape.x1 - halfWidth, shape.y1 - halfHeight];
  const [xa, xb] = [orientedX(orientation, dx0, dy0), orientedX(orientation, dx1, dy1)];
  const [ya, yb] = [orientedY(orientation, dx0, dy0), orientedY(orientation, dx1, dy1)];
  return {
    layer: shape.layer,
    x0: x + Math.min(xa, xb),
    y0: y + Math.min(ya, yb),
    x1: x + Math.max(xa, xb),
    y1: y + Math.max(ya, yb),
  };
}

export function masterPinOf({ cells, pins, library }: Design, pin: number): MasterPin | undefined {
  return library.masters[cells.master[pins.cell[pin]]]?.pins[pins.masterPin[pin]];
}

/**
 * The metal of a pin in the layout; none where the format has no geometry. The shapes are one conductor even
 * where they do not touch, as with terminals on opposite edges, and routes rely on that. A feedthrough is
 * different: the wire that uses it is drawn across the cell.
 */
export function pinShapes(design: Design, placement: Placement, pin: number): Shape[] {
  const cell = design.pins.cell[pin];
  const shapes = design.ports?.get(cell)?.shapes ?? masterPinOf(design, pin)?.shapes ?? [];
  return shapes.map((shape) => placedShape(design, placement, cell, shape));
}
