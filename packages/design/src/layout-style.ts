import type { CutLayer, WireLayer } from './wires.js';

/** The name of the artifact that holds a `LayoutStyle`. */
export const LAYOUT_STYLE = 'layout-style';

/** The grid and the layers of channel routing. */
export interface RoutingRules {
  /** From one column of branches to the next, and from one track to the next. */
  readonly columnPitch: number;
  readonly trackPitch: number;
  readonly layers: readonly WireLayer[];
  readonly cuts: readonly CutLayer[];
  /** The vertical layer that reaches the pins. Trunks run just below it, and with three layers just above too. */
  readonly branchLayer: number;
  /** Whether an input pin that is on no net may carry another net across its row. */
  readonly openInputsFeed: boolean;
}

/** Channels are as tall as their wires need, and rows grow by the feedthrough cells that they need. */
export interface StandardCellStyle extends RoutingRules {
  readonly kind: 'standard-cell';
}

/** A base array: the design's rows, whose sites are its slots, with channels and feedthroughs that are fixed. */
export interface GateArrayStyle extends RoutingRules {
  readonly kind: 'gate-array';
  /** Of every channel. If absent, all get as many as the fullest needs. */
  readonly tracks?: number;
  /** How many nets may cross a slot that no cell takes. */
  readonly feedthroughs: number;
}

export type LayoutStyle = StandardCellStyle | GateArrayStyle;

export function layoutStyleOf(artifacts: Readonly<Record<string, unknown>>): LayoutStyle | undefined {
  return artifacts[LAYOUT_STYLE] as LayoutStyle | undefined;
}
