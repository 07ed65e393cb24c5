import type { Optimizer } from '@cellwright/repair';

/** A share of the cost. */
const LITTLE = 0.005;

/** The best state that the editor has been in. Lagrangian relaxation does not improve in every round. */
export class BestSoFar {
  /** How many offers in a row gained little or nothing. */
  age = 0;
  /** Whether the best state has at least half of the margin. */
  meetsTiming = false;
  private mark: number;
  private score: readonly [violations: number, cost: number];

  constructor(private readonly optimizer: Optimizer) {
    this.mark = optimizer.bench.editor.mark();
    this.score = this.measure();
  }

  /** Keeps the present state if it has fewer pins over a limit, or as few and a lower cost. */
  offer(): void {
    const score = this.measure();
    this.age++;
    if ((score[0] - this.score[0] || score[1] - this.score[1]) >= 0) return;
    if (score[0] < this.score[0] || score[1] < (1 - LITTLE) * this.score[1]) this.age = 0;
    this.meetsTiming = this.optimizer.bench.timer.summary('setup').wns >= this.optimizer.goals.margin / 2;
    this.score = score;
    this.mark = this.optimizer.bench.editor.mark();
  }

  restore(): void {
    this.optimizer.bench.editor.rollBack(this.mark);
  }

  /** The area, and what the worst and the mean shortage of slack are worth in area. */
  private measure(): [violations: number, cost: number] {
    const { bench, goals, multipliers } = this.optimizer;
    const shortages = bench.timer.endpoints('setup').map(({ slack }) => Math.max(0, goals.margin - slack));
    const worst = shortages.reduce((most, shortage) => Math.max(most, shortage), 0);
    const mean = shortages.reduce((sum, shortage) => sum + shortage / shortages.length, 0);
    return [bench.timer.limitViolations().length, bench.area() + multipliers.worth * (worst + mean)];
  }
}
