// The entry of the thread in which `cellwright run` does its work.
import { parentPort } from 'node:worker_threads';
import type { RunEvent } from '@cellwright/kernel';
import type { Placement, Wiring } from '@cellwright/model';
import { failureOf } from '../failure.js';
import type { RecordingIndex } from '../output/recording.js';
import { prepareRun } from '../run.js';
import type { RunJob, ThreadMessage } from './messages.js';

/** Milliseconds between the progress events that are passed on. */
const PROGRESS_INTERVAL = 80;
/** The share of the time that may go into pictures for a viewer. */
const FRAME_SHARE = 0.05;

function post(message: ThreadMessage): void {
  parentPort?.postMessage(message);
}

/** A thread's own streams hold text back while it is busy, and lose it if it is stopped. Messages do not. */
function forwardOutput(chunk: string | Uint8Array, ...rest: unknown[]): boolean {
  post({ type: 'output', text: Buffer.from(chunk).toString() });
  const callback = rest.at(-1);
  if (typeof callback === 'function') process.nextTick(callback);
  return true;
}

let lastProgress = -Infinity;
let nextFrame = -Infinity;

function postFrame(snapshot: () => Placement, wiring?: () => Wiring): void {
  const began = performance.now();
  if (began < nextFrame) return;
  post({ type: 'frame', placement: snapshot(), wiring: wiring?.() });
  nextFrame = began + (performance.now() - began) / FRAME_SHARE;
}

function onRecorded(index: RecordingIndex): void {
  if (job.watched) post({ type: 'recorded', index });
}

function onEvent(event: RunEvent): void {
  if (event.type !== 'progress') return post({ type: 'event', event });
  if (performance.now() - lastProgress < PROGRESS_INTERVAL) return;
  lastProgress = performance.now();
  post({ type: 'event', event: { ...event, snapshot: undefined, wiring: undefined } });
  if (job.watched && event.snapshot) postFrame(event.snapshot, event.wiring);
}

process.stdout.write = process.stderr.write = forwardOutput;
const controller = new AbortController();
const job = await new Promise<RunJob>((resolve) => {
  parentPort?.on('message', (message: RunJob | 'abort') =>
    message === 'abort' ? controller.abort() : resolve(message),
  );
});
// From here on, a plugin that waits for nothing ends the thread instead of hanging it.
parentPort?.unref();

try {
  const { config, readers, start } = await prepareRun({
    ...job,
    signal: controller.signal,
    onEvent,
    onRecorded,
  });
  post({ type: 'started', timeLimit: config.timeLimit, readers });
  const { metrics, written } = await start();
  post({ type: 'done', report: { metrics, written } });
} catch (error) {
  post({ type: 'failed', failure: await failureOf(error) });
}
