import type { Point, Rect } from './geometry.js';

/** Values on a grid of equal bins over `area`, row by row from the bottom. */
export interface Heatmap {
  readonly kind: 'heatmap';
  readonly title: string;
  readonly unit: string;
  readonly area: Rect;
  readonly columns: number;
  readonly rows: number;
  readonly values: Float32Array;
}

/** A pin on a timing path. Cells and nets go by name, which outlives an edit of the netlist. Times are in ns. */
export interface PathStep extends Point {
  readonly cell: string;
  readonly net: string;
  /** As people write it, such as `u1/A`. */
  readonly pin: string;
  readonly arrival: number;
  /** The worst of any path through the pin. */
  readonly slack: number;
}

export interface TimedPath {
  readonly check: 'setup' | 'hold';
  readonly slack: number;
  /** From its start to its end. */
  readonly steps: readonly PathStep[];
}

/** Straight lines over the layout, as x0, y0, x1, y1 for each in turn. */
export interface Overlay {
  readonly kind: 'overlay';
  readonly title: string;
  readonly layers: readonly { readonly label: string; readonly lines: Float64Array }[];
  /** Timing paths, the worst first, which a viewer lets its user follow one by one. */
  readonly paths?: readonly TimedPath[];
}

/** Raw samples; whoever draws them chooses the bins. */
export interface Histogram {
  readonly kind: 'histogram';
  readonly title: string;
  readonly unit: string;
  readonly samples: Float64Array;
}

export interface Table {
  readonly kind: 'table';
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** Something that a stage wants shown. Reports draw figures without knowing the plugin that made them. */
export type Figure = Heatmap | Overlay | Histogram | Table;
