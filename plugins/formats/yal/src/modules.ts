import type { Point, Rect } from '@cellwright/model';
import type { Source } from '@cellwright/text';

export const MODULE_TYPES = ['STANDARD', 'PAD', 'GENERAL', 'PARENT', 'FEEDTHROUGH'] as const;
export const TERMINAL_TYPES = ['I', 'O', 'B', 'PI', 'PO', 'PB', 'F', 'PWR', 'GND'] as const;
export const SIDES = ['BOTTOM', 'RIGHT', 'TOP', 'LEFT'] as const;
export type Side = (typeof SIDES)[number];

/** One line of an IOLIST. It has a point, or a side with or without a distance along it, or neither. */
export interface Terminal {
  readonly name: string;
  readonly type: (typeof TERMINAL_TYPES)[number];
  readonly point?: Point;
  readonly side?: Side;
  readonly along?: number;
  readonly width: number;
  readonly layer?: string;
}

/** One line of a NETWORK. `offset` is where it starts in the source. */
export interface Instance {
  readonly name: string;
  readonly module: string;
  readonly signals: readonly string[];
  readonly offset: number;
}

/** One line of a PLACEMENT: where the module's own origin lands. */
export interface Position extends Point {
  readonly instance: string;
  readonly orientation: number;
  readonly offset: number;
}

/** A MODULE as it is written. */
export interface Module {
  readonly name: string;
  readonly type: (typeof MODULE_TYPES)[number];
  readonly box: Rect;
  readonly terminals: readonly Terminal[];
  readonly network: readonly Instance[];
  readonly positions: readonly Position[];
  readonly source: Source;
  readonly offset: number;
}

export function isHorizontal(side: Side): boolean {
  return side === 'BOTTOM' || side === 'TOP';
}

/** Whether the terminal is where a bond wire lands. */
export function isBond({ type }: Terminal): boolean {
  return type === 'PI' || type === 'PO' || type === 'PB';
}

/** Where a terminal is, from the lower-left corner of its module. What the file leaves open is the middle. */
export function terminalPoint({ point, side, along }: Terminal, box: Rect): Point {
  const [width, height] = [box.x1 - box.x0, box.y1 - box.y0];
  if (point) return { x: point.x - box.x0, y: point.y - box.y0 };
  if (!side) return { x: width / 2, y: height / 2 };
  return isHorizontal(side)
    ? { x: along ?? width / 2, y: side === 'TOP' ? height : 0 }
    : { x: side === 'RIGHT' ? width : 0, y: along ?? height / 2 };
}
