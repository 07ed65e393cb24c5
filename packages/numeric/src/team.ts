import { Worker } from 'node:worker_threads';
import { JobSlot } from './job-slot.js';
import type { Kernel } from './job-slot.js';
import { builtFile, instantiate, kernelModule } from './module.js';

export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly jobs: SharedArrayBuffer;
  readonly threads: number;
  readonly thread: number;
}

/** An array from `floats` or `ints` stands for its address. */
export type Argument = number | Float32Array | Int32Array;

const PAGE = 65_536;
const CACHE_LINE = 64;

/**
 * Shared WebAssembly memory, and resident threads that run kernels on it. A job is cut into chunks whose
 * number never depends on the threads, and sums are kept per chunk or in integers: so neither do results.
 */
export class Team {
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65_536, shared: true });
  private readonly names: readonly string[];
  private readonly kernels: readonly Kernel[];
  private readonly jobs: JobSlot;
  private readonly workers: Worker[] = [];
  /** The memory has a new buffer after each growth, and older arrays keep theirs. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  private used = PAGE;

  /** `threads` counts the caller's. `module` may be a plugin's own kernels, importing `env.memory` as ours do. */
  constructor(
    readonly threads = 1,
    module: WebAssembly.Module = kernelModule(),
  ) {
    const kernels = instantiate(module, this.memory);
    this.names = [...kernels.keys()];
    this.kernels = [...kernels.values()];
    this.jobs = new JobSlot(threads);
    for (let thread = 1; thread < threads; thread++) {
      const workerData: WorkerSetup = {
        module,
        memory: this.memory,
        jobs: this.jobs.buffer,
        threads,
        thread,
      };
      const worker = new Worker(builtFile('worker.js'), { workerData, execArgv: [] });
      // A worker that cannot start never claims a chunk, so the others do its share.
      worker.on('error', () => undefined).unref();
      this.workers.push(worker);
    }
  }

  /** A zeroed array in the shared memory. It lives as long as the team. */
  floats(length: number): Float32Array {
    const address = this.allocate(4 * length);
    return new Float32Array(this.ownBuffer(), address, length);
  }

  ints(length: number): Int32Array {
    const address = this.allocate(4 * length);
    return new Int32Array(this.ownBuffer(), address, length);
  }

  /** Calls `kernel(chunk, thread, ...values)` for every chunk, and returns when all are done. */
  run(kernel: string, chunks: number, values: readonly Argument[]): void {
    const index = this.names.indexOf(kernel);
    if (index < 0) throw new RangeError(`There is no kernel "${kernel}".`);
    const numbers = values.map((value) =>
      typeof value === 'number' ? value : this.addressOf(value, kernel),
    );
    this.jobs.post(index, chunks, numbers);
    this.jobs.work(this.kernels, 0);
    if (!this.jobs.awaitFinish()) throw new RangeError(`Kernel "${kernel}" trapped.`);
  }

  /** How much memory is taken: what `clear` can go back to. */
  mark(): number {
    return this.used;
  }

  /** Takes back all arrays, or those since a mark, for the next ones to reuse. The old ones must not be touched again. */
  clear(mark = PAGE): void {
    new Int32Array(this.memory.buffer, mark, (this.used - mark) / 4).fill(0);
    this.used = mark;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private ownBuffer(): ArrayBufferLike {
    const { buffer } = this.memory;
    this.buffers.add(buffer);
    return buffer;
  }

  private addressOf(array: Float32Array | Int32Array, kernel: string): number {
    if (this.buffers.has(array.buffer)) return array.byteOffset;
    throw new RangeError(
      `Kernel "${kernel}" was given an array that is not in the team's memory. Make it with floats() or ints().`,
    );
  }

  private allocate(bytes: number): number {
    const address = this.used;
    this.used += roundUp(bytes, CACHE_LINE);
    const missing = this.used - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Adds per-chunk results in chunk order. */
export function sum(values: Float32Array): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** How many bytes of a vector one chunk covers. */
export const VECTOR_CHUNK = 32_768;

/** The length of a vector of (x, y) pairs for `nodes` nodes: whole cache lines, with at least one spare pair. */
export function vectorLength(nodes: number): number {
  return roundUp(2 * nodes + 2, CACHE_LINE / 4);
}
