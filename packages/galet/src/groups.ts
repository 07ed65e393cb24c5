import type { TimingPath } from '@cellwright/kernel';
import { HUGE_NET_DEGREE, netDegree } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Clusters } from './clusters.js';
import type { Regions, Unit } from './regions.js';

type Places = Pick<Regions, 'x' | 'y' | 'areaOf'>;
type Level = Pick<Clusters, 'units' | 'of'>;

/** Collects sets of two or more clusters, each once, that are no larger than `maxArea`. */
export class Groups {
  readonly units: Unit[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly design: Design,
    private readonly places: Places,
    private readonly clusters: Level,
    private readonly maxArea: number,
  ) {}

  /** Each run of clusters along the path that makes a detour from the box of the cells before and after it. */
  addPathGroups({ pins }: Pick<TimingPath, 'pins'>): void {
    const { of } = this.clusters;
    const stops = pins
      .map((pin) => this.design.pins.cell[pin])
      .filter((cell, at, cells) => at === 0 || of[cell] < 0 || of[cell] !== of[cells[at - 1]]);
    for (let first = 0; first < stops.length; first++) {
      for (let end = first + 2; end <= stops.length; end++) {
        const run = stops.slice(first, end);
        if (run.some((cell) => of[cell] < 0) || !this.fits(run)) break;
        const anchors = [first - 1, end].flatMap((at) => stops[at] ?? []);
        if (anchors.length > 0 && run.every((cell) => this.isOutside(cell, anchors))) this.add(run);
      }
    }
  }

  /** The clusters on a net, which include those that only load the failing path. */
  addNetGroup(net: number): void {
    const { nets, pins } = this.design;
    if (netDegree(this.design, net) > HUGE_NET_DEGREE) return;
    const cells = [...pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1])];
    const movable = cells.filter((cell) => this.clusters.of[cell] >= 0);
    if (this.fits(movable)) this.add(movable);
  }

  private isOutside(cell: number, anchors: readonly number[]): boolean {
    return [this.places.x, this.places.y].some(
      (at) =>
        anchors.every((other) => at[cell] < at[other]) || anchors.every((other) => at[cell] > at[other]),
    );
  }

  private clustersOf(cells: readonly number[]): number[] {
    return [...new Set(cells.map((cell) => this.clusters.of[cell]))];
  }

  private fits(cells: readonly number[]): boolean {
    const areas = this.clustersOf(cells).map((cluster) => this.places.areaOf(this.clusters.units[cluster]));
    return areas.reduce((sum, area) => sum + area, 0) <= this.maxArea;
  }

  private add(cells: readonly number[]): void {
    const members = this.clustersOf(cells).sort((a, b) => a - b);
    const key = members.join();
    if (members.length < 2 || this.seen.has(key)) return;
    this.seen.add(key);
    this.units.push(members.flatMap((cluster) => this.clusters.units[cluster]));
  }
}
