import { interrupted } from '@cellwright/kernel';
import type { Job, JobHost, JobOutcome, JobPool } from '@cellwright/kernel';
import { JobProcess } from './job-process.js';
import type { Limits } from './messages.js';

/** Endings that what an earlier job left in the process could have caused. */
const CRASHES = ['plugin-threw', 'plugin-exited', 'out-of-memory', 'killed'];

/** Processes that start when a job needs one, and stay for the next. */
export class ProcessPool implements JobPool {
  private readonly all = new Set<JobProcess>();
  private idle: JobProcess[] = [];
  private readonly running = new Set<{ sharedCores: boolean }>();

  constructor(
    private readonly host: JobHost,
    private readonly limits: Limits,
    readonly concurrency: number,
  ) {}

  async execute(job: Job, signal: AbortSignal): Promise<JobOutcome> {
    const company = { sharedCores: false };
    this.running.add(company);
    if (this.running.size > 1) for (const other of this.running) other.sharedCores = true;
    try {
      this.idle = this.idle.filter(({ fit }) => fit);
      const used = this.idle.pop();
      let outcome = await this.attempt(used, job, signal);
      // Only a crash in a process of its own is surely the job's.
      if (used && 'problem' in outcome && CRASHES.includes(outcome.problem.code)) {
        outcome = await this.attempt(undefined, job, signal);
      }
      return { ...outcome, ...company };
    } finally {
      this.running.delete(company);
    }
  }

  async close(): Promise<void> {
    for (const child of this.all) child.kill();
    await Promise.all([...this.all].map(({ closed }) => closed));
  }

  private async attempt(used: JobProcess | undefined, job: Job, signal: AbortSignal): Promise<JobOutcome> {
    if (signal.aborted) throw interrupted();
    const child = used ?? this.start();
    const outcome = await child.run(job, this.concurrency > 1, signal);
    if (child.fit) this.idle.push(child);
    return outcome;
  }

  private start(): JobProcess {
    const child = new JobProcess(this.host, this.limits);
    this.all.add(child);
    void child.closed.then(() => this.all.delete(child));
    return child;
  }
}
