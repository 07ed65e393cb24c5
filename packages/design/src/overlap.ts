import { Column, groupByKey } from './column.js';
import { clamp } from './geometry.js';
import { pick, sortedBy } from './order.js';

/** Bands end here, so that an endless box cannot overflow their arithmetic. */
const FAR = 1e150;

/** Boxes as parallel arrays. A box with a NaN corner is ignored. */
export interface Boxes {
  readonly x0: Float64Array;
  readonly y0: Float64Array;
  readonly x1: Float64Array;
  readonly y1: Float64Array;
}

/**
 * Calls `visit` once for each pair of boxes that overlap by more than `slack` on both axes, until it
 * returns false. The boxes are dealt into horizontal bands, and each band is swept from left to right.
 */
export function forEachOverlap(boxes: Boxes, slack: number, visit: (a: number, b: number) => boolean): void {
  const { x0, y0, x1, y1 } = boxes;
  const real = new Column(Int32Array);
  let [bottom, top, heights] = [Infinity, -Infinity, 0];
  for (let box = 0; box < x0.length; box++) {
    if (!(x1[box] - x0[box] > slack && y1[box] - y0[box] > slack)) continue;
    real.push(box);
    const [low, high] = [clamp(y0[box], -FAR, FAR), clamp(y1[box], -FAR, FAR)];
    bottom = Math.min(bottom, low);
    top = Math.max(top, high);
    heights += high - low;
  }
  if (real.length < 2) return;

  const bandHeight = Math.max(heights / real.length, (top - bottom) / real.length) || 1;
  const bandOf = (y: number): number => Math.floor((clamp(y, bottom, top) - bottom) / bandHeight);
  const entryBand = new Column(Int32Array);
  const entryBox = new Column(Int32Array);
  const fromLeft = sortedBy(real.toArray(), x0);
  for (let at = 0; at < fromLeft.length; at++) {
    const box = fromLeft[at];
    for (let band = bandOf(y0[box]); band <= bandOf(y1[box] - slack); band++) {
      entryBand.push(band);
      entryBox.push(box);
    }
  }

  const bands = bandOf(top) + 1;
  const { start, items } = groupByKey(entryBand.toArray(), bands);
  for (let band = 0; band < bands; band++) {
    const members = pick(entryBox.values, items.subarray(start[band], start[band + 1]));
    for (let i = 0; i < members.length; i++) {
      const a = members[i];
      for (let j = i + 1; j < members.length && x0[members[j]] < x1[a] - slack; j++) {
        const b = members[j];
        const low = Math.max(y0[a], y0[b]);
        // A pair that shares several bands is reported from the lowest.
        if (Math.min(y1[a], y1[b]) - low > slack && bandOf(low) === band && !visit(a, b)) return;
      }
    }
  }
}
