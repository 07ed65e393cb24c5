import type { StageEvent } from '@cellwright/design';
import type { StageRecord } from './state.js';

export type RunEvent =
  | (StageEvent & { readonly stage: string })
  | { readonly type: 'stage-start'; readonly stage: string }
  | { readonly type: 'stage-end'; readonly stage: string; readonly record: StageRecord };

export type RunListener = (event: RunEvent) => void;
