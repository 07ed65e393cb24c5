import { setTimeout as sleep } from 'node:timers/promises';
import { isCellwrightError } from '@cellwright/kernel';
import type { Job, JobHost, JobOutcome, JobPool } from '@cellwright/kernel';
import { Queue } from 'bullmq';
import { KEEP, Link, unlessAborted } from './link.js';
import type { Settings } from './link.js';
import { lostJob, outcomeSchema } from './messages.js';

/** Jobs in the queue at once, unless the user says otherwise. */
const IN_FLIGHT = 64;
/** How often a job that was lost is sent again. */
const ATTEMPTS = 5;
/** The least and the most milliseconds between looks at a job. */
const POLL = [20, 500] as const;
/** Milliseconds after which the user is told that no job has started. */
const IDLE_NOTICE = 5000;
/** Milliseconds that taking jobs back may delay the end. */
const FAREWELL = 1000;

export async function openQueue(settings: Settings, host: JobHost): Promise<JobPool> {
  return new QueuePool(await new Link(settings, host.log).connect(), settings, host);
}

/** Asks after each job rather than listening for events, since a server that restarts may forget both. */
class QueuePool implements JobPool {
  readonly concurrency: number;
  private readonly queue: Queue;
  private readonly pending = new Set<string>();
  private readonly notice: NodeJS.Timeout;
  /** Uploads go one after another, so that a design is sent once however many jobs need it. */
  private uploads: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly link: Link,
    { queue }: Settings,
    private readonly host: JobHost,
  ) {
    this.concurrency = host.jobs ?? IN_FLIGHT;
    // The link tells of a lost server, and any other fault reaches the command that met it.
    this.queue = new Queue(queue, { connection: link.redis }).on('error', () => undefined);
    const advice = `No worker has taken a run yet. Start "cellwright worker" for ${link.address}, queue "${queue}".`;
    this.notice = setTimeout(() => link.tell(advice), IDLE_NOTICE);
  }

  async execute(job: Job, signal: AbortSignal): Promise<JobOutcome> {
    let cause = '';
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const ending = await unlessAborted(this.attempt(job, signal), signal).catch((error: unknown) => {
        throw isCellwrightError(error) ? error : this.link.failure(error);
      });
      if (typeof ending !== 'string') return ending;
      cause = ending;
    }
    return lostJob(cause);
  }

  async close(): Promise<void> {
    clearTimeout(this.notice);
    // Jobs under way stay, and the same command finds their results later.
    const withdrawn = Promise.allSettled([...this.pending].map((id) => this.queue.remove(id)));
    await Promise.race([withdrawn, sleep(FAREWELL, undefined, { ref: false })]);
    this.link.redis.disconnect();
    await this.queue.close().catch(() => undefined);
  }

  /** The outcome, or why there is none. */
  private async attempt(job: Job, signal: AbortSignal): Promise<JobOutcome | string> {
    const { link, queue, host } = this;
    await (this.uploads = this.uploads.then(() => link.upload(job.inputs, host.entries)));
    // With this id, a job that an earlier command left in the queue is taken over and not repeated.
    const jobId = `run-${job.id}`;
    this.pending.add(jobId);
    await queue.add('run', job, { jobId, removeOnComplete: { age: KEEP }, removeOnFail: { age: KEEP } });
    await this.settled(jobId, signal);

    const ending = await this.collect(jobId);
    await queue.remove(jobId);
    this.pending.delete(jobId);
    return ending;
  }

  private async settled(jobId: string, signal: AbortSignal): Promise<void> {
    const started = performance.now();
    for (;;) {
      const state = await this.queue.getJobState(jobId);
      if (state === 'active' || state === 'completed') clearTimeout(this.notice);
      if (state === 'completed' || state === 'failed' || state === 'unknown') return;
      const pause = Math.min(Math.max((performance.now() - started) / 20, POLL[0]), POLL[1]);
      await sleep(pause, undefined, { signal });
    }
  }

  private async collect(jobId: string): Promise<JobOutcome | string> {
    const { link, host } = this;
    const found = await this.queue.getJob(jobId);
    if (!found) return 'Redis lost the job';
    const { data: outcome } = outcomeSchema.safeParse(found.returnvalue);
    if (!outcome) return link.explain(found.failedReason || 'its answer cannot be read');
    if ('problem' in outcome) return outcome;
    for (const key of outcome.outputs) {
      // Another job may have brought the same entry.
      const arrived = (await link.download(key, host.entries)) || (await host.entries.read(key));
      if (!arrived) return 'Redis lost its results';
    }
    await link.forget(outcome.outputs);
    return outcome;
  }
}
