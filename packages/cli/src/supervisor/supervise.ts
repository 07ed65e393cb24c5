import type { RunListener } from '@cellwright/kernel';
import { FailureError } from '../failure.js';
import type { Failure } from '../failure.js';
import { crashed, exited, overran, readingGrace, slowReader } from './endings.js';
import type { RunJob, RunReport, Sight, ThreadMessage } from './messages.js';
import { takeThread } from './spawn.js';

/** Milliseconds that a stage has to heed an abort. */
const ABORT_GRACE = 1000;
/** Milliseconds between looks at the time limit. */
const WATCH_INTERVAL = 200;
/** The least time that a stage may take past the time limit, in seconds: a large design must still be legalized. */
const LEAST_GRACE = 60;

export interface Supervision {
  readonly signal: AbortSignal;
  readonly onEvent: RunListener;
  /** Receives what plugins print. */
  readonly onOutput: (text: string) => void;
  readonly onSight?: (sight: Sight) => void;
}

/** Does a run in another thread, so that a plugin that hangs, exits or fills the heap ends in a clear error. */
export function superviseRun(job: RunJob, supervision: Supervision): Promise<RunReport> {
  const { signal, onEvent, onOutput, onSight } = supervision;
  const worker = takeThread();
  worker.postMessage({ ...job, watched: onSight !== undefined } satisfies RunJob);
  const timers: NodeJS.Timeout[] = [];
  let stage: string | undefined;
  let stageStart = 0;
  let unread = 0;

  return new Promise<RunReport>((resolve, reject) => {
    const fail = (failure: Failure): void => reject(new FailureError(failure));
    const watchTime = (limit: number, readers: number): void => {
      unread = readers;
      const grace = Number(process.env.CELLWRIGHT_GRACE) || Math.max(LEAST_GRACE, limit);
      const deadline = now() + limit;
      const look = (): void => {
        if (unread > 0 && now() > deadline + readingGrace()) fail(slowReader(stage, limit));
        if (now() > Math.max(deadline, stageStart) + grace) fail(overran(stage, grace));
      };
      timers.push(setInterval(look, WATCH_INTERVAL));
    };
    const giveUp = async (): Promise<void> => reject((await import('@cellwright/kernel')).interrupted());

    signal.addEventListener('abort', () => {
      worker.postMessage('abort');
      timers.push(setTimeout(giveUp, ABORT_GRACE));
    });
    // An error can overtake the messages that name its stage; the exit comes after them all.
    const errors: unknown[] = [];
    worker.on('error', (error) => errors.push(error));
    worker.on('exit', (status) =>
      fail(errors.length > 0 ? crashed(stage, errors[0]) : exited(stage, status)),
    );
    worker.on('message', (message: ThreadMessage) => {
      if (message.type === 'done') resolve(message.report);
      else if (message.type === 'failed') fail(message.failure);
      else if (message.type === 'output') onOutput(message.text);
      else if (message.type === 'started') watchTime(message.timeLimit ?? Infinity, message.readers);
      else if (message.type !== 'event') onSight?.(message);
      else {
        const { event } = message;
        if (event.type === 'stage-start' || event.type === 'stage-end') {
          stage = event.type === 'stage-start' ? event.stage : undefined;
          stageStart = now();
        }
        if (event.type === 'stage-end') unread--;
        onEvent(event);
      }
    });
  }).finally(() => {
    timers.forEach(clearTimeout);
    void worker.removeAllListeners('message').terminate();
  });
}

function now(): number {
  return performance.now() / 1000;
}
