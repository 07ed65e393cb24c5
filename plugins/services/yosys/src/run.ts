import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

export interface YosysCall {
  readonly words: string[];
  readonly files: Record<string, string>;
  readonly wanted: readonly string[];
}

export interface YosysResult {
  readonly ok: boolean;
  readonly log: string;
  /** Empty for one that was not written. */
  readonly outputs: Readonly<Record<string, string>>;
}

/** In a thread of its own, which an abort can end and whose memory goes with it. */
export async function runYosys(
  words: string[],
  files: YosysCall['files'],
  wanted: readonly string[],
  signal: AbortSignal,
): Promise<YosysResult> {
  // The path is the same from src and from dist.
  const script = new URL('../dist/worker.js', import.meta.url);
  const worker = new Worker(script, {
    workerData: { words, files, wanted } satisfies YosysCall,
    execArgv: [],
    stdout: true,
  });
  try {
    const [result] = await once(worker, 'message', { signal });
    return result;
  } finally {
    await worker.terminate();
  }
}
