import type { Random } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';

export interface Range {
  readonly min: number;
  readonly max: number;
  /** Whether equal ratios, and not equal differences, are equally far apart. */
  readonly log?: boolean;
  /** The values are `min` and whole steps above it. */
  readonly step?: number;
}

export type Dimension = Range | readonly unknown[];

/** For each dimension: where a range's value lies from 0 to 1, or the index of a choice. */
export type Point = readonly number[];

export function isRange(dimension: Dimension): dimension is Range {
  return !Array.isArray(dimension);
}

export function valueAt(dimension: Dimension, coordinate: number): unknown {
  if (!isRange(dimension)) return dimension[coordinate];
  const { min, max, log, step } = dimension;
  const value = log ? min * (max / min) ** coordinate : min + (max - min) * coordinate;
  if (step) {
    const steps = Math.min(Math.round((value - min) / step), Math.floor((max - min) / step + 1e-9));
    return Number((min + step * steps).toPrecision(12));
  }
  // Values go into a config that people read, so they keep no more digits than a thousandth of the range needs.
  const digits = Math.ceil(Math.log10(Math.abs(value) / (log ? value * Math.log(max / min) : max - min))) + 3;
  return clamp(Number(value.toPrecision(clamp(digits, 1, 15))), min, max);
}

/** Undefined for a value that the dimension does not have. */
export function coordinateOf(dimension: Dimension, value: unknown): number | undefined {
  if (!isRange(dimension)) {
    const index = dimension.findIndex((choice) => JSON.stringify(choice) === JSON.stringify(value));
    return index < 0 ? undefined : index;
  }
  const { min, max, log } = dimension;
  if (typeof value !== 'number' || value < min || value > max) return undefined;
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** The point whose values are exactly those that `point` stands for. */
export function snapped(space: readonly Dimension[], point: Point): Point {
  return space.map((dimension, at) => coordinateOf(dimension, valueAt(dimension, point[at])) ?? point[at]);
}

export function randomPoint(space: readonly Dimension[], random: Random): Point {
  return space.map((dimension) => (isRange(dimension) ? random.next() : random.int(dimension.length)));
}

/** Changes one dimension at least, and about two. */
export function neighbourOf(space: readonly Dimension[], point: Point, random: Random): Point {
  const surely = random.int(space.length);
  return space.map((dimension, at) => {
    if (at !== surely && random.next() > 1 / space.length) return point[at];
    if (!isRange(dimension)) return random.int(dimension.length);
    return clamp(point[at] + random.between(-0.5, 0.5) * random.next(), 0, 1);
  });
}
