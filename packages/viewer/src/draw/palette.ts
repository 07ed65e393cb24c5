import { clamp } from '@cellwright/model';
import { formatTick } from './format.js';
import { html } from './html.js';
import type { Html } from './html.js';

/** After Okabe and Ito (2008): told apart under the common colour blindnesses, on light and on dark. */
export const SERIES_COLOURS = ['#2b8fd0', '#e69f00', '#009e73', '#cc79a7', '#8fd0f5', '#d9cc2e', '#d55e00'];

export function seriesColour(index: number): string {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

/** The series' last colour is kept for violations. */
const LAYER_COLOURS = [
  ...SERIES_COLOURS.slice(0, 4),
  ...'#8f7bdc #d9cc2e #4fc3d9 #a67c52 #7fb343 #f0a8a0 #4a5fc1 #b5508f #5a8f8a #c98a3c #b39ddb #93a35a'.split(
    ' ',
  ),
];

/** For mask layers, metals first and from the bottom up. */
export function layerColour(index: number): string {
  return LAYER_COLOURS[index % LAYER_COLOURS.length];
}

/** Samples of viridis, whose lightness rises evenly. */
const RAMP = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];

/** The red, green and blue of `#rrggbb`. */
export function channels(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

export function mix(from: string, to: string, share: number): string {
  const target = channels(to);
  const mixed = channels(from).map((value, index) => Math.round(value + share * (target[index] - value)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

/** The colour for a share of a range, from 0 to 1. */
export function rampColour(share: number): string {
  const position = clamp(share, 0, 1) * (RAMP.length - 1);
  const step = Math.min(Math.floor(position), RAMP.length - 2);
  return mix(RAMP[step], RAMP[step + 1], position - step);
}

export interface LegendEntry {
  readonly label: string;
  /** A CSS colour. */
  readonly colour: string;
}

export function legend(entries: readonly LegendEntry[]): Html {
  const item = ({ label, colour }: LegendEntry): Html =>
    html`<li><i style="background:${colour}"></i>${label}</li>`;
  return html`<ul class="legend">
    ${entries.map(item)}
  </ul>`;
}

export function rampLegend(low: number, high: number, unit: string): Html {
  // Enough digits to tell the ends apart.
  const digits =
    [3, 4, 5].find((count) => low === high || low.toPrecision(count) !== high.toPrecision(count)) ?? 6;
  const [from, to] = [low, high].map((value) => formatTick(Number(value.toPrecision(digits))));
  const bar = html`<i class="ramp" style="background:linear-gradient(90deg,${RAMP.join()})"></i>`;
  return html`<p class="legend">${from}${bar}${to} ${unit}</p>`;
}
