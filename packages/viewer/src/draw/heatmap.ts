import { clamp } from '@cellwright/model';
import type { Heatmap } from '@cellwright/model';
import { extent } from './axis.js';
import { Frame } from './frame.js';
import { html } from './html.js';
import type { Html } from './html.js';
import { note } from './page.js';
import { rampColour, rampLegend } from './palette.js';
import { Raster } from './raster.js';

const SHADES = 128;
const MAX_PIXELS = 512;

export interface HeatmapOptions {
  /** The values at the two ends of the colour ramp, so that several maps can share one. */
  readonly range?: readonly [low: number, high: number];
}

/** The least block of bins that holds all the values. */
function cropped(map: Heatmap): Heatmap | undefined {
  const { columns, rows, area } = map;
  const kept = { x0: columns, y0: rows, x1: 0, y1: 0 };
  map.values.forEach((value, bin) => {
    if (Number.isNaN(value)) return;
    kept.x0 = Math.min(kept.x0, bin % columns);
    kept.x1 = Math.max(kept.x1, (bin % columns) + 1);
    kept.y0 = Math.min(kept.y0, Math.floor(bin / columns));
    kept.y1 = Math.floor(bin / columns) + 1;
  });
  if (kept.x1 === 0) return undefined;
  const width = kept.x1 - kept.x0;
  const height = kept.y1 - kept.y0;
  const x = (column: number): number => area.x0 + (column * (area.x1 - area.x0)) / columns;
  const y = (row: number): number => area.y0 + (row * (area.y1 - area.y0)) / rows;
  return {
    ...map,
    area: { x0: x(kept.x0), y0: y(kept.y0), x1: x(kept.x1), y1: y(kept.y1) },
    columns: width,
    rows: height,
    values: new Float32Array(width * height).map(
      (_, bin) => map.values[(kept.y0 + Math.floor(bin / width)) * columns + kept.x0 + (bin % width)],
    ),
  };
}

/**
 * One pixel a bin, clear where the value is NaN, and without a margin of such bins. The ramp spans the values.
 * A very fine grid shows the greatest of each block of bins.
 */
export function heatmapPicture(whole: Heatmap, options: HeatmapOptions = {}): Html {
  const map = cropped(whole);
  if (!map) return note('No values to show.');
  const { columns, rows, values } = map;
  const [low, high] = options.range ?? extent(values);

  const block = Math.ceil(Math.max(columns, rows) / MAX_PIXELS);
  const raster = new Raster(Math.ceil(columns / block), Math.ceil(rows / block));
  const inks = Array.from({ length: SHADES }, (_, shade) => raster.ink(rampColour(shade / (SHADES - 1))));
  const peaks = new Float32Array(raster.width * raster.height).fill(NaN);
  values.forEach((value, bin) => {
    const x = Math.floor((bin % columns) / block);
    const y = raster.height - 1 - Math.floor(bin / columns / block);
    if (Number.isNaN(value) || value <= peaks[y * raster.width + x]) return;
    peaks[y * raster.width + x] = value;
    raster.set(x, y, inks[Math.round((SHADES - 1) * clamp((value - low) / (high - low || 1), 0, 1))]);
  });

  const frame = new Frame(map.area);
  const picture = frame.picture(map.title, frame.image(raster, 'pixelated'));
  return html`<figure>${picture}${rampLegend(low, high, map.unit)}</figure>`;
}
