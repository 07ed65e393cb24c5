import type { Segment } from '@cellwright/design';
import type { SegmentIndex } from '../rows/segment-index.js';

/** @deprecated A `SegmentIndex` under the names that `RowProblem.levels` has. */
export interface Levels extends Pick<SegmentIndex, 'above' | 'segmentAt' | 'outward' | 'cheapest'> {
  readonly segments: readonly Segment[];
  readonly count: number;
  readonly y: Float64Array;
  readonly start: Int32Array;
  readonly levelOf: Int32Array;
}

export function levelsOf(index: SegmentIndex): Levels {
  return {
    segments: index.segments,
    count: index.levels,
    y: index.levelY,
    start: index.levelStart,
    levelOf: index.level,
    above: index.above.bind(index),
    segmentAt: index.segmentAt.bind(index),
    outward: index.outward.bind(index),
    cheapest: index.cheapest.bind(index),
  };
}
