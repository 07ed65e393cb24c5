import { districtsOf, grantedClaims, nearlyEmptyFences, windowsRound } from '@cellwright/analytic';
import type { Grouping, Window } from '@cellwright/analytic';
import { shortensTrees, treeLength } from '@cellwright/graph';
import type { StageContext } from '@cellwright/kernel';
import { hpwl, movableCells, PROCESS, weightedHpwl } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import type { Team } from '@cellwright/numeric';
import { clusterLeaders } from './clusters.js';
import { contract } from './contract.js';
import { trackUse } from './crowding.js';
import type { Options } from './options.js';
import { packingClaims } from './packing.js';
import type { Parts } from './parts.js';
import { Spreader } from './spread.js';
import type { Descent } from './spread.js';
import type { Start } from './start.js';
import { System } from './system.js';

/** The sketch has a cluster for this many cells, but no more clusters than unfold reliably from a cloud. */
const CELLS_PER_CLUSTER = 8;
const MAX_CLUSTERS = 3000;
/** Fewer cells than this unfold as reliably themselves. */
const FEWEST_SKETCHED = MAX_CLUSTERS;
const CROWDING_ROUNDS = 2;
/** Twice the area thins pins to a half and wires to 0.7, so room must grow faster than the excess. */
const RELIEF = 1.5;
const MAX_ROOM = 2.5;
const NOTABLE_ROOM = 1.1;
const STEPS_PER_REPORT = 10;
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
  /** By cell: how many times its area it was given to make way for wires. */
  room?: Float64Array;
  readonly tally = { iterations: 0, retries: 0 };
  private readonly starts: Start[];
  private claims?: Float64Array;
  private readonly trees: boolean;
  private windows: Window[] = [];
  private attempt = 0;

  constructor(
    private readonly team: Team,
    private readonly context: StageContext<Options>,
    private readonly given: Placement,
    private readonly density: number,
    private readonly parts: Parts,
  ) {
    this.starts = startsOf(context);
    this.trees = shortensTrees(context.design, context.options.objective);
    this.claims = packingClaims(context.design);
  }

  async run(): Promise<void> {
    const { options, proceed } = this.context;
    this.windows = await this.findWindows();
    for (; this.attempt < this.starts.length && (!this.best || (await proceed())); this.attempt++) {
      const start = this.starts[this.attempt];
      // A cloud takes only the order of its nodes from an earlier attempt.
      const from = (start === 'sketch' ? await this.sketch() : this.best)?.placement ?? this.given;
      const byPlace = from !== this.given || start === 'current';
      const spread = await this.spread(
        from,
        { ...options, start, toBeat: this.trees ? undefined : this.best?.hpwl },
        { byPlace },
      );
      if (spread && this.isBetter(spread)) this.best = spread;
    }
    for (let round = 0; round < CROWDING_ROUNDS && this.best && (await proceed()); round++) {
      const { placement } = this.best;
      if (!this.claimForWires(placement)) break;
      this.windows = windowsRound(this.context.design, placement, this.density / this.meanRoom());
      this.best = await this.spread(placement, { ...options, start: 'current' }, { byPlace: true });
    }
  }

  /** Gives the cells more room where wires crowd. Returns whether that is worth spreading them again. */
  private claimForWires(placement: Placement): boolean {
    const { design, state, options } = this.context;
    const { tracks } = options;
    if (tracks === null || !shortensTrees(design, 'auto')) return false;
    const use = trackUse(design, placement, PROCESS.of(state)?.routing);
    const before = this.room ?? use.map(() => 1);
    const room = before.map((factor, cell) =>
      Math.min(MAX_ROOM, factor * Math.max(1, use[cell] / tracks) ** RELIEF),
    );
    if (room.filter((factor, cell) => factor > NOTABLE_ROOM * before[cell]).length === 0) return false;
    this.room = grantedClaims(design, placement, room, this.density);
    const packing = packingClaims(design);
    this.claims = this.room.map((factor, cell) => factor * (packing?.[cell] ?? 1));
    return true;
  }

  private meanRoom(): number {
    return this.room ? this.room.reduce((sum, factor) => sum + factor) / this.room.length : 1;
  }

  private async findWindows(): Promise<Window[]> {
    const { team, context, given, density } = this;
    const { design, options } = context;
    if (nearlyEmptyFences(design, given, density).length === 0) return [];
    if (options.start === 'current') return windowsRound(design, given, density);
    const districts = districtsOf(design, given, density, 'nesterov');
    const system = new System(team, { design, placement: given, districts, density }, this.parts);
    const position = await contract(system, movableCells(design).length, context);
    return windowsRound(design, system.placementAt(position), density);
  }

  /** Places clusters of cells. Each cell ends at the centre of its own. */
  private sketch(): Promise<Spread | undefined> {
    const { design, options, random } = this.context;
    const clusters = Math.min(MAX_CLUSTERS, Math.ceil(movableCells(design).length / CELLS_PER_CLUSTER));
    const leaders = clusterLeaders(design, clusters, random);
    const growth = Math.max(SKETCH.growth, options.growth);
    return this.spread(this.given, { ...options, ...SKETCH, growth, rough: true }, { leaders });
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
      windows: this.windows,
      pockets: true,
    });
    if (districts.length === 0) return undefined;
    team.clear();
    const system = new System(
      team,
      { design, placement, districts, density, leaders },
      this.parts,
      this.trees,
    );
    const spreader = new Spreader(system, descent, context);
    await spreader.run((share) => {
      const { position, measure } = spreader.now;
      // Where the system measures trees, the half-perimeters have to be measured apart, and so less often.
      const iteration = leaders ? 0 : ++tally.iterations;
      if (this.trees && !leaders && iteration % STEPS_PER_REPORT !== 1) return;
      const length =
        this.trees && !leaders
          ? hpwl(design, system.placementAt(position))
          : (measure.hpwl * system.frame.unit) / design.units.scale;
      context.emit({
        type: 'progress',
        fraction: Math.min(1, (this.attempt + (leaders ? 0 : share)) / this.starts.length),
        // A sketch's wirelength leaves out the nets inside its clusters.
        values: leaders ? undefined : { iteration, hpwl: length, overflow: measure.overflow },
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
    const lengthOf = this.trees ? treeLength : weightedHpwl;
    return lengthOf(design, placement) < lengthOf(design, best.placement);
  }
}
