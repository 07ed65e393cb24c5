import type { Random } from '@cellwright/kernel';
import type { Boxes } from '@cellwright/model';
import type { Cost } from './cost.js';
import { Moves } from './moves.js';
import { boxesFor, Packer } from './packer.js';
import type { Problem } from './problem.js';
import { Tree } from './tree.js';

/** The best floorplan of a search: the nearest to fitting, and of those that fit the cheapest. */
/** A move packs every block. After this many have been packed, the chain looks at the clock. */
const BLOCKS_BETWEEN_LOOKS = 200_000;

export interface Attempt {
  readonly tree: Tree;
  /** By what factor the outline's sides would have to grow to hold it; 1 if it fits. */
  growth: number;
  cost: number;
}

export function isBetter(growth: number, cost: number, than: Attempt): boolean {
  return growth < than.growth || (growth === than.growth && cost < than.cost);
}

/** A move is dropped once it must lose, unless it saves more than this many temperatures in the terms to come. */
const PLAUSIBLE_GAIN = 1;
/** Moves between two updates of the slacks, for each block. */
const SURVEY_PERIOD = 12;

/** One Markov chain of floorplans. */
export class Chain {
  readonly best: Attempt;
  /** Over the last `run`: the mean cost with the penalty, and the share of the time that the floorplan fitted. */
  meanCost = 0;
  fitted = 0;
  /** For how many runs in a row it has not fitted. */
  strayed = 0;

  private readonly moves: Moves;
  private readonly packer: Packer;
  private readonly tree: Tree;
  private readonly trial: Tree;
  private boxes: Boxes;
  private trialBoxes: Boxes;
  private excess = 0;
  private wireCost = 0;
  /** The cost without the penalty, by the quick estimate, and what the full feedthrough model adds to that. */
  private quickCost = 0;
  private correction = 0;
  private exact = false;

  constructor(
    private readonly problem: Problem,
    private readonly cost: Cost,
    private readonly random: Random,
    slack: boolean,
  ) {
    const size = problem.blocks.length;
    this.moves = new Moves(problem, cost.demands, random, {
      slack,
      mirrors: cost.wiring.blockOf.length > size,
    });
    this.packer = new Packer(problem);
    this.tree = Tree.shelved(problem);
    this.trial = new Tree(size).copy(this.tree);
    [this.boxes, this.trialBoxes] = [boxesFor(problem), boxesFor(problem)];
    this.jumpTo(this.tree);
    this.best = { tree: new Tree(size), growth: Infinity, cost: Infinity };
    this.record();
  }

  /** From now on, a move that passes on the quick estimate must also pass on the full feedthrough model. */
  beExact(): void {
    if (this.exact || !this.cost.countsFeedthroughs) return;
    this.exact = true;
    this.packer.pack(this.best.tree, this.trialBoxes, Infinity);
    this.best.cost += this.correctionOf(this.trialBoxes);
    this.correction = this.correctionOf(this.boxes);
  }

  /** Goes on from where another chain is. */
  follow(other: Chain): void {
    this.jumpTo(other.tree);
    this.correction = other.correction;
    this.strayed = other.strayed;
  }

  /** Goes on from its best floorplan, if that fits. */
  goBack(): void {
    if (this.best.growth > 1) return;
    this.jumpTo(this.best.tree);
    this.correction = this.best.cost - this.quickCost;
  }

  /** `penalty` is what each unit of length beyond the outline costs. */
  async run(
    count: number,
    temperature: number,
    penalty: number,
    proceed: () => Promise<boolean>,
  ): Promise<void> {
    const period = Math.max(1000, SURVEY_PERIOD * this.tree.size);
    let fitted = 0;
    let total = 0;
    const batch = Math.ceil(BLOCKS_BETWEEN_LOOKS / this.tree.size);
    for (let move = 0; move < count; move++) {
      if (move % batch === 0 && !(await proceed())) return;
      if (move % period === 0) this.moves.survey(this.boxes);
      this.trial.copy(this.tree);
      if (this.excess > 0) this.moves.shrinkBoundary(this.trial, this.boxes);
      else this.moves.optimise(this.trial, this.boxes);
      this.judge(temperature, penalty);
      if (this.excess === 0) fitted++;
      total += this.quickCost + this.correction + penalty * this.excess;
    }
    this.fitted = fitted / count;
    this.strayed = fitted > 0 ? 0 : this.strayed + 1;
    this.meanCost = total / count;
  }

  /** The Metropolis rule, with the allowed rise drawn first so that a hopeless move is dropped early. */
  private judge(temperature: number, penalty: number): void {
    const { trial, trialBoxes, cost } = this;
    const allowed = -temperature * Math.log(1 - this.random.next());
    const excess = this.packer.pack(
      trial,
      trialBoxes,
      this.excess + (allowed + PLAUSIBLE_GAIN * temperature) / penalty,
    );
    if (excess === Infinity) return;
    const wireCost = cost.wire(trial, trialBoxes);
    // Feedthroughs are the dearest to estimate, and seldom fall when the wires grow.
    const least = wireCost - this.wireCost + penalty * (excess - this.excess);
    if (least > allowed + PLAUSIBLE_GAIN * temperature) return;
    const quickCost = wireCost + cost.quick(trialBoxes);
    const rise = quickCost - this.quickCost + penalty * (excess - this.excess);
    if (rise > allowed) return;
    if (this.exact && rise !== 0) {
      const correction = this.correctionOf(trialBoxes);
      if (rise + correction - this.correction > allowed) return;
      this.correction = correction;
    }
    this.tree.copy(trial);
    this.trialBoxes = this.boxes;
    this.boxes = trialBoxes;
    this.excess = excess;
    this.wireCost = wireCost;
    this.quickCost = quickCost;
    this.record();
  }

  private jumpTo(other: Tree): void {
    const { cost, tree, boxes } = this;
    this.excess = this.packer.pack(tree.copy(other), boxes, Infinity);
    this.wireCost = cost.wire(tree, boxes);
    this.quickCost = this.wireCost + cost.quick(boxes);
  }

  private correctionOf(boxes: Boxes): number {
    return this.cost.exact(boxes) - this.cost.quick(boxes);
  }

  private record(): void {
    const { best, boxes, problem } = this;
    if (this.excess > 0 && best.growth === 1) return;
    let growth = 1;
    for (let block = 0; this.excess > 0 && block < this.tree.size; block++) {
      growth = Math.max(growth, boxes.x1[block] / problem.width, boxes.y1[block] / problem.height);
    }
    if (!isBetter(growth, this.quickCost + this.correction, best)) return;
    best.tree.copy(this.tree);
    best.growth = growth;
    best.cost = this.quickCost + this.correction;
  }
}
