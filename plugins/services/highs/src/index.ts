import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { definePlugin, interrupted, z } from '@cellwright/kernel';
import type { MilpProblem, MilpSolution } from '@cellwright/kernel';
import type { Job } from './worker.js';

/** HiGHS looks at its clock only between steps. This long after the limit, it is stopped from outside. */
const GRACE_SECONDS = 2;
const LONGEST_TIMER = 2 ** 31 - 1;
const TOLERANCE = 1e-6;

export default definePlugin({
  id: 'highs',
  kind: 'milp-solver',
  summary: 'Solves mixed-integer linear programs by branch and cut, with HiGHS in a worker thread.',
  reference: 'Q. Huangfu and J. A. J. Hall, "Parallelizing the dual revised simplex method" (2018).',
  options: z.object({
    nodes: z.int().min(1).max(1e9).optional().meta({
      description:
        'Stop after this many nodes of the search. Unlike a time limit, it gives repeatable results.',
      unit: 'nodes',
    }),
  }),
  create: ({ options }) => ({
    solve: (problem, { seconds = Infinity, nodes, signal } = {}) =>
      solve({ problem, seconds, nodes: options.nodes ?? nodes }, signal),
  }),
});

async function solve(job: Job, signal?: AbortSignal): Promise<MilpSolution> {
  if (signal?.aborted) throw interrupted();
  let best = startingSolution(job.problem);
  if (job.seconds <= 0) return best;
  const worker = new Worker(new URL('../dist/worker.js', import.meta.url), { workerData: job, execArgv: [] });
  const stop = (): void => void worker.terminate();
  const timer = setTimeout(stop, Math.min(LONGEST_TIMER, 1000 * (job.seconds + GRACE_SECONDS)));
  signal?.addEventListener('abort', stop);
  worker.on('message', (found: MilpSolution) => {
    const open = found.status === 'feasible' || found.status === 'unknown';
    best = open && best.objective < found.objective ? { ...best, bound: found.bound } : found;
  });
  try {
    await once(worker, 'exit');
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
  if (signal?.aborted) throw interrupted();
  return { ...best, bound: Math.min(best.bound, best.objective) };
}

/** What is known before any search: the start, if it really is feasible, and no bound. */
function startingSolution({ variables, constraints, start }: MilpProblem): MilpSolution {
  const within = (value: number, { min = -Infinity, max = Infinity }): boolean =>
    value >= min - TOLERANCE && value <= max + TOLERANCE;
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= TOLERANCE;
  const feasible =
    start?.length === variables.length &&
    variables.every(
      (variable, at) => within(start[at], variable) && (!variable.integer || isWhole(start[at])),
    ) &&
    constraints.every((row) =>
      within(
        row.terms.reduce((sum, [at, factor]) => sum + factor * start[at], 0),
        row,
      ),
    );
  if (!feasible) return { status: 'unknown', values: [], objective: Infinity, bound: -Infinity };
  const objective = variables.reduce((sum, { cost }, at) => sum + cost * start[at], 0);
  return { status: 'feasible', values: [...start], objective, bound: -Infinity };
}
