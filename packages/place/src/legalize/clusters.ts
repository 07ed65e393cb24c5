import { clamp } from '@cellwright/design';
import type { RowProblem } from './problem.js';

/**
 * Abacus's PlaceRow, one item at a time: the whole sites that give a segment's items, in the order appended,
 * the least weighted sum of squared displacements. Items that abut form a cluster, which moves as one and
 * is known by its last item.
 */
export class RowClusters {
  /** By segment: its last item, or -1. */
  private readonly last: Int32Array;
  /** By item: the one before it in its segment, or -1. */
  private readonly previous: Int32Array;
  /** By cluster: the cluster before it, its weight, its width, the site it wants and the site it has. */
  private readonly before: Int32Array;
  private readonly mass: Float64Array;
  private readonly width: Int32Array;
  private readonly wanted: Float64Array;
  private readonly site: Int32Array;

  /** `weight` is by item, and above zero. */
  constructor(
    private readonly problem: RowProblem,
    private readonly weight: Float64Array,
  ) {
    this.last = new Int32Array(problem.segments.length).fill(-1);
    this.previous = new Int32Array(problem.count);
    this.before = new Int32Array(problem.count);
    this.mass = new Float64Array(problem.count);
    this.width = new Int32Array(problem.count);
    this.wanted = new Float64Array(problem.count);
    this.site = new Int32Array(problem.count);
  }

  /**
   * How much the segment's weighted sum of squared displacements, in design coordinates, would grow with
   * the item at its end. The segment must have room. Only the item's own cluster entry is written.
   */
  trial(item: number, segment: number): number {
    const { sites, row } = this.problem.segments[segment];
    let mass = this.weight[item];
    let width = this.problem.sites(item, segment);
    let wanted = this.problem.wantedSite(item, segment);
    let site = clamp(Math.round(wanted), 0, sites - width);
    let growth = 0;
    let other = this.last[segment];
    for (; other >= 0 && this.site[other] + this.width[other] > site; other = this.before[other]) {
      const otherMass = this.mass[other];
      const strain = wanted - this.width[other] - this.wanted[other];
      const offset = this.site[other] - this.wanted[other];
      const share = mass / (mass + otherMass);
      growth += otherMass * (share * strain * strain - offset * offset);
      wanted = this.wanted[other] + share * strain;
      mass += otherMass;
      width += this.width[other];
      site = clamp(Math.round(wanted), 0, sites - width);
    }
    this.before[item] = other;
    this.mass[item] = mass;
    this.width[item] = width;
    this.wanted[item] = wanted;
    this.site[item] = site;
    return (growth + mass * (site - wanted) * (site - wanted)) * row.siteWidth * row.siteWidth;
  }

  append(item: number, segment: number): void {
    this.trial(item, segment);
    this.previous[item] = this.last[segment];
    this.last[segment] = item;
  }

  /** Writes the site of every appended item into the problem. */
  finish(): void {
    this.last.forEach((last, segment) => {
      for (let cluster = last; cluster >= 0; cluster = this.before[cluster]) {
        let site = this.site[cluster] + this.width[cluster];
        for (let item = cluster; item !== this.before[cluster]; item = this.previous[item]) {
          site -= this.problem.sites(item, segment);
          this.problem.site[item] = site;
        }
      }
    });
  }
}
