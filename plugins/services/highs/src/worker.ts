import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import type { MilpProblem, MilpSolution } from '@cellwright/kernel';
import type { Highs, ModelData } from 'highs';

export interface Job {
  readonly problem: MilpProblem;
  readonly seconds: number;
  readonly nodes?: number;
}

// The package's types describe its CommonJS build.
const load = createRequire(import.meta.url)('highs') as () => Promise<Highs>;
parentPort?.postMessage(solve(await load(), workerData as Job));

/** Posts each better solution as it is found, so that nothing is lost if the thread is stopped. */
function solve(highs: Highs, job: Job): MilpSolution {
  const { problem, seconds, nodes } = job;
  const { modelStatus, callbackType, solutionStatus } = highs.constants;
  const none = { values: [], objective: Infinity };
  if (problem.variables.length === 0) {
    return problem.constraints.every(({ min = 0, max = 0 }) => min <= 0 && max >= 0)
      ? { status: 'optimal', values: [], objective: 0, bound: 0 }
      : { status: 'infeasible', ...none, bound: Infinity };
  }
  const model = highs.createModel(modelData(problem));
  model.options.set({ output_flag: false, mip_rel_gap: 0 });
  if (Number.isFinite(seconds)) model.options.set('time_limit', seconds);
  if (nodes) model.options.set('mip_max_nodes', nodes);
  if (problem.start?.length === problem.variables.length) model.setSolution({ colValue: problem.start });
  const result = model.run({
    [callbackType.mipImprovingSolution]: ({ data }) => {
      if (data.mip_solution)
        parentPort?.postMessage(solutionOf(problem, data.mip_solution, data.mip_dual_bound));
    },
  }).modelStatus;

  const unbounded = { status: 'unbounded', values: [], objective: -Infinity, bound: -Infinity } as const;
  if (result === modelStatus.infeasible) return { status: 'infeasible', ...none, bound: Infinity };
  if (result === modelStatus.unbounded) return unbounded;
  if (result === modelStatus.unboundedOrInfeasible) {
    // Without costs it cannot be unbounded, which tells the two apart.
    const variables = problem.variables.map((variable) => ({ ...variable, cost: 0 }));
    const plain = solve(highs, { ...job, problem: { ...problem, variables } });
    return plain.values.length > 0 ? unbounded : plain;
  }
  const isInteger = problem.variables.some(({ integer }) => integer);
  const bound = isInteger ? Number(model.info.get('mip_dual_bound')) : -Infinity;
  if (model.info.get('primal_solution_status') !== solutionStatus.feasible)
    return { status: 'unknown', ...none, bound };
  const found = solutionOf(problem, model.getSolution().colValue, bound);
  return result === modelStatus.optimal ? { ...found, status: 'optimal', bound: found.objective } : found;
}

function solutionOf({ variables }: MilpProblem, raw: Float64Array, bound = -Infinity): MilpSolution {
  const values = variables.map(({ integer }, at) => (integer ? Math.round(raw[at]) : raw[at]) + 0);
  const objective = variables.reduce((sum, { cost }, at) => sum + cost * values[at], 0);
  return { status: 'feasible', values, objective, bound };
}

function modelData({ variables, constraints }: MilpProblem): ModelData {
  const [starts, indices, values]: number[][] = [[0], [], []];
  for (const { terms } of constraints) {
    // HiGHS refuses a variable that comes twice in one constraint.
    const merged = new Map<number, number>();
    for (const [variable, factor] of terms) merged.set(variable, (merged.get(variable) ?? 0) + factor);
    for (const [variable, factor] of merged) {
      indices.push(variable);
      values.push(factor);
    }
    starts.push(indices.length);
  }
  const size = { numCols: variables.length, numRows: constraints.length };
  return {
    ...size,
    colCost: variables.map(({ cost }) => cost),
    colLower: variables.map(({ min = -Infinity }) => min),
    colUpper: variables.map(({ max = Infinity }) => max),
    rowLower: constraints.map(({ min = -Infinity }) => min),
    rowUpper: constraints.map(({ max = Infinity }) => max),
    integrality: Int32Array.from(variables, ({ integer }) => (integer ? 1 : 0)),
    matrix: { format: 'csr', ...size, starts, indices, values },
  };
}
