import type { JobOutput } from '@cellwright/kernel';

export interface Limits {
  /** In MB. */
  readonly memory: number;
  /** In seconds. */
  readonly silence: number;
  readonly reuse: boolean;
}

export interface Request {
  readonly handler: string;
  readonly setup: unknown;
  readonly task: string;
  readonly crowded: boolean;
}

export type Reply =
  | { readonly type: 'alive' }
  | { readonly type: 'stage'; readonly stage?: string }
  | { readonly type: 'done'; readonly output: JobOutput; readonly megabytes: number }
  | { readonly type: 'threw'; readonly message: string }
  | { readonly type: 'stuck' };

/** What V8 writes to stderr when its heap is full. The watchdog writes the same. */
export const OUT_OF_MEMORY = 'out of memory';
