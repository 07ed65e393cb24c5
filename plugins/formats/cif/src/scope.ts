import type { PathEnds, Point } from '@cellwright/model';
import type { Definition } from './symbols.js';

/** To the micron: CIF's own unit, and the coordinates of a layout that was read. */
export const [CENTIMICRONS, NANOMETRES] = [100, 1000];

/** By the number that user extension 98 gives them. */
export const PATH_ENDS: readonly PathEnds[] = ['flush', 'round', 'square'];

/** What earlier commands have set for those that follow, in one symbol or outside all. */
export interface Scope {
  readonly definition: Definition;
  /** From the file's numbers to nanometres. */
  readonly length: (number: number) => number;
  readonly place: (point: Point) => Point;
  layer?: string;
  ends: PathEnds;
  /** The next call's name, and where its copies go. */
  nextCall: { readonly name?: string; readonly shifts?: readonly Point[] };
}

export function scopeOf(definition: Definition, times = 1, over = 1): Scope {
  const length = (number: number): number => (number * times * (NANOMETRES / CENTIMICRONS)) / over;
  const place = ({ x, y }: Point): Point => ({ x: length(x), y: length(y) });
  return { definition, length, place, ends: 'round', nextCall: {} };
}
