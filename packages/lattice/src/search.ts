import { z } from '@cellwright/kernel';
import type { MetricInfo, StageContext, StageResult } from '@cellwright/kernel';
import { FreeRows, freshPlacement } from '@cellwright/model';
import type { Feature, Placement } from '@cellwright/model';
import { BinLayout } from './bin-layout.js';
import type { BinSettings } from './bin-layout.js';
import { ForceBalance } from './force-balance.js';
import { LongNetCost, NetLength } from './net-length.js';
import { Netlist } from './netlist.js';
import type { Objective } from './objective.js';
import { startingPoints } from './seating.js';

/** What neither bins nor slots can stand for. */
export const UNSUPPORTED_BY_BINS: readonly Feature[] = ['movable-macros', 'fences', 'mixed-row-heights'];

/** The options of every stage that is built on a `BinSearch`. */
export const BIN_OPTIONS = z.object({
  objective: z.enum(['hpwl', 'force']).default('hpwl').meta({
    description:
      'What is minimised: wirelength, or the squared distances of cells from their points of balance.',
  }),
  cellsPerBin: z.int().min(1).optional().meta({
    description: 'Cells of mean size that a bin holds. Default: 1 if all cells are one size, otherwise 8.',
    unit: 'cells',
  }),
  tolerance: z.number().min(0).max(0.5).default(0.1).meta({
    description: 'A bin may be filled to its capacity, or to this much above the mean fill if that is more.',
    unit: 'fraction',
  }),
  fill: z.enum(['capacity', 'even']).default('capacity').meta({
    description:
      'With even, no exchange takes the fill of bins further than `tolerance` from the mean, either way.',
  }),
});

export const START_OPTION = z.enum(['random', 'current']).default('random').meta({
  description: 'Whether to begin from nothing, or from the placement so far.',
});

export function effortOption(usual: number): z.ZodDefault<z.ZodNumber> {
  return z.number().positive().default(usual).meta({
    description: 'The work to do: places of cells that are tried, for each cell of the design.',
    unit: 'trials',
  });
}

export const BIN_METRICS: Readonly<Record<string, MetricInfo>> = {
  firstCost: {
    unit: 'cost',
    better: 'neither',
    description: 'The objective at the start.',
  },
  cost: {
    unit: 'cost',
    better: 'lower',
    description: 'The objective at the end.',
  },
  work: { unit: 'trials', better: 'neither', description: 'Places of cells that were tried.' },
};

export interface SearchOptions extends Omit<z.output<typeof BIN_OPTIONS>, 'fill'>, Pick<BinSettings, 'fill'> {
  readonly effort: number;
  /** The default is `current`. */
  readonly start?: 'random' | 'current';
  /** Of the long-net cost; `threshold` is a share of the rows' half-perimeter. */
  readonly alpha?: number;
  readonly threshold?: number;
}

/** The start of a stage: its netlist and rows, and where each point begins. */
export function openLattice(
  { design, state, random }: StageContext<unknown>,
  afresh: boolean,
): { netlist: Netlist; rows: FreeRows; xy: Float64Array } {
  const placement = afresh ? freshPlacement(design, state.placement) : state.placement;
  const [netlist, rows] = [new Netlist(design, placement), new FreeRows(design, placement)];
  return { netlist, rows, xy: startingPoints(netlist, rows, random, afresh) };
}

/** What a stage that improves a binned placement works on, with its budget, its progress and its result. */
export class BinSearch {
  readonly netlist: Netlist;
  readonly layout: BinLayout;
  readonly objective: Objective;
  /** The `objective.work` at which to stop. */
  readonly budget: number;
  private readonly firstCost: number;
  /** Where the search began, if that stands for the given placement. */
  private readonly given?: Float64Array;

  constructor(private readonly context: StageContext<SearchOptions>) {
    const { start, effort, objective, alpha, threshold = 0 } = context.options;
    const { netlist, rows, xy } = openLattice(context, start === 'random');
    const longest = rows.halfPerimeter;
    const longNets = alpha ? new LongNetCost(alpha, threshold * longest, longest) : undefined;
    this.netlist = netlist;
    this.layout = new BinLayout(netlist, rows, xy, { ...context.options, keepPlaces: start !== 'random' });
    if (!this.layout.keepsPlaces) this.layout.centre(xy);
    if (start !== 'random' && netlist.xy.every(Number.isFinite)) this.given = xy.slice();
    this.objective =
      objective === 'force'
        ? new ForceBalance(netlist, xy, rows)
        : new NetLength(netlist, xy, rows, longNets);
    this.firstCost = this.objective.total;
    this.budget = netlist.nets > 0 && this.layout.grid.bins > 1 ? effort * netlist.cells : 0;
  }

  /** Reports progress. False once the budget or the time is spent. */
  async proceed(values: Readonly<Record<string, number>> = {}): Promise<boolean> {
    const { total, work } = this.objective;
    this.context.emit({
      type: 'progress',
      fraction: work < this.budget ? work / this.budget : 1,
      values: { cost: total, ...values },
      snapshot: () => this.netlist.placementAt(this.objective.xy),
    });
    return (await this.context.proceed()) && work < this.budget;
  }

  result(metrics: Readonly<Record<string, number>> = {}): StageResult {
    const { total, work } = this.objective;
    return {
      metrics: { firstCost: this.firstCost, cost: total, work, ...metrics },
      placement: this.placement(),
    };
  }

  private placement(): Placement {
    const { xy } = this.objective;
    if (this.given?.every((coordinate, at) => coordinate === xy[at])) return this.context.state.placement;
    if (this.layout.keepsPlaces) return this.netlist.placementAt(xy);
    const drawnTo = new Float64Array(2 * this.netlist.cells);
    for (let cell = 0; cell < this.netlist.cells; cell++) {
      this.objective.findTarget(cell);
      drawnTo.set(this.objective.target, 2 * cell);
    }
    return this.netlist.placementAt(this.layout.spread(drawnTo));
  }
}
