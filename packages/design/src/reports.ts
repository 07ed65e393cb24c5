// What a stage tells of its work, beside the layout and its figures.
import type { Placement } from './placement.js';
import type { Wiring } from './wiring.js';

export interface MetricInfo {
  readonly unit: string;
  readonly better: 'lower' | 'higher' | 'neither';
  readonly description?: string;
}

export interface Metric extends MetricInfo {
  readonly value: number;
}

export interface OutputFile {
  /** A plain file name, without a folder. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** What a stage or a reader may report while it works. */
export type StageEvent =
  | {
      readonly type: 'progress';
      /** How far along the stage is, from 0 to 1. */
      readonly fraction: number;
      /** Points on its convergence curves, such as `hpwl` (reported units) and `overflow`. */
      readonly values?: Readonly<Record<string, number>>;
      /** The placement as it stands, made only if a listener calls this during the event. */
      readonly snapshot?: () => Placement;
      /** A router's wires as they stand, to be shown over `snapshot`. They too are made only on demand. */
      readonly wiring?: () => Wiring;
    }
  | { readonly type: 'note'; readonly message: string }
  | {
      readonly type: 'warning';
      readonly message: string;
      readonly file?: string;
      readonly line?: number;
      /** Whether it could make the result look better than it is. The run's summary then repeats it. */
      readonly caveat?: boolean;
    };
