import type { Rect } from '@cellwright/model';

/** What a job may touch, and the places where it must see the others' wires as they are. */
export interface Footprint {
  readonly area: readonly Rect[];
  readonly cores: readonly Rect[];
}

const MAX_BATCH = 24;
/** How many waiting jobs are tried for a batch, so that the order stays much as it was. */
const LOOK_AHEAD = 48;
const MAX_TILES = 1 << 18;

/**
 * Groups jobs that can be searched at once, because none passes a core of another. The groups depend on the jobs
 * alone, never on the threads.
 */
export class Batcher {
  private readonly side: number;
  private readonly columns: number;
  private readonly rows: number;
  /** By tile: the last batch in which it was part of an area, and of a core. */
  private readonly inArea: Int32Array;
  private readonly inCore: Int32Array;
  private batch = 0;

  constructor(
    private readonly bounds: Rect,
    side: number,
  ) {
    const width = bounds.x1 - bounds.x0;
    const height = bounds.y1 - bounds.y0;
    this.side = Math.max(side, Math.sqrt((width * height) / MAX_TILES));
    this.columns = Math.floor(width / this.side) + 1;
    this.rows = Math.floor(height / this.side) + 1;
    this.inArea = new Int32Array(this.columns * this.rows);
    this.inCore = new Int32Array(this.columns * this.rows);
  }

  *batches<Job extends Footprint>(jobs: Iterable<Job>): Generator<Job[]> {
    const source = jobs[Symbol.iterator]();
    let waiting: Job[] = [];
    for (;;) {
      while (waiting.length < LOOK_AHEAD) {
        const next = source.next();
        if (next.done) break;
        waiting.push(next.value);
      }
      if (waiting.length === 0) return;
      this.batch++;
      const batch: Job[] = [];
      waiting = waiting.filter((job) => {
        if (batch.length === MAX_BATCH) return true;
        if (this.sweep(job.cores, this.inArea, false) || this.sweep(job.area, this.inCore, false))
          return true;
        this.sweep(job.area, this.inArea, true);
        this.sweep(job.cores, this.inCore, true);
        batch.push(job);
        return false;
      });
      yield batch;
    }
  }

  /** Marks the tiles under the boxes, or else finds whether one of them is marked. */
  private sweep(boxes: readonly Rect[], marks: Int32Array, mark: boolean): boolean {
    const { bounds, side, columns, batch } = this;
    for (const box of boxes) {
      const left = Math.max(0, Math.floor((box.x0 - bounds.x0) / side));
      const right = Math.min(columns - 1, Math.floor((box.x1 - bounds.x0) / side));
      const top = Math.min(this.rows - 1, Math.floor((box.y1 - bounds.y0) / side));
      for (let row = Math.max(0, Math.floor((box.y0 - bounds.y0) / side)); row <= top; row++) {
        for (let tile = row * columns + left; tile <= row * columns + right; tile++) {
          if (mark) marks[tile] = batch;
          else if (marks[tile] === batch) return true;
        }
      }
    }
    return false;
  }
}
