import type { Rect } from '@cellwright/model';
import { grown } from '../scene/box-index.js';
import type { Painting } from './painting.js';
import { inkOf } from './pixels.js';
import { newCanvas } from './surface.js';

/** Takes the boxes of one layer after another, in design coordinates. */
export interface Brush {
  /** `share` is how much of the box is filled, where it stands for many small shapes. */
  box(x0: number, y0: number, x1: number, y1: number, share: number): void;
  /** Colours the boxes since the last call. A brush that can merge them gives their outline the opacity `rim`. */
  ink(colour: string, alpha: number, rim: number): void;
  finish(): void;
}

/** Hands each box to the surface. */
export class BoxBrush implements Brush {
  private boxes: Rect[] = [];

  constructor(private readonly painting: Painting) {}

  box(x0: number, y0: number, x1: number, y1: number): void {
    this.boxes.push(this.painting.view.box({ x0, y0, x1, y1 }));
  }

  ink(colour: string, alpha: number): void {
    this.painting.surface.boxes(this.boxes, { fill: colour, alpha });
    this.boxes = [];
  }

  finish(): void {}
}

/** A wire is about half as wide as its track, so full tracks give full colour. */
const BOLDNESS = 2;
const FULL = 255;
/** Two of a pixel's four bytes, which one multiplication scales together. */
const ALTERNATE = 0x00ff00ff;
/** Makes both products round to the nearest. */
const HALVES = 0x00800080;

/**
 * Works on pixels, for more boxes than a surface can take. A box that is thinner than a pixel tints it by its
 * share, so that a whole chip shows where each layer is crowded, and not only its top layer.
 */
export class PixelBrush implements Brush {
  /** The clip and one pixel round it, by which an outline is told from the clip's edge. */
  private readonly frame: Rect;
  private readonly width: number;
  private readonly height: number;
  private readonly scale: number;
  /** Where the design's origin is in the frame. */
  private readonly left: number;
  private readonly top: number;
  /** Of the layer in hand: how much of each pixel it covers, and which pixels of each line it has reached. */
  private readonly cover: Uint8ClampedArray;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** Colours that are multiplied by their opacity. */
  private readonly pixels: Uint32Array<ArrayBuffer>;

  constructor(private readonly painting: Painting) {
    const { clip, view } = painting;
    this.frame = grown(clip, 1);
    this.width = this.frame.x1 - this.frame.x0;
    this.height = this.frame.y1 - this.frame.y0;
    this.scale = view.scale;
    this.left = view.left - this.frame.x0;
    this.top = view.top - this.frame.y0;
    this.cover = new Uint8ClampedArray(this.width * this.height);
    this.from = new Int32Array(this.height).fill(this.width);
    this.to = new Int32Array(this.height);
    this.pixels = new Uint32Array(this.width * this.height);
  }

  box(x0: number, y0: number, x1: number, y1: number, share: number): void {
    const { scale, cover, width, from, to } = this;
    const wide = (x1 - x0) * scale;
    const tall = (y1 - y0) * scale;
    const padX = wide < 1 ? (1 - wide) / 2 : 0;
    const padY = tall < 1 ? (1 - tall) / 2 : 0;
    const left = Math.max(0, this.left + Math.round(x0 * scale - padX));
    const right = Math.min(width, this.left + Math.round(x1 * scale + padX));
    const top = Math.max(0, this.top - Math.round(y1 * scale + padY));
    const bottom = Math.min(this.height, this.top - Math.round(y0 * scale - padY));
    if (left >= right) return;
    const tint = Math.ceil(FULL * Math.min(1, BOLDNESS * share * Math.min(1, wide) * Math.min(1, tall)));
    for (let y = top; y < bottom; y++) {
      if (left < from[y]) from[y] = left;
      if (right > to[y]) to[y] = right;
      if (tint === FULL && right - left > 16) cover.fill(FULL, y * width + left, y * width + right);
      else for (let at = y * width + left, end = y * width + right; at < end; at++) cover[at] += tint;
    }
  }

  ink(colour: string, alpha: number, rim: number): void {
    const { cover, pixels, width, height, from, to } = this;
    const ink = inkOf(colour);
    const redBlue = ink & ALTERNATE;
    const greenAlpha = (ink >>> 8) & ALTERNATE;
    const inner = Math.round(256 * alpha);
    const outer = Math.round(256 * rim);
    for (let y = 1; y < height - 1; y++) {
      const end = y * width + Math.min(width - 1, to[y]);
      for (let at = y * width + Math.max(1, from[y]); at < end; at++) {
        const tint = cover[at];
        if (tint === 0) continue;
        const isRim =
          outer !== inner && !(cover[at - 1] && cover[at + 1] && cover[at - width] && cover[at + width]);
        const fresh = ((isRim ? outer : inner) * (tint + 1)) >> 8;
        const old = pixels[at];
        const low = Math.imul(redBlue, fresh) + Math.imul(old & ALTERNATE, 256 - fresh);
        const high = Math.imul(greenAlpha, fresh) + Math.imul((old >>> 8) & ALTERNATE, 256 - fresh);
        pixels[at] = (((low + HALVES) >>> 8) & ALTERNATE) | ((high + HALVES) & ~ALTERNATE);
      }
    }
    for (let y = 0; y < height; y++)
      if (from[y] < to[y]) cover.fill(0, y * width + from[y], y * width + to[y]);
    from.fill(width);
    to.fill(0);
  }

  finish(): void {
    const bytes = new Uint8ClampedArray(this.pixels.buffer);
    for (let at = 0; at < bytes.length; at += 4) {
      if (bytes[at + 3] === 0) continue;
      const gain = FULL / bytes[at + 3];
      bytes[at] *= gain;
      bytes[at + 1] *= gain;
      bytes[at + 2] *= gain;
    }
    const context = newCanvas(this.width, this.height);
    context.putImageData(new ImageData(bytes, this.width), 0, 0);
    this.painting.surface.image(context.canvas, this.frame, 1);
  }
}
