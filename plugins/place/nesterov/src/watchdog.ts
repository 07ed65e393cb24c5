import type { Measure, Weights } from '@cellwright/analytic';

export interface Saved {
  readonly position: Float32Array;
  readonly weights: Weights;
  readonly measure: Measure;
}

/** Overflow must fall by this share to count as progress. */
const PROGRESS = 0.01;
/** With no progress, wires this many times longer than at the best point mean that the descent is lost. */
const DIVERGED_HPWL = 1.15;
/** With no progress, a penalty this many times higher means that the cells cannot spread any further. */
const STALLED_PENALTY = 30;
/** Above this overflow the cells are still one cloud, where long spells without progress are usual. */
const UNFOLDING = 0.5;
const STALLED_WHILE_UNFOLDING = 1e8;

/** Keeps the least crowded point so far, and says when the descent is no longer worth following. */
export class Watchdog {
  best: Saved;

  constructor({ position, weights, measure }: Saved) {
    this.best = { position: position.slice(), weights, measure };
  }

  observe({ position, weights, measure }: Saved): 'fine' | 'stalled' | 'diverged' {
    const { best } = this;
    if (!Number.isFinite(measure.hpwl + measure.overflow)) return 'diverged';
    if (measure.overflow < best.measure.overflow * (1 - PROGRESS)) {
      best.position.set(position);
      this.best = { position: best.position, weights, measure };
      return 'fine';
    }
    const unfolding = best.measure.overflow > UNFOLDING;
    if (!unfolding && measure.hpwl > DIVERGED_HPWL * best.measure.hpwl) return 'diverged';
    const allowed = unfolding ? STALLED_WHILE_UNFOLDING : STALLED_PENALTY;
    return weights.penalty > allowed * best.weights.penalty ? 'stalled' : 'fine';
  }
}
