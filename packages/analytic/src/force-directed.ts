import { z } from '@cellwright/kernel';
import type { MetricInfo, StageContext } from '@cellwright/kernel';
import { clamp, freshPlacement, rectArea } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { Team } from '@cellwright/numeric';
import { districtsOf } from './districts.js';
import type { District } from './districts.js';
import { ForceSystem } from './force-system.js';
import type { SpringWeights } from './force-system.js';

export const FORCE_OPTIONS = z.object({
  model: z
    .enum(['clique', 'bound-to-bound'])
    .default('clique')
    .meta({ description: 'The springs of a net: between all its pins, or from each to the outermost two.' }),
  classic: z.boolean().default(false).meta({
    description:
      'The paper as written: every edge of a clique has weight 1 and a squared length, the field has no walls, and cells spread over all rows. It overrides `model` and `density`.',
  }),
  density: z
    .number()
    .gt(0)
    .max(1)
    .default(1)
    .meta({ description: 'How full any part of the rows may be.', unit: 'fraction' }),
  overflow: z.number().min(0).max(1).default(0.1).meta({
    description: 'Stop when no more than this share of the cell area lies above the density.',
    unit: 'fraction',
  }),
  growth: z.number().gt(1).max(2).default(1.03).meta({
    description: 'How fast the weight of the spreading force grows. Slower gives shorter wires.',
    unit: 'factor per iteration',
  }),
  maxIterations: z
    .int()
    .min(1)
    .default(2000)
    .meta({ description: 'The most times that the system is solved.', unit: 'iterations' }),
});
export type ForceOptions = Omit<z.output<typeof FORCE_OPTIONS>, 'classic'> & { readonly classic?: boolean };

export const FORCE_METRICS: Readonly<Record<string, MetricInfo>> = {
  iterations: { unit: 'iterations', better: 'lower' },
  solverSteps: { unit: 'steps', better: 'lower', description: 'Conjugate gradient steps in all.' },
  overflow: { unit: 'share of cell area', better: 'lower' },
};

/** Where the spreading stands before an iteration. */
export interface ForceIteration {
  /** From 0. */
  readonly iteration: number;
  readonly overflow: number;
  /** Makes a copy of the present placement. */
  readonly placement: () => Placement;
  /** For the hook to change in place. Factors must be above zero. */
  readonly weights: SpringWeights;
}

export interface ForceSetup {
  /** The plugin's id, for errors that name its options. */
  readonly plugin: string;
  /** Called before every iteration. */
  readonly reweigh?: (now: ForceIteration) => void | Promise<void>;
}

export interface ForceResult {
  readonly placement: Placement;
  readonly metrics: { readonly iterations: number; readonly solverSteps: number; readonly overflow: number };
}

const CELLS_PER_THREAD = 4000;
const BINS_PER_CELL = 1;
/** The walls of the classic field stand so far from the core, as a share of its side, that they hardly act on it. */
const OPEN_MARGIN = 0.3;
/** The first weight, as the size of the spreading forces over that of the nets' pull. */
const FIRST_BALANCE = 0.01;
/** A sparse design may start below the wanted overflow, before its nets have had any say. */
const MIN_ITERATIONS = 30;
/** Below `UNFOLDED` overflow, a weight this many times higher with no progress means that cells can part no further. */
const STALLED_WEIGHT = 20;
const UNFOLDED = 0.5;
/** Past this growth of the weight the nets have no say, whatever the overflow. */
const MAX_WEIGHT = 1e9;

/** Kraftwerk's loop: solve for the balance of nets and spreading forces, strengthen the forces, and repeat. */
export async function placeByForces(
  context: StageContext<ForceOptions>,
  { plugin, reweigh }: ForceSetup,
): Promise<ForceResult> {
  const { design, options } = context;
  const start = freshPlacement(design, context.state.placement);
  const { classic } = options;
  const density = classic ? meanDensity(districtsOf(design, start, 1, plugin)) : options.density;
  const districts = districtsOf(design, start, density, plugin);
  if (districts.length === 0)
    return { placement: start, metrics: { iterations: 0, solverSteps: 0, overflow: 0 } };

  const team = new Team(Math.min(context.threads, Math.ceil(design.cells.count / CELLS_PER_THREAD)));
  try {
    const setup = { design, placement: start, districts, density, margin: classic ? OPEN_MARGIN : 0 };
    const system = new ForceSystem(team, setup, classic ? 'squared-clique' : options.model);
    const placement = (): Placement => system.placement();
    system.setResolution(BINS_PER_CELL);
    let weight = FIRST_BALANCE * system.start(context.random);
    let [iteration, least, limit] = [0, UNFOLDED, MAX_WEIGHT * weight];
    const spread = (): boolean =>
      iteration >= MIN_ITERATIONS && (system.overflow <= options.overflow || weight > limit);

    while (!spread() && iteration < options.maxIterations && (await context.proceed())) {
      await reweigh?.({ iteration, overflow: system.overflow, placement, weights: system.weights });
      system.step(weight);
      weight *= options.growth;
      iteration++;

      const { overflow, hpwl } = system;
      if (iteration >= MIN_ITERATIONS && overflow < 0.99 * least)
        [least, limit] = [overflow, STALLED_WEIGHT * weight];
      const fraction = clamp((1 - overflow) / (1 - options.overflow) || 0, 0, 1);
      context.emit({
        type: 'progress',
        fraction,
        values: { iteration, hpwl, overflow },
        snapshot: placement,
      });
    }
    const { overflow, solverSteps } = system;
    return { placement: placement(), metrics: { iterations: iteration, solverSteps, overflow } };
  } finally {
    await team.close();
  }
}

/** That of the fullest district, which then needs no fillers. */
function meanDensity(districts: readonly District[]): number {
  const fills = districts.map(
    ({ cellCharge, free }) => cellCharge / free.reduce((sum, rect) => sum + rectArea(rect), 0),
  );
  return Math.min(1, Math.max(0, ...fills)) || 1;
}
