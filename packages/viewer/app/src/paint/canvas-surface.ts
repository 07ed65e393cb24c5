import type { PathEnds, Point, Rect } from '@cellwright/model';
import { CAPS, DASHES, FONT, HALO_WIDTH } from './surface.js';
import type { Style, Surface, TextStyle } from './surface.js';

/** A canvas draws one long path far slower than many short ones. */
const LINES_IN_A_PATH = 64;

export class CanvasSurface implements Surface {
  readonly mostBoxes = 6000;
  readonly isVector = false;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly ratio: number,
  ) {}

  boxes(boxes: readonly Rect[], style: Style): void {
    const { context } = this;
    this.paint(
      style,
      () => boxes.forEach(({ x0, y0, x1, y1 }) => context.fillRect(x0, y0, x1 - x0, y1 - y0)),
      () => {
        const edge = context.lineWidth;
        for (const { x0, y0, x1, y1 } of boxes)
          context.strokeRect(x0 + edge / 2, y0 + edge / 2, x1 - x0 - edge, y1 - y0 - edge);
      },
    );
  }

  lines(ends: readonly number[], style: Style): void {
    const { context } = this;
    for (let first = 0; first < ends.length; first += 4 * LINES_IN_A_PATH) {
      context.beginPath();
      for (let at = first; at < Math.min(ends.length, first + 4 * LINES_IN_A_PATH); at += 4) {
        context.moveTo(ends[at], ends[at + 1]);
        context.lineTo(ends[at + 2], ends[at + 3]);
      }
      this.paintPath(style);
    }
  }

  path(points: readonly Point[], ends: PathEnds, style: Style): void {
    const { context } = this;
    context.save();
    context.lineCap = CAPS[ends];
    context.lineJoin = ends === 'round' ? 'round' : 'miter';
    context.beginPath();
    // The first point twice, so that a path of one point has its caps.
    for (const { x, y } of [points[0], ...points]) context.lineTo(x, y);
    this.paintPath(style);
    context.restore();
  }

  polygon(corners: readonly Point[], style: Style): void {
    this.context.beginPath();
    for (const { x, y } of corners) this.context.lineTo(x, y);
    this.context.closePath();
    this.paintPath(style);
  }

  circles(centres: readonly Point[], radius: number, style: Style): void {
    for (const { x, y } of centres) {
      this.context.beginPath();
      this.context.arc(x, y, radius * this.ratio, 0, 2 * Math.PI);
      this.paintPath(style);
    }
  }

  text(text: string, { x, y }: Point, { colour, halo, size, align, upright }: TextStyle): void {
    const { context } = this;
    context.font = `${size * this.ratio}px ${FONT}`;
    context.textAlign = align === 'start' ? 'start' : 'center';
    context.textBaseline = 'middle';
    context.fillStyle = colour;
    if (upright) context.setTransform(0, -1, 1, 0, x, y);
    else context.setTransform(1, 0, 0, 1, x, y);
    if (halo) {
      Object.assign(context, { strokeStyle: halo, lineWidth: HALO_WIDTH * this.ratio, lineJoin: 'round' });
      context.setLineDash([]);
      context.strokeText(text, 0, 0);
      context.lineJoin = 'miter';
    }
    context.fillText(text, 0, 0);
    context.resetTransform();
  }

  image(image: HTMLCanvasElement, { x0, y0, x1, y1 }: Rect, alpha: number): void {
    const { context } = this;
    context.globalAlpha = alpha;
    context.imageSmoothingEnabled = false;
    context.drawImage(image, x0, y0, x1 - x0, y1 - y0);
    context.globalAlpha = 1;
  }

  private paintPath(style: Style): void {
    this.paint(
      style,
      () => this.context.fill(),
      () => this.context.stroke(),
    );
  }

  private paint(
    { fill, stroke, width = 1, alpha = 1, dashed }: Style,
    doFill: () => void,
    doStroke: () => void,
  ): void {
    const { context, ratio } = this;
    context.globalAlpha = alpha;
    if (fill) {
      context.fillStyle = fill;
      doFill();
      context.globalAlpha = 1;
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width * ratio;
      context.setLineDash(dashed ? DASHES.map((length) => length * ratio) : []);
      doStroke();
    }
    context.globalAlpha = 1;
  }
}
