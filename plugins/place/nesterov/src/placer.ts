import { districtsOf, grantedClaims, nearlyEmptyFences, windowsRound } from '@cellwright/analytic';
import type { Grouping, Window } from '@cellwright/analytic';
import { shortensTrees, treeLength } from '@cellwright/graph';
import type { StageContext } from '@cellwright/kernel';
import { clamp, hpwl, movableCells, PROCESS, weightedHpwl } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import type { Team } from '@cellwright/numeric';
import { clusterLeaders } from './clusters.js';
import { contract } from './contract.js';
import { trackUse } from './crowding.js';
import type { Options } from './options.js';
import { packingClaims } from './packing.js';
import type { Parts } from './parts.js';
import { Spreader } from './spread.js';
import type { Descent, Pause } from './spread.js';
import type { Start } from './start.js';
import { System } from './system.js';

/** The sketch has a cluster for this many cells, but no more clusters than unfold reliably from a cloud. */
const CELLS_PER_CLUSTER = 8;
const MAX_CLUSTERS = 3000;
/** Fewer cells than this unfold as reliably themselves. */
const FEWEST_SKETCHED = MAX_CLUSTERS;
const CROWDING_ROUNDS = 3;
/** Twice the area thins pins to a half and wires to 0.7, so room must grow faster than the excess. */
const RELIEF = 1.5;
/** Room that proves too much is taken back, but only as if the wires took this share of what they may. */
const LEAST_USE = 0.8;
const MAX_ROOM = 4;
const NOTABLE_ROOM = 1.1;
const STEPS_PER_REPORT = 10;
const SKETCH = { overflow: 0.2, bins: 1, growth: 1.05 };

export interface Spread {
  readonly placement: Placement;
  readonly overflow: number;
}

/** What a descent is made from. */
interface Plan {
  readonly from: Placement;
  readonly descent: Descent;
  readonly grouping: Grouping;
}

/** A descent with its system, in the team's memory until the next one is opened. */
interface Attempt {
  readonly plan: Plan;
  readonly system: System;
  readonly spreader: Spreader;
}

/** An attempt at the end of its first phase. */
interface Heat extends Spread {
  readonly plan: Plan;
  readonly pause: Pause;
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
  /** How many attempts have been through their first phase, and the share of the work that is done. */
  private heats = 0;
  private done = 0;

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
    this.best = await this.race();
    for (let round = 0; round < CROWDING_ROUNDS && this.best && (await proceed()); round++) {
      const { placement } = this.best;
      if (!this.claimForWires(placement)) break;
      this.windows = windowsRound(this.context.design, placement, this.density / this.meanRoom());
      const descent: Descent = { ...options, start: 'current' };
      this.best = await this.finish(this.open({ from: placement, descent, grouping: { byPlace: true } }));
    }
  }

  /** Takes each attempt through its first phase, which all but settles how it will end, and only the best further. */
  private async race(): Promise<Spread | undefined> {
    const { options, proceed } = this.context;
    const ranking: Heat[] = [];
    let last: Attempt | undefined;
    for (const start of this.starts) {
      const leader = ranking.at(0);
      if (leader && !(await proceed())) break;
      // A cloud takes only the order of its nodes from an earlier attempt.
      const from = (start === 'sketch' ? await this.sketch() : leader)?.placement ?? this.given;
      const byPlace = from !== this.given || start === 'current';
      const toBeat = start === 'centre' ? leader?.pause.now.measure.hpwl : undefined;
      last = this.open({ from, descent: { ...options, start, toBeat }, grouping: { byPlace } });
      if (!last || this.starts.length === 1) return this.finish(last);
      const { plan, spreader } = last;
      const heat = { ...(await this.advance(last, 1)), plan, pause: spreader.pause() };
      const rank = ranking.findIndex((other) => this.isBetter(heat, other, spreader.phases[0].until));
      ranking.splice(rank < 0 ? ranking.length : rank, 0, heat);
      ranking.splice(options.finalists ?? Infinity);
      this.heats++;
    }
    let best: Spread | undefined;
    for (const { plan, pause } of ranking) {
      if (!(await proceed())) break;
      if (plan !== last?.plan) last = this.open(plan, pause);
      const spread = await this.finish(last);
      if (spread && (!best || this.isBetter(spread, best, options.overflow))) best = spread;
    }
    return best ?? ranking[0];
  }

  /** Sets each cell's room by how its wires crowd. Returns whether that is worth spreading the cells again. */
  private claimForWires(placement: Placement): boolean {
    const { design, state, options } = this.context;
    const { tracks } = options;
    if (tracks === null || !shortensTrees(design, 'auto')) return false;
    const { bottom, top, planned = top } = PROCESS.of(state)?.routing ?? {};
    const use = trackUse(design, placement, { bottom, top: planned });
    const before = this.room ?? use.map(() => 1);
    const room = before.map((factor, cell) =>
      clamp(factor * Math.max(LEAST_USE, use[cell] / tracks) ** RELIEF, 1, MAX_ROOM),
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
    const descent = { ...options, ...SKETCH, growth, rough: true };
    return this.finish(this.open({ from: this.given, descent, grouping: { leaders } }));
  }

  private open(plan: Plan, pause?: Pause): Attempt | undefined {
    const { team, context, density } = this;
    const { design } = context;
    const { from: placement, descent, grouping } = plan;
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
    return { plan, system, spreader: new Spreader(system, descent, context, pause) };
  }

  private async finish(attempt?: Attempt): Promise<Spread | undefined> {
    return attempt && this.advance(attempt);
  }

  /** Takes the attempt through the phases before `end`. */
  private async advance(attempt: Attempt, end?: number): Promise<Spread> {
    const { system, spreader } = attempt;
    const retries = spreader.retries;
    await spreader.run((share) => this.report(attempt, share), end);
    this.tally.retries += spreader.retries - retries;
    return { placement: system.placementAt(spreader.now.position), overflow: spreader.now.measure.overflow };
  }

  private report({ plan, system, spreader }: Attempt, share: number): void {
    const { design, emit } = this.context;
    const { position, measure } = spreader.now;
    const snapshot = (): Placement => system.placementAt(position);
    // A sketch's wirelength leaves out the nets inside its clusters.
    if (plan.grouping.leaders) return emit({ type: 'progress', fraction: this.done, snapshot });
    const phases = spreader.phases.length;
    const others = this.starts.length - 1;
    this.done = Math.max(this.done, (Math.min(this.heats, others) + share * phases) / (others + phases));
    const iteration = ++this.tally.iterations;
    // Where the system measures trees, the half-perimeters have to be measured apart, and so less often.
    if (this.trees && iteration % STEPS_PER_REPORT !== 1) return;
    const length = this.trees
      ? hpwl(design, snapshot())
      : (measure.hpwl * system.frame.unit) / design.units.scale;
    const values = { iteration, hpwl: length, overflow: measure.overflow };
    emit({ type: 'progress', fraction: this.done, values, snapshot });
  }

  /** An attempt that did not get down to the `wanted` overflow has short wires only because its cells still overlap. */
  private isBetter(one: Spread, other: Spread, wanted: number): boolean {
    const { design } = this.context;
    if (Math.max(one.overflow, other.overflow) > wanted) return one.overflow < other.overflow;
    const lengthOf = this.trees ? treeLength : weightedHpwl;
    return lengthOf(design, one.placement) < lengthOf(design, other.placement);
  }
}
