import { geometricCooling } from '@cellwright/graph';
import type { StageContext } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { Chain, isBetter } from './chain.js';
import type { Attempt } from './chain.js';
import type { Cost } from './cost.js';
import type { Problem } from './problem.js';

export interface Search {
  /** In all. */
  readonly moves: number;
  readonly slack: boolean;
  /** Whether to search again if the outline is missed. */
  readonly rescue: boolean;
}

export interface Context extends Pick<StageContext, 'random' | 'proceed' | 'emit'> {
  /** The placement that an attempt stands for. */
  readonly picture?: (attempt: Attempt) => Placement;
}

const STEPS = 300;
/** The last steps, which go on from the best floorplan and cool it tenfold. */
const QUENCH_STEPS = 15;
/** A chain that has not fitted for this many steps is trapped, and goes back to the best floorplan that did. */
const PATIENCE = 8;
/** In one block's share of the cost, which Equation 9 makes about the same for every design. */
const [HOT, COLD] = [0.3, 0.014];
/** A small design is annealed as a population of chains, with about this many blocks among them if it is not rugged. */
const POPULATION_BLOCKS = 190;
const MAX_CHAINS = 16;
/** Every few steps the worst chain goes on from the best. */
const SELECTION_PERIOD = 3;
/** The first penalty for a mean side beyond the outline, in first temperatures, and its change in one step. */
const [FIRST_PENALTY, PENALTY_STEP] = [8, 1.04];
/** The part of the schedule after which the full feedthrough model judges. */
const EXACT_FROM = 0.7;
/** A second search is this much hotter throughout, so that little but the outline counts. */
const RESCUE_HEAT = 10;

/** For each block of a design that is not rugged, and the bounds on the sum. */
const [MOVES_FOR_A_BLOCK, LEAST_MOVES, MOST_MOVES] = [45_000, 1_000_000, 4_500_000];

/** At least 1. Where a few blocks dwarf the rest, they freeze early and by chance, and decide the result. */
function ruggedness({ blocks, side }: Problem): number {
  const squares = blocks.reduce((sum, { width, height }) => sum + ((width * height) / side ** 2 - 1) ** 2, 0);
  return Math.max(1, Math.sqrt(squares / blocks.length));
}

export function usualMoves(problem: Problem): number {
  const size = problem.blocks.length;
  const wanted = clamp(MOVES_FOR_A_BLOCK * size * ruggedness(problem) ** 2, LEAST_MOVES, MOST_MOVES);
  // A handful of blocks is soon searched through, and very many need more than the usual most.
  return clamp(wanted, (MOVES_FOR_A_BLOCK / 2) * size, 15_000 * (size + 1) ** 2);
}

export async function anneal(
  problem: Problem,
  cost: Cost,
  search: Search,
  context: Context,
): Promise<Attempt> {
  const first = await cool(problem, cost, search, 1, context);
  if (first.growth === 1 || !search.rescue || !(await context.proceed())) return first;
  return bestOf([first, await cool(problem, cost, search, RESCUE_HEAT, context)]);
}

function bestOf(attempts: readonly Attempt[]): Attempt {
  return attempts.reduce((best, other) => (isBetter(other.growth, other.cost, best) ? other : best));
}

async function cool(
  problem: Problem,
  cost: Cost,
  search: Search,
  heat: number,
  context: Context,
): Promise<Attempt> {
  const { picture } = context;
  const size = problem.blocks.length;
  const chains = Array.from(
    { length: clamp(Math.floor((POPULATION_BLOCKS * ruggedness(problem)) / size), 1, MAX_CHAINS) },
    () => new Chain(problem, cost, context.random, search.slack),
  );
  const moves = Math.ceil(search.moves / chains.length / STEPS);
  const unit = (heat * cost.steepness) / size;
  const temperatures = [
    ...geometricCooling(unit * HOT, unit * COLD, STEPS - QUENCH_STEPS),
    ...geometricCooling(unit * COLD, (unit * COLD) / 10, QUENCH_STEPS),
  ];
  const leastPenalty = temperatures[0] / problem.side;
  let penalty = FIRST_PENALTY * leastPenalty;
  for (let step = 0; step < STEPS && (await context.proceed()); step++) {
    const fraction = (step + 1) / STEPS;
    for (const chain of chains) {
      if (fraction > EXACT_FROM) chain.beExact();
      if (chain.strayed >= PATIENCE || step === STEPS - QUENCH_STEPS) chain.goBack();
      await chain.run(moves, temperatures[step], penalty, context.proceed);
    }
    // The penalty is held just high enough for the floorplans to fit now and then, and more often as they cool.
    const fitted = chains.reduce((sum, chain) => sum + chain.fitted, 0) / chains.length;
    penalty =
      fitted < 0.02 + 0.2 * fraction
        ? penalty * PENALTY_STEP
        : Math.max(leastPenalty, penalty / PENALTY_STEP);
    chains.sort((a, b) => a.meanCost - b.meanCost);
    if (step % SELECTION_PERIOD === 0) chains[chains.length - 1].follow(chains[0]);
    const [{ meanCost, best }] = chains;
    const snapshot = picture && ((): Placement => picture(best));
    context.emit({ type: 'progress', fraction, values: { cost: meanCost }, snapshot });
  }
  for (const chain of chains) chain.beExact();
  return bestOf(chains.map(({ best }) => best));
}
