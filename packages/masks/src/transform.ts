import { boxAround, Orientation } from '@cellwright/design';
import type { Point } from '@cellwright/design';
import { cornersOf } from './layout.js';
import type { MaskShape, Transform } from './layout.js';

export const IDENTITY: Transform = { mirror: false, angle: 0, x: 0, y: 0 };

const { N, W, S, E, FS, FW, FN, FE } = Orientation;
/** By quarter turns, then the same after the mirror. */
const ORIENTATIONS: readonly number[] = [N, W, S, E, FS, FW, FN, FE];

/** In degrees. Turns that add up to a right angle but for this are one. */
const ROUNDING = 1e-9;

/** Where the angle takes the point (1, 0). Exact for quarter turns. */
export function directionAt(angle: number): Point {
  const [x, y] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return angle % 90 === 0 ? { x: Math.round(x) + 0, y: Math.round(y) + 0 } : { x, y };
}

/** The turn that takes the x axis to a direction. */
export function turnTowards({ x, y }: Point): Transform {
  return { ...IDENTITY, angle: normalAngle((Math.atan2(y, x) * 180) / Math.PI) };
}

function normalAngle(angle: number): number {
  const right = 90 * Math.round(angle / 90);
  return ((Math.abs(angle - right) < ROUNDING ? right : angle) + 720) % 360;
}

export function transformPoint(transform: Transform, point: Point): Point {
  const { x: cos, y: sin } = directionAt(transform.angle);
  const y = transform.mirror ? -point.y : point.y;
  return { x: transform.x + cos * point.x - sin * y, y: transform.y + sin * point.x + cos * y };
}

/** `first`, and then `second`. */
export function compose(first: Transform, second: Transform): Transform {
  return {
    mirror: first.mirror !== second.mirror,
    angle: normalAngle(second.angle + (second.mirror ? -first.angle : first.angle)),
    ...transformPoint(second, first),
  };
}

/** A box that ends up aslant becomes a polygon. */
export function transformShape(transform: Transform, shape: MaskShape): MaskShape {
  const moved = (points: readonly Point[]): Point[] => points.map((one) => transformPoint(transform, one));
  return shape.kind === 'box' && transform.angle % 90 !== 0
    ? { kind: 'polygon', layer: shape.layer, points: moved(cornersOf(boxAround(shape.points))) }
    : { ...shape, points: moved(shape.points) };
}

/** The orientation of a cell as a transform about the origin. */
export function transformOf(orientation: number): Transform {
  const index = ORIENTATIONS.indexOf(orientation);
  return { ...IDENTITY, mirror: index >= 4, angle: 90 * (index % 4) };
}

/** Nothing for a transform that leaves a cell aslant. */
export function orientationOf({ mirror, angle }: Transform): number | undefined {
  return angle % 90 === 0 ? ORIENTATIONS[(mirror ? 4 : 0) + angle / 90] : undefined;
}
