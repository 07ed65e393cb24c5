import { CellwrightError } from '@cellwright/kernel';
import { blockArea, boundingRect, CellKind, cellsWhere, outlineFor, polygonRects } from '@cellwright/model';
import type { Design, Placement, Point, Rect } from '@cellwright/model';
import type { Source } from '@cellwright/text';
import type { Options } from './options.js';
import { parseCorners, polygonFault } from './polygon.js';

const DEFAULT_WHITESPACE = 0.15;

type Outline = Pick<Design, 'die' | 'blockages'>;

/** From the options if any of them speaks of it, else from the file's `# Outline` line, else by the defaults. */
export function chooseOutline(design: Design, source: Source, options: Options): Outline {
  const { whitespace, aspect, width, height, corners } = options;
  if (corners) {
    const points = corners.map(([x, y]) => ({ x, y }));
    const fault = polygonFault(points);
    if (fault) throw new CellwrightError({ ...fault, message: `Option "corners": ${fault.message}` });
    return polygonOutline(points);
  }
  const stated = (whitespace ?? aspect ?? width ?? height) === undefined && statedCorners(source);
  if (stated) return polygonOutline(stated);
  const plain = outlineFor(blockArea(design), whitespace ?? DEFAULT_WHITESPACE, aspect ?? 1);
  const area = plain.x1 * plain.y1;
  const x1 = width ?? (height === undefined ? plain.x1 : area / height);
  const y1 = height ?? (width === undefined ? plain.y1 : area / width);
  return { die: { ...plain, x1, y1 }, blockages: [] };
}

/** The format has no place for an outline, so it goes in a comment that other tools pass over. */
function statedCorners(source: Source): Point[] | undefined {
  const match = /^#[ \t]*Outline[ \t]*:[ \t]*(\(.*)$/im.exec(source.bytes.toString('latin1'));
  if (!match) return undefined;
  const corners = parseCorners(match[1]) ?? [];
  const fault = polygonFault(corners);
  if (fault) throw source.error(match.index, fault);
  return corners;
}

/** The box round the polygon, with the rest of that box blocked. */
function polygonOutline(corners: readonly Point[]): Outline {
  const die = boundingRect(polygonRects(corners));
  const { x0, y0, x1, y1 } = die;
  // By the even-odd rule, the polygon joined to its own box encloses what lies between the two.
  const bridge = { x: x0, y: corners[0].y };
  const frame = [bridge, { x: x0, y: y1 }, { x: x1, y: y1 }, { x: x1, y: y0 }, { x: x0, y: y0 }, bridge];
  const outside = polygonRects([...corners, corners[0], ...frame]);
  return { die, blockages: outside.map((rect) => ({ ...rect, kind: 'hard' })) };
}

/** Scales the box round the pads to the outline, and puts each pad on the nearest edge. */
export function movePadsOnto(die: Rect, design: Design, { x, y }: Placement): void {
  const pads = [...cellsWhere(design, (cell) => design.cells.kind[cell] === CellKind.Port)];
  const frame = boundingRect(pads.map((pad) => ({ x0: x[pad], y0: y[pad], x1: x[pad], y1: y[pad] })));
  const share = (value: number, low: number, high: number): number =>
    high > low ? (value - low) / (high - low) : 0;
  for (const pad of pads) {
    let [u, v] = [share(x[pad], frame.x0, frame.x1), share(y[pad], frame.y0, frame.y1)];
    if (Math.min(u, 1 - u) <= Math.min(v, 1 - v)) u = Math.round(u);
    else v = Math.round(v);
    x[pad] = die.x0 + u * (die.x1 - die.x0);
    y[pad] = die.y0 + v * (die.y1 - die.y0);
  }
}
