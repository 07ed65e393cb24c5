import { defineArtifact } from '../artifact.js';
import { ROUTES } from '../routes.js';

/**
 * A net's wire, in kilohms and picofarads. The first nodes are the net's pins, in order; the others lie along the
 * wire. Any node may be the root, and the nodes need no order. The pins' own capacitance is not in it.
 */
export interface RcTree {
  /** -1 for the root. A net that is in pieces has a root for each, and is timed as if those were joined. */
  readonly parent: readonly number[];
  /** From each node to its parent. */
  readonly resistance: readonly number[];
  /** From each node to ground, without its couplings. */
  readonly capacitance: readonly number[];
  readonly couplings: readonly Coupling[];
}

/** A capacitor between two nets. Both list it, each from its own side. */
export interface Coupling {
  readonly node: number;
  readonly otherNet: number;
  readonly otherNode: number;
  readonly capacitance: number;
}

export interface Parasitics {
  /** By net. A timer estimates the wire of a net that has none. */
  readonly nets: readonly (RcTree | undefined)[];
}

/** The wires as an extractor found them, or as a SPEF file gives them. */
export const PARASITICS = defineArtifact<Parasitics>({
  name: 'parasitics',
  dependsOn: ['netlist', 'placement', ROUTES],
});

/** All of a wire's capacitance, with its neighbours taken to be at rest. */
export function totalCapacitance({ capacitance, couplings }: RcTree): number {
  const grounded = capacitance.reduce((sum, value) => sum + value, 0);
  return couplings.reduce((sum, coupling) => sum + coupling.capacitance, grounded);
}

/** Kilohms and picofarads for each micron of wire, with its usual share of vias and of coupling. */
export interface WireFigure {
  readonly resistance: number;
  readonly capacitance: number;
}

export interface WireFigures {
  readonly signal: WireFigure;
  /** For nets whose use is `NetUse.Clock`. */
  readonly clock: WireFigure;
}

/** What wires are estimated with before they are routed. Without it, a timer falls back on the LEF's layers. */
export const WIRE_FIGURES = defineArtifact<WireFigures>({ name: 'wire-figures' });
