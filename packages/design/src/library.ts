import type { Point, Rect } from './geometry.js';
import type { LayerRules, NonDefaultRule, ViaDefinition, ViaRule } from './technology.js';

export const PinDirection = { Unknown: 0, Input: 1, Output: 2, Inout: 3 } as const;
export type PinDirection = (typeof PinDirection)[keyof typeof PinDirection];

/** A mask layer. Lengths are in design coordinates. */
export interface Layer extends LayerRules {
  readonly name: string;
  readonly kind: 'routing' | 'cut' | 'other';
  readonly direction?: 'horizontal' | 'vertical';
  readonly pitch?: number;
  /** Where tracks repeat with the rows: the distance from a row's edge to its first track, and to its last. */
  readonly firstLastPitch?: number;
  readonly offset?: number;
  readonly width?: number;
  readonly spacing?: number;
  /** The least area of a piece of metal. */
  readonly minArea?: number;
  /** Ohms per micron of a wire of the default width. */
  readonly resistance?: number;
  /** Picofarads per micron of a wire of the default width. */
  readonly capacitance?: number;
  /** Ohms of one cut. */
  readonly cutResistance?: number;
  readonly thickness?: number;
  /** It lies under the transistors and carries supplies only. */
  readonly backside?: boolean;
}

/** A box on a layer, measured from the lower-left corner of the unturned master. */
export interface Shape extends Rect {
  readonly layer: string;
}

export interface MasterPin {
  readonly name: string;
  readonly direction: PinDirection;
  readonly use: 'signal' | 'clock' | 'power' | 'ground' | 'feedthrough';
  /** Offset from the centre of the unturned master. */
  readonly dx: number;
  readonly dy: number;
  /** The places where a wire may reach the pin; they are connected inside the cell. */
  readonly shapes: readonly Shape[];
  /** For antenna rules: the area of the gates, and of the diffusion, that the pin leads to. */
  readonly gateArea?: number;
  readonly diffusionArea?: number;
}

/** A library cell, of which the design's cells are instances. */
export interface Master {
  readonly name: string;
  /** A tap is a well tap or an end cap. A cover, such as a bump, lies above the cells. */
  readonly kind: 'core' | 'block' | 'pad' | 'filler' | 'feedthrough' | 'tap' | 'cover';
  readonly width: number;
  readonly height: number;
  /** The orientation bits (MIRROR_X, MIRROR_Y, QUARTER_TURN) that a placer may change. */
  readonly symmetry: number;
  readonly site?: string;
  /** Where the point (0, 0) of its layout lies, from its lower-left corner. Absent if there. */
  readonly origin?: Point;
  /** Whether the rail along its bottom edge is power rather than ground. Absent if neither is there. */
  readonly powerAtBottom?: boolean;
  /** Whole sites kept empty on each side of its movable instances. */
  readonly padding?: number;
  /** The halo on every side of an instance that is given none of its own. */
  readonly halo?: number;
  readonly pins: readonly MasterPin[];
  readonly obstructions: readonly Shape[];
}

export interface Site {
  readonly name: string;
  readonly width: number;
  readonly height: number;
}

/** Empty for formats such as Bookshelf, whose cells have sizes but no types. */
export interface Library {
  readonly masters: readonly Master[];
  /** From the bottom up. */
  readonly layers: readonly Layer[];
  readonly sites: readonly Site[];
  /** Whether upright rows have power along the bottom, as the one-row masters then do. Mostly it is ground. */
  readonly powerAtBottom?: boolean;
  /** Every corner of every shape lies on a multiple of this. */
  readonly manufacturingGrid?: number;
  /** The database units per micron that the library's own files state, where they are not the design's. */
  readonly unitsPerMicron?: number;
  readonly vias?: readonly ViaDefinition[];
  readonly viaRules?: readonly ViaRule[];
  readonly nonDefaultRules?: readonly NonDefaultRule[];
}

export const EMPTY_LIBRARY: Library = { masters: [], layers: [], sites: [] };

/** The manufacturing grid in whole design coordinates, which is all that a DEF can hold. */
export function gridStep({ manufacturingGrid }: Library): number {
  return Math.max(1, Math.round(manufacturingGrid ?? 1));
}
