import type { MilpProblem } from '@cellwright/kernel';

export type Term = readonly [variable: number, coefficient: number];

export function sum(variables: readonly number[], coefficient = 1): Term[] {
  return variables.map((variable) => [variable, coefficient]);
}

/** An integer program in the making, with a solution to start from. */
export class Program implements MilpProblem {
  readonly variables: MilpProblem['variables'][number][] = [];
  readonly constraints: MilpProblem['constraints'][number][] = [];
  readonly start: number[] = [];

  /** Adds a whole number from 0 to `max`, which is `value` at the start. */
  add(value: number, cost = 0, max = 1): number {
    this.start.push(value);
    return this.variables.push({ cost, min: 0, max, integer: true }) - 1;
  }

  exactlyOne(variables: readonly number[]): void {
    this.constraints.push({ terms: sum(variables), min: 1, max: 1 });
  }
}
