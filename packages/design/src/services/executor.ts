import type { Problem } from '../problem.js';

/** Stored bytes by key. A key is 64 hexadecimal digits, and is a hash of what the entry was made from. */
export interface Entries {
  read(key: string): Promise<Uint8Array | undefined>;
  write(key: string, bytes: Uint8Array): Promise<void>;
}

/** Data only: what runs a job is decided on the machine where it runs. */
export interface Job {
  /** The same for the same work. */
  readonly id: string;
  /** Means nothing to the executor. */
  readonly task: string;
  /** The entries that the handler must find. */
  readonly inputs: readonly string[];
  /** Seconds after its start at which the job is stopped by force. */
  readonly timeout?: number;
}

export interface JobOutput {
  readonly result: string;
  /** The entries that the handler wrote. */
  readonly outputs: readonly string[];
}

/** `problem` says that the job crashed, hung or was lost. */
export type JobOutcome = (JobOutput | { readonly problem: Problem }) & {
  /** Whether another job ran beside it on the same cores. */
  readonly sharedCores?: boolean;
  /** The fault lay with the executor, so the job is worth another try. */
  readonly transient?: boolean;
};

export interface JobContext {
  /** Whether other jobs may run on this machine meanwhile. */
  readonly crowded: boolean;
  /** Names the stage that a crash or a hang is blamed on. */
  readonly enter: (stage: string | undefined) => void;
}

export type JobHandler = (task: string, context: JobContext) => Promise<JobOutput>;

/** What this machine offers an executor. None of it travels. */
export interface JobHost {
  /** The URL of a module whose default export takes `setup`, which is JSON, and resolves to a `JobHandler`. */
  readonly handler: string;
  readonly setup: unknown;
  /** The entries as the handler sees them. */
  readonly entries: Entries;
  /** How many jobs the user wants at once. */
  readonly jobs?: number;
  /** The most threads that a job uses. */
  readonly threads: number;
  /** Takes what plugins print, and the executor's own news, as whole or partial lines. */
  readonly log: (text: string) => void;
}

export interface JobPool {
  /** How many jobs are worth having under way at once. */
  readonly concurrency: number;
  /** Rejects on an abort, or if no job can run. The outputs are in the host's entries when it resolves. */
  execute(job: Job, signal: AbortSignal): Promise<JobOutcome>;
  close(): Promise<void>;
}

/** Runs jobs somewhere else: in other processes, or on other machines. */
export interface Executor {
  open(host: JobHost): Promise<JobPool>;
  /** For an executor that spans machines: feeds its jobs to this machine's `pool` until the abort. */
  serve?(pool: JobPool, host: Pick<JobHost, 'entries' | 'log'>, signal: AbortSignal): Promise<void>;
}
