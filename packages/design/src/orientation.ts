/**
 * The eight LEF/DEF orientations, coded as three steps about the cell's centre:
 * bit 2 exchanges x and y, then bit 0 negates x and bit 1 negates y.
 */
export const Orientation = { N: 0, FN: 1, FS: 2, S: 3, FW: 4, W: 5, E: 6, FE: 7 } as const;
export type OrientationName = keyof typeof Orientation;
export type Orientation = (typeof Orientation)[OrientationName];

export const MIRROR_X = 1;
export const MIRROR_Y = 2;
export const QUARTER_TURN = 4;

/** Indexed by orientation code. */
export const ORIENTATION_NAMES = Object.keys(Orientation) as readonly OrientationName[];

export function parseOrientation(name: string): Orientation | undefined {
  const code = ORIENTATION_NAMES.indexOf(name.toUpperCase() as OrientationName);
  return code < 0 ? undefined : (code as Orientation);
}

/** The x of an offset (dx, dy) from the centre, once the cell is oriented. */
export function orientedX(orientation: number, dx: number, dy: number): number {
  const along = orientation & QUARTER_TURN ? dy : dx;
  return orientation & MIRROR_X ? -along : along;
}

export function orientedY(orientation: number, dx: number, dy: number): number {
  const along = orientation & QUARTER_TURN ? dx : dy;
  return orientation & MIRROR_Y ? -along : along;
}
