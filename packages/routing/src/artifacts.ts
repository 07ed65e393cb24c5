import { defineKind } from '@cellwright/kernel';
import { defineArtifact, defineFeature, PROCESS, ROUTES } from '@cellwright/model';
import type { Artifacts, Rect } from '@cellwright/model';

export const DETAILED_ROUTER = defineKind({
  name: 'detailed-router',
  requires: ['legal-placement'],
  provides: [ROUTES],
});

/** What every global router reports. */
export const OVERFLOW_METRICS = {
  'routing.overflow': {
    unit: 'wires',
    better: 'lower',
    description: 'Beyond capacity, summed over all edges.',
  },
  'routing.maxOverflow': {
    unit: 'wires',
    better: 'lower',
    description: 'Beyond capacity on the worst edge.',
  },
} as const;

export const NO_VIAS = defineFeature({
  name: 'no-vias',
  description: 'no technology LEF with routing layers and vias',
  detect: ({ design }) => !design.library.vias?.length,
});

/** The layers that wires may use, by name. What is left out takes its default. */
export interface LayerLimits {
  readonly lowest?: string;
  readonly highest?: string;
}

export const ROUTING_LAYERS = defineArtifact<LayerLimits>({ name: 'routing-layers' });

/** Those that a stage has set, or else those of the process. */
export function layerLimits(state: { readonly artifacts: Artifacts }): LayerLimits {
  const { bottom, top } = PROCESS.of(state)?.routing ?? {};
  return { lowest: bottom, highest: top, ...ROUTING_LAYERS.of(state) };
}

/**
 * The ways onto each pin, best first: those of pin p are `start[p]` up to, not including, `start[p + 1]`. Each leads
 * from a contact on the pin, through vias if the pin is on another layer, and along a stub to a crossing of tracks.
 */
export interface PinAccess {
  readonly start: Int32Array;
  /** The crossing. Layers are indices into `library.layers`. */
  readonly layer: Int32Array;
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly pinLayer: Int32Array;
  readonly contactX: Int32Array;
  readonly contactY: Int32Array;
  /** The via on the pin, as an index into `library.vias`, or -1. */
  readonly via: Int32Array;
  /** 1 if that via adds no metal to the pin's layer. */
  readonly enclosed: Int32Array;
  /** How much worse it is than a via on the crossing, as a length. */
  readonly cost: Int32Array;
}

export const PIN_ACCESS = defineArtifact<PinAccess>({
  name: 'pin-access',
  dependsOn: ['netlist', 'placement', ROUTING_LAYERS],
});

export interface Guide extends Rect {
  /** Index into `library.layers`. */
  readonly layer: number;
}

/** By net: the boxes in which a detailed router first looks for its wires. */
export type RouteGuides = readonly (readonly Guide[])[];

export const ROUTE_GUIDES = defineArtifact<RouteGuides>({
  name: 'route-guides',
  dependsOn: ['netlist', 'placement'],
});
