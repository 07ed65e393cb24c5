/** A kernel's first two arguments are the chunk and the thread. */
export type Kernel = (...values: number[]) => void;

const MAX_ARGUMENTS = 24;
/** Counters that different threads write sit a cache line apart. */
const LINE = 16;
const [KERNEL, CHUNKS, ARGUMENT_COUNT, FAILED] = [0, 1, 2, 3];
const [EPOCH, SLEEPERS, UNFINISHED, FIRST_LANE] = [LINE, LINE + 1, 2 * LINE, 3 * LINE];
/** Checks before a waiting thread sleeps: a fraction of a millisecond, enough to span the gap between two jobs. */
const SPINS = 20_000;

/**
 * The shared slot in which one job at a time is posted. Each thread has a lane of chunks, so that it
 * meets the same data in job after job, and takes from the other lanes when its own is empty. So nobody waits
 * for a thread that has not started yet, or that has lost its core between jobs.
 */
export class JobSlot {
  private readonly cells: Int32Array;
  private readonly values: Float64Array;

  constructor(
    readonly threads: number,
    readonly buffer = new SharedArrayBuffer(8 * MAX_ARGUMENTS + 4 * (FIRST_LANE + threads * LINE)),
  ) {
    this.values = new Float64Array(buffer, 0, MAX_ARGUMENTS);
    this.cells = new Int32Array(buffer, 8 * MAX_ARGUMENTS);
  }

  post(kernel: number, chunks: number, values: readonly number[]): void {
    const { cells } = this;
    this.values.set(values);
    cells[KERNEL] = kernel;
    cells[CHUNKS] = chunks;
    cells[ARGUMENT_COUNT] = values.length;
    Atomics.store(cells, UNFINISHED, chunks);
    for (let lane = 0; lane < this.threads; lane++) {
      Atomics.store(cells, FIRST_LANE + lane * LINE, this.laneStart(lane + 1) - this.laneStart(lane));
    }
    Atomics.add(cells, EPOCH, 1);
    if (Atomics.load(cells, SLEEPERS) > 0) Atomics.notify(cells, EPOCH);
  }

  /** Does chunks until none is left to take. */
  work(kernels: readonly Kernel[], thread: number): void {
    const { cells } = this;
    for (let turn = 0; turn < this.threads; turn++) {
      const lane = (thread + turn) % this.threads;
      for (let left = this.claim(lane); left > 0; left = this.claim(lane)) {
        // The job is read only now: it cannot change while this chunk is unfinished.
        const values = [this.laneStart(lane + 1) - left, thread];
        for (let index = 0; index < cells[ARGUMENT_COUNT]; index++) values.push(this.values[index]);
        try {
          kernels[cells[KERNEL]](...values);
        } catch {
          cells[FAILED] = 1;
        }
        if (Atomics.sub(cells, UNFINISHED, 1) === 1 && thread > 0) Atomics.notify(cells, UNFINISHED);
      }
    }
  }

  /** The barrier. Returns whether every chunk ran to its end. */
  awaitFinish(): boolean {
    for (let spin = 0, left; (left = Atomics.load(this.cells, UNFINISHED)) > 0; spin++) {
      if (spin > SPINS) Atomics.wait(this.cells, UNFINISHED, left);
    }
    return this.cells[FAILED] === 0;
  }

  /** Waits for a job later than the one numbered `seen`, and returns its number. */
  awaitJob(seen: number): number {
    const { cells } = this;
    for (let spin = 0; Atomics.load(cells, EPOCH) === seen; spin++) {
      if (spin < SPINS) continue;
      Atomics.add(cells, SLEEPERS, 1);
      Atomics.wait(cells, EPOCH, seen);
      Atomics.sub(cells, SLEEPERS, 1);
    }
    return Atomics.load(cells, EPOCH);
  }

  private laneStart(lane: number): number {
    return Math.ceil((this.cells[CHUNKS] * lane) / this.threads);
  }

  /** Takes one chunk from a lane. Returns how many were left before, so 0 means that there was none. */
  private claim(lane: number): number {
    const counter = FIRST_LANE + lane * LINE;
    let left = Atomics.load(this.cells, counter);
    while (left > 0 && Atomics.compareExchange(this.cells, counter, left, left - 1) !== left) {
      left = Atomics.load(this.cells, counter);
    }
    return left;
  }
}
