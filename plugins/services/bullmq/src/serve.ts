import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobHost, JobOutcome, JobPool } from '@cellwright/kernel';
import { Worker } from 'bullmq';
import { Link } from './link.js';
import type { Settings } from './link.js';
import { jobSchema, lostJob } from './messages.js';

/** How many workers may die under one job before it counts as lost. */
const MAX_STALLS = 3;
/** Milliseconds that handing jobs back may delay the end. */
const FAREWELL = 2000;
/** Milliseconds before the next look for a job, after a fault. */
const RETRY_DELAY = 1000;

/** Takes jobs from the queue until the abort. What runs them is the pool's business, never the job's. */
export async function serveQueue(
  settings: Settings,
  pool: JobPool,
  { entries, log }: Pick<JobHost, 'entries' | 'log'>,
  signal: AbortSignal,
): Promise<void> {
  const link = await new Link(settings, log).connect();
  setMaxListeners(0, signal);

  const work = async (data: unknown): Promise<JobOutcome> => {
    const { data: job } = jobSchema.safeParse(data);
    if (!job) return lostJob('the worker cannot read the job');
    const label = `Run ${job.id.slice(0, 8)}`;
    link.tell(`${label} started.`);
    for (const key of job.inputs) {
      const here = (await entries.read(key)) || (await link.download(key, entries));
      if (!here) throw new Error('Redis lost its input');
    }
    const outcome = await pool.execute(job, signal);
    if ('outputs' in outcome) await link.upload(outcome.outputs, entries, true);
    link.tell(`${label} ended${'problem' in outcome ? `: ${outcome.problem.message}` : '.'}`);
    return outcome;
  };
  const worker = new Worker(settings.queue, ({ data }) => work(data), {
    connection: link.redis,
    concurrency: pool.concurrency,
    lockDuration: 1000 * settings.lease,
    stalledInterval: 1000 * settings.lease,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: RETRY_DELAY,
  });
  const complain = (error: Error): void => {
    if (link.redis.status === 'ready' && !signal.aborted) link.tell(`warning: ${link.explain(error)}`);
  };
  worker.on('error', complain).on('failed', (_, error) => complain(error));
  link.tell(`Serving queue "${settings.queue}" at ${link.address}, ${pool.concurrency} at once.`);

  if (!signal.aborted) await once(signal, 'abort');
  // The abort fails the jobs under way, and whoever sent them sends them again.
  await Promise.race([worker.close().catch(complain), sleep(FAREWELL, undefined, { ref: false })]);
  link.redis.disconnect();
}
