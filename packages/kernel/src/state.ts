import type { Design, Figure, Metric, OutputFile, Placement, Problem } from '@cellwright/design';
import type { Branch } from './flow.js';
import type { StageKind } from './kinds.js';

/** What stages hand on to each other. Like the design it is plain data, and never changed in place. */
export interface State {
  readonly placement: Placement;
  /** Further results, each under the name of the fact that it stands for. */
  readonly artifacts: Readonly<Record<string, unknown>>;
}

/** What one stage did. `seconds` and `hpwl` are the kernel's measurements; `metrics` are the plugin's. */
export interface StageRecord {
  readonly name: string;
  readonly plugin: string;
  readonly kind: StageKind | 'reader';
  readonly seconds: number;
  readonly hpwl: number;
  readonly metrics: Readonly<Record<string, Metric>>;
  /** The values of its progress events, thinned to a few hundred at most. */
  readonly curve: readonly Readonly<Record<string, number>>[];
  readonly warnings: readonly string[];
  readonly caveats?: readonly string[];
  /** What it did to the netlist, such as `2 cells added`. */
  readonly edits?: string;
  /** The loops and best-ofs round it, and whether it was part of a try that lost. */
  readonly within?: readonly Branch[];
  readonly discarded?: boolean;
}

/** A run between two stages: all that is needed to go on from there. */
export interface Snapshot {
  readonly design: Design;
  readonly state: State;
  readonly history: readonly StageRecord[];
  readonly figures: readonly Figure[];
  readonly files: readonly OutputFile[];
  /** Why the flow cannot end well. Once it is set, only writers run. */
  readonly failure?: Problem;
}
