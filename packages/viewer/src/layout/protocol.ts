import type { Figure, MaskLayout, PlacedDesign, Placement, Wires, Wiring } from '@cellwright/model';
import type { Mark } from './marks.js';

/** Cells that a flow added for one purpose, or resized. */
export interface CellChange {
  readonly label: string;
  readonly cells: Int32Array;
}

/** A design after one stage: all that the browser draws. */
export interface Layout extends PlacedDesign {
  /** Those of this stage and of the stages before it. */
  readonly figures: readonly Figure[];
  readonly wires?: Wires;
  /** Those of a detailed router, which unlike channel wires cannot be edited. */
  readonly routes?: Wiring;
  /** The exact drawings of the masters, and in the last symbol the shapes that are in no cell. */
  readonly masks?: MaskLayout;
  /** What the stages so far have done to the netlist, kind by kind. Some kinds may have no cells. */
  readonly changes?: readonly CellChange[];
  /** The cells that were locked by hand before the run began. */
  readonly locks: readonly number[];
  /** What was drawn by hand and saved beside a file whose format cannot hold it. */
  readonly drawn?: readonly Mark[];
}

/** The middle of a stage: where the cells are, and a router's wires so far. */
export interface Frame extends Placement {
  readonly wiring?: Wiring;
}

/** One round of a loop, or one try of a best-of. */
export interface Turn {
  readonly kind: 'repeat' | 'bestOf';
  /** The same for all turns of one loop or best-of. */
  readonly group: number;
  /** From 0. */
  readonly index: number;
  readonly until?: string;
  readonly by?: string;
}

export interface StageSummary {
  readonly name: string;
  /** From the outside in. */
  readonly within?: readonly Turn[];
  /** Whether it was part of a try that lost. */
  readonly discarded?: boolean;
  readonly hpwl?: number;
  readonly seconds?: number;
  readonly metrics: readonly { readonly name: string; readonly value: number; readonly unit: string }[];
}

export interface Progress {
  readonly stage: string;
  /** From 0 to 1. */
  readonly fraction: number;
  readonly values: Readonly<Record<string, number>>;
  /** Counts the placements that this stage has shown. */
  readonly frames: number;
}

export interface RunSummary {
  readonly label: string;
  /** Runs with the same design are shown side by side at first. */
  readonly design: string;
  /** The input comes first. None while it is still being read. */
  readonly stages: readonly StageSummary[];
  /** Set while the run goes on. */
  readonly progress?: Progress;
  /** Why it ended badly. */
  readonly problem?: string;
  /** Whether that is because somebody stopped it. */
  readonly stopped?: boolean;
  /** Whether it was found in the folder of the run that it continues. */
  readonly continued?: boolean;
  /** Differs between any two layouts, even copies, and outlives the server. Unsaved edits are kept under it. */
  readonly identity?: string;
}

/** What would come of continuing an edited layout with a preset. */
export interface Offer {
  readonly name: string;
  readonly summary: string;
  /** Why it cannot run, if it cannot. */
  readonly refusal?: string;
  /** What it would throw away, in words that follow its name. */
  readonly losses: readonly string[];
}

export interface Catalog {
  /** Grows with every change. */
  readonly revision: number;
  readonly runs: readonly RunSummary[];
  readonly presets: readonly { readonly name: string; readonly summary: string }[];
}
