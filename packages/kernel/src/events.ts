import type { Placement } from '@cellwright/design';
import type { StageRecord } from './state.js';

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

export type RunEvent =
  | (StageEvent & { readonly stage: string })
  | { readonly type: 'stage-start'; readonly stage: string }
  | { readonly type: 'stage-end'; readonly stage: string; readonly record: StageRecord };

export type RunListener = (event: RunEvent) => void;
