import { segmentRect } from '@cellwright/model';
import type { Design, Wires } from '@cellwright/model';
import { rounded } from './frame.js';
import type { Frame } from './frame.js';
import { svg } from './html.js';
import type { Content } from './html.js';
import { layerColour } from './palette.js';
import type { LegendEntry } from './palette.js';

/** Something drawn, with its entry in the legend. */
export interface Layer extends LegendEntry {
  readonly marks: Content;
}

/** x0, y0, x1, y1 for each line in turn. */
export interface Lines extends LegendEntry {
  readonly lines: Float64Array;
}

const MAX_VECTOR_LINES = 10_000;
const MAX_VECTOR_WIRES = 60_000;
/** In SVG units, so that a whole chip still shows its vias. */
const LEAST_VIA = 0.8;
/** A raster cannot follow the theme, and this shows on both. */
const RASTER_VIA = '#7d6b57';

export function lineLayers(frame: Frame, layers: readonly Lines[], zoom: number): Layer[] {
  const count = layers.reduce((sum, { lines }) => sum + lines.length / 4, 0);
  const raster = count > MAX_VECTOR_LINES ? frame.raster(zoom) : undefined;
  const inks = new Map(
    [...new Set(layers.map(({ colour }) => colour))].map((colour) => [colour, raster?.ink(colour)]),
  );
  return layers.map(({ label, colour, lines }, index) => {
    const ink = inks.get(colour) ?? 0;
    let path = '';
    for (let at = 0; at + 3 < lines.length; at += 4) {
      const [x0, y0] = [frame.x(lines[at]), frame.y(lines[at + 1])];
      const [x1, y1] = [frame.x(lines[at + 2]), frame.y(lines[at + 3])];
      if (!Number.isFinite(x0 + y0 + x1 + y1)) continue;
      if (raster) raster.line(x0 * zoom, y0 * zoom, x1 * zoom, y1 * zoom, ink);
      else path += `M${rounded(x0)} ${rounded(y0)}L${rounded(x1)} ${rounded(y1)}`;
    }
    const marks = raster
      ? index === layers.length - 1 && frame.image(raster)
      : svg`<path fill="none" stroke="${colour}" stroke-width="${lines.length > 6000 ? 1 : 3}" d="${path}"/>`;
    return { label, colour, marks };
  });
}

/** Wires at their true width, so that they stay apart when the page is zoomed, and the vias over them. */
export function wireLayers(frame: Frame, { layers, cuts, segments, vias }: Wires, zoom: number): Layer[] {
  const metals = layers
    .map(({ name, width }, index) => ({
      label: name,
      colour: layerColour(index),
      width,
      lines: Float64Array.from(
        segments.flatMap(({ layer, x0, y0, x1, y1 }) => (layer === index ? [x0, y0, x1, y1] : [])),
      ),
    }))
    .filter(({ lines }) => lines.length > 0);
  if (segments.length > MAX_VECTOR_WIRES) {
    const dots = Float64Array.from(vias.flatMap(({ x, y }) => [x, y, x, y]));
    const cut = dots.length > 0 ? [{ label: 'Vias', colour: RASTER_VIA, lines: dots }] : [];
    return lineLayers(frame, [...metals, ...cut], zoom);
  }

  const at = (x: number, y: number): string => `M${rounded(frame.x(x))} ${rounded(frame.y(y))}`;
  const stroked = (label: string, colour: string, width: number, path: string): Layer => ({
    label,
    colour,
    marks: svg`<path fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="square" d="${path}"/>`,
  });
  const drawn = metals.map(({ label, colour, width, lines }) => {
    let path = '';
    for (let next = 0; next < lines.length; next += 4) {
      const [x0, y0, x1, y1] = lines.subarray(next, next + 4);
      path += at(x0, y0) + (y0 === y1 ? `H${rounded(frame.x(x1))}` : `V${rounded(frame.y(y1))}`);
    }
    return stroked(label, colour, width * frame.scale, path);
  });
  if (vias.length === 0) return drawn;
  const size = cuts.length > 0 ? Math.min(...cuts.map((cut) => cut.size)) * frame.scale : 0;
  const dots = vias.map(({ x, y }) => `${at(x, y)}h0`).join('');
  return [...drawn, stroked('Vias', 'var(--ink)', Math.max(LEAST_VIA, size), dots)];
}

/** The rails and straps, faintly, under the signals. */
export function powerLayers(frame: Frame, { special }: Design): Layer[] {
  const segments = special?.wiring.segments;
  if (!segments?.count || segments.count > MAX_VECTOR_WIRES) return [];
  const colour = 'color-mix(in srgb, #d9a441 28%, transparent)';
  const path = Array.from(segments.net, (_, at) => frame.outline(segmentRect(segments, at))).join('');
  return [{ label: 'Power grid', colour, marks: svg`<path style="fill:${colour}" d="${path}"/>` }];
}
