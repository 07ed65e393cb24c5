import type { RunEvent } from '@cellwright/kernel';
import type { Placement, Wiring } from '@cellwright/model';
import type { Failure } from '../failure.js';
import type { RecordingIndex } from '../output/recording.js';
import type { RunResult, ViewedRunOptions } from '../run.js';

/** The options of a run that can cross to another thread. */
export interface RunJob extends Omit<ViewedRunOptions, 'signal' | 'onEvent' | 'onRecorded'> {
  /** Whether a viewer is waiting for `Sight`s. */
  readonly watched?: boolean;
}

/** What a watched run shows: a stage that is now recorded, or the layout in the middle of one. */
export type Sight =
  | { readonly type: 'recorded'; readonly index: RecordingIndex }
  | { readonly type: 'frame'; readonly placement: Placement; readonly wiring?: Wiring };

export type RunReport = Pick<RunResult, 'metrics' | 'written'>;

/** From the working thread to its supervisor. The other way go the job, and then perhaps `abort`. */
export type ThreadMessage =
  | Sight
  | { readonly type: 'started'; readonly timeLimit?: number; readonly readers: number }
  | { readonly type: 'event'; readonly event: RunEvent }
  | { readonly type: 'output'; readonly text: string }
  | { readonly type: 'done'; readonly report: RunReport }
  | { readonly type: 'failed'; readonly failure: Failure };
