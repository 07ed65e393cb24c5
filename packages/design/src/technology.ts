// The rules of a process, as LEF states them. Lengths are in design coordinates, and areas in their squares.
import type { Rect } from './geometry.js';
import type { Shape } from './library.js';

/** Metal wider than `widths[w]` that runs beside other metal for more than `runLengths[r]` keeps `spacings[w][r]`. */
export interface SpacingTable {
  readonly widths: readonly number[];
  readonly runLengths: readonly number[];
  readonly spacings: readonly (readonly number[])[];
}

/** An end narrower than `width` keeps `spacing` clear ahead of it, and `within` to each side of that. */
export interface LineEndRule {
  readonly spacing: number;
  readonly width: number;
  readonly within: number;
  /** If given, the rule holds only where other metal runs this near beside the end. */
  readonly parallelEdge?: { readonly spacing: number; readonly within: number; readonly bothSides: boolean };
}

/** No more than `maxEdges` edges in a row may be shorter than `length`. */
export interface StepRule {
  readonly length: number;
  readonly maxEdges: number;
}

/** How far metal must reach past a cut: `overhangs[0]` on two opposite sides, and `overhangs[1]` on the others. */
export interface Enclosure {
  readonly side: 'below' | 'above' | 'both';
  readonly overhangs: readonly [number, number];
}

/** The most metal that may hang on a gate while the chip is made, as a ratio to the gate's area. */
export interface AntennaRule {
  /** The metal's top area, or its perimeter times its thickness. */
  readonly measure: 'area' | 'side-area';
  /** Whether the layers below count too. */
  readonly cumulative: boolean;
  /** The limit by the diffusion area that is connected, to be interpolated. The first point is for none. */
  readonly limits: readonly (readonly [diffusionArea: number, ratio: number])[];
  /** What the metal's measure is multiplied by. Default 1. */
  readonly factor?: number;
}

/** What a layer demands beyond its plain width, spacing and area. */
export interface LayerRules {
  readonly spacingTable?: SpacingTable;
  readonly lineEnds?: readonly LineEndRule[];
  readonly minStep?: StepRule;
  /** Where it is less than the default width. */
  readonly minWidth?: number;
  /** The least area of a hole that metal encloses. */
  readonly minHoleArea?: number;
  /** Of a cut layer. A via must meet one of those for each side. */
  readonly enclosures?: readonly Enclosure[];
  readonly antennas?: readonly AntennaRule[];
  /** The rules that the file states and no field here holds, such as `MINIMUMCUT`. Nothing keeps or checks them. */
  readonly unkeptRules?: readonly string[];
}

export interface ViaDefinition {
  readonly name: string;
  /** Indices into `library.layers`. */
  readonly below: number;
  readonly cut: number;
  readonly above: number;
  /** On all three layers, measured from the via's position. */
  readonly shapes: readonly Shape[];
  /** Whether routers may use it without being told to. */
  readonly isDefault?: boolean;
  /** It belongs to this design and not to the process, so a DEF lists it under VIAS. */
  readonly local?: boolean;
}

/** A recipe for vias of any size, as arrays of cuts. */
export interface ViaRule extends Pick<ViaDefinition, 'name' | 'below' | 'cut' | 'above' | 'isDefault'> {
  readonly cutBox: Rect;
  /** From centre to centre. */
  readonly cutPitch: readonly [x: number, y: number];
  readonly overhangsBelow: readonly [number, number];
  readonly overhangsAbove: readonly [number, number];
}

/** Wider wires or more room for the nets that name it. */
export interface NonDefaultRule {
  readonly name: string;
  /** By index into `library.layers`. */
  readonly layers: ReadonlyMap<number, { readonly width: number; readonly spacing?: number }>;
  /** Indices into `library.vias`. */
  readonly vias: readonly number[];
  /** As those of a layer, such as `MINCUTS`. */
  readonly unkeptRules?: readonly string[];
}
