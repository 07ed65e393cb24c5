// A thread beside the job, which acts even while a plugin holds the main one.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY } from './messages.js';

/** Milliseconds between looks. */
const INTERVAL = 100;
const [parent, megabytes] = (workerData as string[]).map(Number);

function orphaned(): boolean {
  try {
    // Windows keeps the id of a parent that is gone, but refuses the signal.
    return process.ppid !== parent || !process.kill(parent, 0);
  } catch {
    return true;
  }
}

setInterval(() => {
  if (orphaned()) process.kill(process.pid, 'SIGKILL');
  // Typed arrays lie outside the heap, so its limit does not cover them.
  if (process.memoryUsage.rss() <= megabytes * 2 ** 20) return;
  writeSync(2, OUT_OF_MEMORY);
  process.kill(process.pid, 'SIGKILL');
}, INTERVAL);
