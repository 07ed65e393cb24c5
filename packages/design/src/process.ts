// What a flow must know of a process beyond its LEF and Liberty files. Lengths here are in microns.
import { defineArtifact } from './artifact.js';

/** A GDSII layer's number and data type. */
export type GdsLayer = readonly [layer: number, dataType: number];

/** Cells by the names of their masters. */
export interface ProcessCells {
  readonly tap?: string;
  /** For both ends of every row. */
  readonly endCap?: string;
  readonly tieHigh?: string;
  readonly tieLow?: string;
  /** Drains an antenna. */
  readonly diode?: string;
  readonly fillers?: readonly string[];
  readonly decaps?: readonly string[];
  readonly buffers?: readonly string[];
  readonly clockBuffers?: readonly string[];
  readonly holdBuffers?: readonly string[];
  /** Patterns with `*`, for cells that no stage may add. */
  readonly dontUse?: readonly string[];
}

export interface ProcessWires {
  /** By layer name. */
  readonly layers?: Readonly<
    Record<
      string,
      {
        /** Ohms per micron, or on a cut layer ohms per via. */
        readonly resistance?: number;
        /** Femtofarads per micron, from a lone wire to ground. */
        readonly capacitance?: number;
        /** Femtofarads per micron, to one neighbour at the least spacing. */
        readonly coupling?: number;
      }
    >
  >;
  /** Ohms and femtofarads per micron of a wire that is not routed yet. */
  readonly estimate?: { readonly resistance: number; readonly capacitance: number };
}

/** Pairs of power and ground straps, in the direction of their layer. */
export interface StrapPattern {
  readonly layer: string;
  readonly width: number;
  /** From one strap to the next of the same supply. The other supply's lies halfway. */
  readonly pitch: number;
  /** From the edge of the core to the first strap. By default a quarter of the pitch. */
  readonly offset?: number;
  /** The most cuts side by side in the vias under a strap. By default as many as fit. */
  readonly cuts?: number;
}

export interface ProcessPower {
  /** The names of the two supply nets. */
  readonly power: string;
  readonly ground: string;
  /** From the bottom up. Those of the last are the design's power pins. */
  readonly straps: readonly StrapPattern[];
  /** Laid above those, and only for a macro whose supply pins lie under none of them. */
  readonly macroStraps?: readonly StrapPattern[];
}

export interface Process {
  readonly name: string;
  readonly site?: string;
  /** From the core to the edge of the die: left and right, then bottom and top. */
  readonly margin?: readonly [x: number, y: number];
  /** By layer name, in place of the LEF's pitch and offset. Those of `x` are vertical lines. */
  readonly tracks?: Readonly<Record<string, Partial<Record<'x' | 'y', { offset: number; pitch: number }>>>>;
  /** The layers of ports: `horizontal` on the left and right edges, `vertical` on the others. */
  readonly pins?: { readonly horizontal?: string; readonly vertical?: string };
  /**
   * The lowest and the highest layer for wires. Below `bottom` there may only be vias that land on pins. Placement
   * makes room for the wires on the layers up to `planned`, which is `top` by default.
   */
  readonly routing?: { readonly bottom?: string; readonly top?: string; readonly planned?: string };
  /** By layer name, the foundry's rules that its LEF leaves out. The reader lays them over `library.layers`. */
  readonly rules?: Readonly<Record<string, { readonly minHoleArea?: number }>>;
  readonly cells?: ProcessCells;
  /** No point of a well may be further than this from a tap, along its row. */
  readonly tapDistance?: number;
  /** The room round a macro that has no rows. */
  readonly macroHalo?: number;
  readonly wires?: ProcessWires;
  readonly power?: ProcessPower;
  readonly gds?: {
    /** By the LEF's layer names. A port is drawn on `pin` too, and named on `label`. */
    readonly layers: Readonly<Record<string, { drawing: GdsLayer; pin?: GdsLayer; label?: GdsLayer }>>;
    /** Takes the outline of the die. */
    readonly boundary?: GdsLayer;
  };
}

export const PROCESS = defineArtifact<Process>({ name: 'process' });
