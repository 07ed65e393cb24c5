import type { Point, Rect } from '@cellwright/design';

/** Every shape has `points`, so that all are moved and measured alike. */
interface Drawn {
  readonly layer: string;
  readonly points: readonly Point[];
}

export type PathEnds = 'flush' | 'round' | 'square';

export type MaskShape = Drawn &
  (
    | { /** Two opposite corners. */ readonly kind: 'box' }
    | { readonly kind: 'polygon' }
    | {
        /** The centre line. With one point and round ends it is a disc. */
        readonly kind: 'path';
        readonly width: number;
        readonly ends: PathEnds;
      }
    | { readonly kind: 'label'; readonly text: string }
  );

/** Negates y if `mirror`, then turns anticlockwise by `angle` degrees, then moves the origin to (x, y). */
export interface Transform extends Point {
  readonly mirror: boolean;
  /** From 0 up to 360. */
  readonly angle: number;
}

/** One use of a symbol within another. */
export interface MaskCall extends Transform {
  /** Index into the layout's `symbols`. */
  readonly symbol: number;
  readonly name?: string;
}

/** CIF's symbol, GDSII's structure. */
export interface MaskSymbol {
  readonly name: string;
  readonly shapes: readonly MaskShape[];
  readonly calls: readonly MaskCall[];
}

/** A hierarchy of drawings, which knows nothing of nets or of any file format. */
export interface MaskLayout {
  /** Coordinates to the micron. */
  readonly scale: number;
  /** Every layer that a shape may be on, from the bottom up. */
  readonly layers: readonly string[];
  /** A symbol calls only those before it. The last one is the chip. */
  readonly symbols: readonly MaskSymbol[];
}

/** The layer that shows the edges of cells and of the die. It is no mask. */
export const OUTLINE_LAYER = 'OUTL';

export function boxShape(layer: string, { x0, y0, x1, y1 }: Rect): MaskShape {
  return {
    kind: 'box',
    layer,
    points: [
      { x: x0, y: y0 },
      { x: x1, y: y1 },
    ],
  };
}

export function labelShape(layer: string, text: string, { x, y }: Point): MaskShape {
  return { kind: 'label', layer, text, points: [{ x, y }] };
}

/** Anticlockwise from the lower left. */
export function cornersOf({ x0, y0, x1, y1 }: Rect): Point[] {
  return [
    { x: x0, y: y0 },
    { x: x1, y: y0 },
    { x: x1, y: y1 },
    { x: x0, y: y1 },
  ];
}

/** Makes the names differ, by a number after each repeat. The result is at most `longest` long. */
export function distinctNames(names: readonly string[], joint = '_', longest = Infinity): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let count = repeats.get(name) ?? 0;
    let fresh = name;
    if (count === 0) count++;
    else {
      do {
        const suffix = `${joint}${++count}`;
        fresh = name.slice(0, longest - suffix.length) + suffix;
      } while (taken.has(fresh));
    }
    repeats.set(name, count);
    taken.add(fresh);
    return fresh;
  });
}
