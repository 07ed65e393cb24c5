import type { PathEnds, Point, Rect } from '@cellwright/model';
import { svg } from '../../../src/draw/html.js';
import type { Html } from '../../../src/draw/html.js';
import { CAPS, DASHES, FONT, HALO_WIDTH } from './surface.js';
import type { Style, Surface, TextStyle } from './surface.js';

const short = (value: number): number => Math.round(100 * value) / 100;
const through = (points: readonly Point[]): string =>
  `M${points.map(({ x, y }) => `${short(x)} ${short(y)}`).join('L')}`;

/** Gathers a picture as SVG. */
export class SvgSurface implements Surface {
  readonly mostBoxes = 60_000;
  readonly isVector = true;
  private readonly parts: Html[] = [];

  /** `ratio` is the SVG units to one CSS pixel. */
  constructor(private readonly ratio: number) {}

  boxes(boxes: readonly Rect[], style: Style): void {
    const inset = style.stroke ? (this.ratio * (style.width ?? 1)) / 2 : 0;
    const outline = ({ x0, y0, x1, y1 }: Rect): string =>
      `M${short(x0 + inset)} ${short(y0 + inset)}H${short(x1 - inset)}V${short(y1 - inset)}H${short(x0 + inset)}z`;
    this.add(boxes.map(outline).join(''), style);
  }

  lines(ends: readonly number[], style: Style): void {
    this.add(ends.map((value, at) => `${'M L '[at % 4]}${short(value)}`).join(''), style);
  }

  path(points: readonly Point[], ends: PathEnds, style: Style): void {
    const join = ends === 'round' ? 'round' : 'miter';
    this.add(
      through([points[0], ...points]),
      style,
      svg` stroke-linecap="${CAPS[ends]}" stroke-linejoin="${join}"`,
    );
  }

  polygon(corners: readonly Point[], style: Style): void {
    this.add(`${through(corners)}z`, style);
  }

  circles(centres: readonly Point[], pixels: number, style: Style): void {
    const radius = pixels * this.ratio;
    const half = (way: number): string => `a${radius} ${radius} 0 0 0 ${2 * way * radius} 0`;
    this.add(
      centres.map(({ x, y }) => `M${short(x - radius)} ${short(y)}${half(1)}${half(-1)}`).join(''),
      style,
    );
  }

  text(text: string, { x, y }: Point, { colour, halo, size, align = 'middle', upright }: TextStyle): void {
    const place = `translate(${short(x)} ${short(y)})${upright ? ' rotate(-90)' : ''}`;
    // XML cannot hold control characters, even escaped.
    const shown = text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD');
    const rim =
      halo &&
      svg` stroke="${halo}" stroke-width="${HALO_WIDTH * this.ratio}" stroke-linejoin="round" paint-order="stroke"`;
    this.parts.push(
      svg`<text transform="${place}" dy=".35em" font-size="${short(size * this.ratio)}" fill="${colour}" text-anchor="${align}"${rim}>${shown}</text>`,
    );
  }

  image(image: HTMLCanvasElement, { x0, y0, x1, y1 }: Rect, alpha: number): void {
    this.parts.push(
      svg`<image x="${x0}" y="${y0}" width="${x1 - x0}" height="${y1 - y0}" opacity="${alpha}" preserveAspectRatio="none"
        style="image-rendering:pixelated" href="${image.toDataURL()}"/>`,
    );
  }

  file(width: number, height: number): string {
    return String(
      svg`<svg xmlns="http://www.w3.org/2000/svg" width="${width / this.ratio}" height="${height / this.ratio}" viewBox="0 0 ${width} ${height}"
        font-family="${FONT}">${this.parts}</svg>`,
    );
  }

  private add(data: string, { fill, stroke, width = 1, alpha = 1, dashed }: Style, more?: Html): void {
    if (data === '') return;
    const edge = stroke && svg` stroke="${stroke}" stroke-width="${width * this.ratio}"`;
    const dashes =
      dashed && svg` stroke-dasharray="${DASHES.map((length) => length * this.ratio).join(' ')}"`;
    const faded = alpha < 1 && svg` ${fill ? 'fill' : 'stroke'}-opacity="${alpha}"`;
    this.parts.push(svg`<path fill="${fill ?? 'none'}"${edge}${dashes}${faded}${more} d="${data}"/>`);
  }
}
