import { firstIndex } from '@cellwright/design';
import { RowClusters } from './clusters.js';
import type { RowProblem } from './problem.js';

/** The items of each segment from left to right, while a repair moves them about. */
export class Occupancy {
  readonly members: number[][];
  private readonly changed = new Set<number>();

  constructor(readonly problem: RowProblem) {
    this.members = problem.segments.map((): number[] => []);
    problem.segment.forEach((segment, item) => segment >= 0 && this.members[segment].push(item));
    for (const items of this.members) items.sort((a, b) => problem.x[a] - problem.x[b]);
  }

  move(item: number, segment: number): void {
    const from = this.problem.segment[item];
    if (from === segment) return;
    if (from >= 0) this.members[from].splice(this.members[from].indexOf(item), 1);
    this.problem.assign(item, segment);
    if (segment < 0) return;
    this.members[segment].splice(this.rank(segment, this.problem.x[item]), 0, item);
    this.changed.add(segment);
  }

  /** Up to `count` items of the segment, from round `x`. */
  near(segment: number, x: number, count: number): number[] {
    const items = this.members[segment];
    const from = Math.max(0, Math.min(this.rank(segment, x) - (count >> 1), items.length - count));
    return items.slice(from, from + count);
  }

  /** Gives new sites to the items of every segment that gained one. */
  settle(): void {
    const clusters = new RowClusters(this.problem, new Float64Array(this.problem.count).fill(1));
    for (const segment of this.changed)
      for (const item of this.members[segment]) clusters.append(item, segment);
    clusters.finish();
  }

  private rank(segment: number, x: number): number {
    const items = this.members[segment];
    return firstIndex(items.length, (index) => this.problem.x[items[index]] > x);
  }
}
