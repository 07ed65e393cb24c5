import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { ResourceLimits } from 'node:worker_threads';

/** The heap's share of the machine's memory. Typed arrays are outside the heap, and need the rest. */
const HEAP_SHARE = 0.6;

let spare: Worker | undefined;

/** Starts the thread ahead of its job, so that it loads the kernel while the flags are being parsed. */
export function warmThread(): void {
  // Should it die first, its successor meets the same fault with a supervisor there to report it.
  spare = spawn().on('error', () => (spare = undefined));
}

/** A thread that is waiting for its job. */
export function takeThread(): Worker {
  const worker = spare ?? spawn();
  spare = undefined;
  return worker;
}

export function resourceLimits(): ResourceLimits {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { maxOldGenerationSizeMb: Math.floor((HEAP_SHARE * memory) / 2 ** 20) };
}

function spawn(): Worker {
  return new Worker(new URL('./thread.js', import.meta.url), { resourceLimits: resourceLimits() });
}
