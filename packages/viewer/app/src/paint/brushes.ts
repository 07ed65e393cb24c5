import type { Rect } from '@cellwright/model';
import { channels } from '../../../src/draw/palette.js';
import type { Painting } from './painting.js';
import { newCanvas } from './surface.js';

/** Takes the boxes of one layer after another, in design coordinates. */
export interface Brush {
  /** `share` is how much of the box is filled, where it stands for many small shapes. */
  box(x0: number, y0: number, x1: number, y1: number, share: number): void;
  /** Colours the boxes since the last call. */
  ink(colour: string, alpha: number): void;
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

/**
 * Works on pixels, for more boxes than a surface can take. A box that is thinner than a pixel tints it by its
 * share, so that a whole chip shows where each layer is crowded, and not only its top layer.
 */
export class PixelBrush implements Brush {
  private readonly width: number;
  private readonly height: number;
  private readonly scale: number;
  /** Where the design's origin is in the clip. */
  private readonly left: number;
  private readonly top: number;
  /** Of the layer in hand: how much of each pixel it covers, and which pixels of each line it has reached. */
  private readonly cover: Uint8ClampedArray;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly image: ImageData;

  constructor(private readonly painting: Painting) {
    const { clip, view } = painting;
    this.width = clip.x1 - clip.x0;
    this.height = clip.y1 - clip.y0;
    this.scale = view.scale;
    this.left = view.left - clip.x0;
    this.top = view.top - clip.y0;
    this.cover = new Uint8ClampedArray(this.width * this.height);
    this.from = new Int32Array(this.height).fill(this.width);
    this.to = new Int32Array(this.height);
    this.image = new ImageData(this.width, this.height);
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
    const tint = Math.ceil(FULL * Math.min(1, BOLDNESS * share * Math.min(1, wide) * Math.min(1, tall)));
    for (let y = top; y < bottom; y++) {
      if (left < from[y]) from[y] = left;
      if (right > to[y]) to[y] = right;
      for (let at = y * width + left, end = y * width + right; at < end; at++) cover[at] += tint;
    }
  }

  ink(colour: string, alpha: number): void {
    const { cover, width, from, to } = this;
    const { data } = this.image;
    const [red, green, blue] = channels(colour);
    for (let y = 0; y < this.height; y++) {
      for (let at = y * width + from[y], end = y * width + to[y]; at < end; at++) {
        if (cover[at] === 0) continue;
        // "Over", for colours that are not multiplied by their opacity.
        const fresh = alpha * cover[at];
        const opacity = fresh + data[4 * at + 3] * (1 - fresh / FULL);
        const share = fresh / opacity;
        data[4 * at] += share * (red - data[4 * at]);
        data[4 * at + 1] += share * (green - data[4 * at + 1]);
        data[4 * at + 2] += share * (blue - data[4 * at + 2]);
        data[4 * at + 3] = opacity;
        cover[at] = 0;
      }
    }
    from.fill(width);
    to.fill(0);
  }

  finish(): void {
    const context = newCanvas(this.width, this.height);
    context.putImageData(this.image, 0, 0);
    this.painting.surface.image(context.canvas, this.painting.clip, 1);
  }
}
