import { Worker } from 'node:worker_threads';
import { CellwrightError, interrupted } from '@cellwright/kernel';
import type { FlowSpec, Inputs, Problem, RunEvent, RunListener } from '@cellwright/kernel';
import type { Failure } from '../failure.js';
import type { ListedPlugin } from '../plugins/listed.js';
import { crashed, exited, readingGrace, slowReader } from '../supervisor/endings.js';
import { resourceLimits } from '../supervisor/spawn.js';

export interface ReadingJob {
  readonly spec: FlowSpec;
  readonly inputs: Inputs;
  readonly placement?: string;
  readonly listed: readonly ListedPlugin[];
  /** The folder of the store that takes the design. */
  readonly store: string;
}

export interface StoredInput {
  readonly key: string;
  /** Every file that was read. */
  readonly sources: readonly string[];
  /** How the given placement's netlist differs from the design's. */
  readonly edit?: string;
}

export type ReadingMessage =
  { readonly event: RunEvent } | { readonly stored: StoredInput } | { readonly failure: Failure };

/** `error` names what is not plain data. */
export function notPortable(error: Error): Problem {
  return {
    code: 'not-portable',
    message: `Runs are made in other processes, and ${error.message} cannot be sent there.`,
    remedy: 'Keep plugins in files, and their options and artifacts plain data.',
  };
}

/** Reads designs into a store in another thread, so that Ctrl-C and the time limit end even a stuck reader. */
export class ReadingThread {
  private worker?: Worker;

  constructor(private readonly settings: { signal?: AbortSignal; onEvent?: RunListener }) {}

  async read(job: ReadingJob, timeLimit?: number): Promise<StoredInput> {
    const { signal, onEvent } = this.settings;
    if (signal?.aborted) throw interrupted();
    const worker = (this.worker ??= this.spawn());
    const ended = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let reader: string | undefined;
    return new Promise<StoredInput>((resolve, reject) => {
      const fail = ({ problem }: Failure): void => reject(new CellwrightError(problem));
      const abandon = (failure: Failure): void => {
        this.close();
        fail(failure);
      };
      signal?.addEventListener('abort', () => abandon({ problem: interrupted().toJSON() }), ended);
      worker.on('error', (error) => abandon(crashed(reader, error)));
      worker.on('exit', (status) => abandon(exited(reader, status)));
      worker.on('message', (message: ReadingMessage) => {
        if ('stored' in message) return resolve(message.stored);
        if ('failure' in message) return fail(message.failure);
        reader = message.event.stage;
        if (timeLimit !== undefined) {
          const delay = Math.min(2 ** 31 - 1, 1000 * (timeLimit + readingGrace()));
          timer ??= setTimeout(() => abandon(slowReader(reader, timeLimit)), delay);
        }
        onEvent?.(message.event);
      });
      worker.postMessage(job);
    }).finally(() => {
      ended.abort();
      clearTimeout(timer);
      for (const type of ['message', 'error', 'exit']) worker.removeAllListeners(type);
    });
  }

  /** What readers print is no result, so it must not reach stdout. */
  private spawn(): Worker {
    const entry = new URL('./reading-thread.js', import.meta.url);
    const worker = new Worker(entry, { resourceLimits: resourceLimits(), stdout: true });
    worker.stdout.pipe(process.stderr, { end: false });
    return worker;
  }

  close(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
