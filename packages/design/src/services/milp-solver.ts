/** Minimise the sum of cost × value. A missing bound is infinite. */
export interface MilpProblem {
  readonly variables: readonly { cost: number; min?: number; max?: number; integer?: boolean }[];
  readonly constraints: readonly {
    terms: readonly (readonly [variable: number, coefficient: number])[];
    min?: number;
    max?: number;
  }[];
  /** A feasible solution to start from. */
  readonly start?: readonly number[];
}

export interface MilpSolution {
  /** `feasible` and `unknown` mean that time ran out, with and without a solution. */
  readonly status: 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown';
  readonly values: readonly number[];
  readonly objective: number;
  /** No solution costs less than this. */
  readonly bound: number;
}

export interface MilpSolver {
  /** Unlike `seconds`, a limit on the `nodes` of the search gives the same result on every machine. */
  solve(
    problem: MilpProblem,
    limits?: { seconds?: number; nodes?: number; signal?: AbortSignal },
  ): Promise<MilpSolution>;
}
