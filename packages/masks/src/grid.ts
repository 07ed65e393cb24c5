import type { Point } from '@cellwright/design';
import type { MaskLayout, MaskShape } from './layout.js';

/** Steps to the micron that mask files commonly have. */
const GRIDS = [100, 1000, 2000, 4000, 10_000, 20_000];
const NANOMETRES = 1000;
/** In steps. */
const ROUNDING = 1e-4;
/** Readers of both formats keep coordinates in 32 bits. */
const FURTHEST = 2 ** 31 - 1;

function everyLength({ symbols }: MaskLayout, holds: (length: number) => boolean): boolean {
  const both = ({ x, y }: Point): boolean => holds(x) && holds(y);
  return symbols.every(
    ({ shapes, calls }) =>
      calls.every(both) &&
      shapes.every((shape) => shape.points.every(both) && (shape.kind !== 'path' || holds(shape.width / 2))),
  );
}

/**
 * The layout in whole numbers: on the coarsest common grid of at least `least` steps to the micron that holds it
 * exactly, or else rounded to nanometres.
 */
export function onGrid(layout: MaskLayout, least: number): MaskLayout {
  const holds = (grid: number): boolean =>
    everyLength(layout, (length) => {
      const steps = (length * grid) / layout.scale;
      return Math.abs(steps - Math.round(steps)) < ROUNDING;
    });
  const scale = GRIDS.find((grid) => grid >= least && holds(grid)) ?? NANOMETRES;
  const whole = (length: number): number => Math.round((length * scale) / layout.scale) + 0;
  const point = ({ x, y }: Point): Point => ({ x: whole(x), y: whole(y) });
  const symbols = layout.symbols.map(({ name, shapes, calls }) => ({
    name,
    shapes: shapes.map((shape): MaskShape => {
      const points = shape.points.map(point);
      return shape.kind === 'path' ? { ...shape, points, width: whole(shape.width) } : { ...shape, points };
    }),
    calls: calls.map((call) => ({ ...call, ...point(call) })),
  }));
  return { ...layout, scale, symbols };
}

/** Why a layout that is on its grid cannot go into a file, if it cannot. `plugin` has the option `unit`. */
export function sizeFault(
  layout: MaskLayout,
  plugin: string,
): { code: string; message: string; remedy: string } | undefined {
  if (everyLength(layout, (length) => Math.abs(length) <= FURTHEST)) return undefined;
  return {
    code: 'layout-too-large',
    message: `The layout reaches further than ${Math.floor(FURTHEST / layout.scale)} microns from the origin, which a mask file cannot hold.`,
    remedy: `Set ${plugin}.unit to the microns in one unit of the input.`,
  };
}
