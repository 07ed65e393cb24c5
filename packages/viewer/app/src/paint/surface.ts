import type { PathEnds, Point, Rect } from '@cellwright/model';

/** Widths are in CSS pixels. */
export interface Style {
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  /** Of the fill if there is one, else of the stroke. */
  readonly alpha?: number;
  readonly dashed?: boolean;
}

export interface TextStyle {
  readonly colour: string;
  readonly size: number;
  /** A rim of this colour, which keeps the letters legible on anything. */
  readonly halo?: string;
  readonly align?: 'start' | 'middle';
  /** Reads upwards. */
  readonly upright?: boolean;
}

/** What a layout is painted on: a canvas, or an SVG file. Coordinates are device pixels. */
export interface Surface {
  /** How many boxes a picture may have before they become pixels. */
  readonly mostBoxes: number;
  /** Whether shapes stay shapes, as in a file that may be zoomed into. */
  readonly isVector: boolean;
  /** A stroke lies inside its box. */
  boxes(boxes: readonly Rect[], style: Style): void;
  /** x0, y0, x1, y1 for each line in turn. */
  lines(ends: readonly number[], style: Style): void;
  path(points: readonly Point[], ends: PathEnds, style: Style): void;
  polygon(corners: readonly Point[], style: Style): void;
  circles(centres: readonly Point[], radius: number, style: Style): void;
  text(text: string, at: Point, style: TextStyle): void;
  image(image: HTMLCanvasElement, box: Rect, alpha: number): void;
}

export const FONT = 'Inter, system-ui, sans-serif';
export const CAPS = { flush: 'butt', round: 'round', square: 'square' } as const;
/** In CSS pixels. */
export const HALO_WIDTH = 3;
export const DASHES = [5, 4];

export function newCanvas(width: number, height: number): CanvasRenderingContext2D {
  return contextOf(Object.assign(document.createElement('canvas'), { width, height }));
}

export function contextOf(
  canvas: HTMLCanvasElement,
  settings?: CanvasRenderingContext2DSettings,
): CanvasRenderingContext2D {
  const context = canvas.getContext('2d', settings);
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}
