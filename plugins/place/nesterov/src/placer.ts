import { districtsOf } from '@cellwright/analytic';
import type { Grouping } from '@cellwright/analytic';
import type { StageContext } from '@cellwright/kernel';
import { movableCells, weightedHpwl } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import type { Team } from '@cellwright/numeric';
import { clusterLeaders } from './clusters.js';
import type { Options } from './options.js';
import { packingClaims } from './packing.js';
import { Spreader } from './spread.js';
import type { Descent } from './spread.js';
import type { Start } from './start.js';
import { System } from './system.js';

/** The sketch has a cluster for this many cells, but no more clusters than unfold reliably from a cloud. */
const CELLS_PER_CLUSTER = 8;
const MAX_CLUSTERS = 3000;
/** Fewer cells than this unfold as reliably themselves. */
const FEWEST_SKETCHED = MAX_CLUSTERS;
const SKETCH = { overflow: 0.2, bins: 1, growth: 1.05 };

export interface Spread {
  readonly placement: Placement;
  /** In the placer's frame. */
  readonly hpwl: number;
  readonly overflow: number;
}

/**
 * A large cloud often unfolds with a twist in it, which no later step undoes; a sketch has too few nodes for that.
 * But its clusters are a guess, and where pads guide the cloud well, the cloud can win.
 */
function startsOf({ design, options }: StageContext<Options>): Start[] {
  if (options.start === 'current') return ['current'];
  const sketches = movableCells(design).length < FEWEST_SKETCHED ? 0 : options.sketches;
  const clouds = Math.max(options.clouds, sketches > 0 ? 0 : 1);
  return [...Array<Start>(sketches).fill('sketch'), ...Array<Start>(clouds).fill('centre')];
}

/** Makes the attempts at one design, and keeps the best. */
export class Placer {
  best?: Spread;
  readonly tally = { iterations: 0, retries: 0 };
  private readonly starts: Start[];
  private readonly claims?: Float64Array;
  private attempt = 0;

  constructor(
    private readonly team: Team,
    private readonly context: StageContext<Options>,
    private readonly given: Placement,
    private readonly density: number,
  ) {
    this.starts = startsOf(context);
    this.claims = packingClaims(context.design);
  }

  async run(): Promise<void> {
    const { options, proceed } = this.context;
    for (; this.attempt < this.starts.length && (!this.best || (await proceed())); this.attempt++) {
      const start = this.starts[this.attempt];
      // A cloud takes only the order of its nodes from an earlier attempt.
      const from = (start === 'sketch' ? await this.sketch() : this.best)?.placement ?? this.given;
      const byPlace = from !== this.given || start === 'current';
      const spread = await this.spread(from, { ...options, start, toBeat: this.best?.hpwl }, { byPlace });
      if (spread && this.isBetter(spread)) this.best = spread;
    }
  }

  /** Places clusters of cells. Each cell ends at the centre of its own. */
  private sketch(): Promise<Spread | undefined> {
    const { design, options, random } = this.context;
    const clusters = Math.min(MAX_CLUSTERS, Math.ceil(movableCells(design).length / CELLS_PER_CLUSTER));
    const leaders = clusterLeaders(design, clusters, random);
    const growth = Math.max(SKETCH.growth, options.growth);
    return this.spread(this.given, { ...options, ...SKETCH, growth }, { leaders });
  }

  private async spread(
    placement: Placement,
    descent: Descent,
    grouping: Grouping,
  ): Promise<Spread | undefined> {
    const { team, context, density, tally } = this;
    const { design } = context;
    const { leaders } = grouping;
    const districts = districtsOf(design, placement, density, 'nesterov', {
      ...grouping,
      claims: this.claims,
    });
    if (districts.length === 0) return undefined;
    team.clear();
    const system = new System(team, { design, placement, districts, density, leaders });
    const spreader = new Spreader(system, descent, context);
    await spreader.run((share) => {
      const { position, measure } = spreader.now;
      const hpwl = (measure.hpwl * system.frame.unit) / design.units.scale;
      context.emit({
        type: 'progress',
        fraction: (this.attempt + (leaders ? 0 : share)) / this.starts.length,
        // A sketch's wirelength leaves out the nets inside its clusters.
        values: leaders ? undefined : { iteration: ++tally.iterations, hpwl, overflow: measure.overflow },
        snapshot: () => system.placementAt(position),
      });
    });
    tally.retries += spreader.retries;
    return { placement: system.placementAt(spreader.now.position), ...spreader.now.measure };
  }

  /** An attempt that was cut short has short wires only because its cells still overlap. */
  private isBetter({ placement, overflow }: Spread): boolean {
    const { best } = this;
    const { design, options } = this.context;
    if (!best) return true;
    if (Math.max(overflow, best.overflow) > options.overflow) return overflow < best.overflow;
    return weightedHpwl(design, placement) < weightedHpwl(design, best.placement);
  }
}
