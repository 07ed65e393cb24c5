import { CellwrightError, definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { copyPlacement, Lanes, weightedHpwl } from '@cellwright/model';
import type { MilpSolver, Placement } from '@cellwright/model';
import { crossings, netGraph, separationGraph } from './graph.js';
import type { Ordering, RowGraph } from './graph.js';
import { MOST_ROWS as MOST_ILP_ROWS, orderByIlp } from './ilp.js';
import { orderByInsertion } from './insertion.js';
import { MOST_ROWS as MOST_SUBSET_ROWS, orderBySubsets } from './subsets.js';

/** Up to here each exact method takes about a second, and `auto` chooses it. */
const AUTO_ROWS = { ilp: 8, dp: 22 };

const METHODS = {
  ilp: { name: 'the integer program', mostRows: MOST_ILP_ROWS },
  dp: { name: 'the dynamic program', mostRows: MOST_SUBSET_ROWS },
  heuristic: { name: 'the heuristic', mostRows: Infinity },
};
type Method = keyof typeof METHODS;

const options = z.object({
  method: z
    .enum(['auto', 'ilp', 'dp', 'heuristic'])
    .default('auto')
    .meta({
      description: `How to order the rows. auto is the integer program up to ${AUTO_ROWS.ilp} rows, the dynamic program up to ${AUTO_ROWS.dp}, and the heuristic beyond.`,
    }),
  objective: z.enum(['pairwise', 'feedthroughs']).default('feedthroughs').meta({
    description: "What to minimise: the paper's count over pairs of rows, or the feedthroughs really needed.",
  }),
  nodes: z.int().min(1).max(1e9).default(500).meta({
    description: 'How far the ILP may search. A result that this cuts short is the same on every machine.',
    unit: 'nodes',
  }),
  seconds: z.number().min(0).default(30).meta({
    description: 'The time limit of `method: ilp`. A result that it cuts short depends on the machine.',
    unit: 's',
  }),
});
type Context = StageContext<Options>;
type Options = z.output<typeof options>;

class RowOrder implements Stage<Options> {
  constructor(@inject(token('milp-solver')) private readonly solver: MilpSolver) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, emit } = context;
    const lanes = new Lanes(design, copyPlacement(state.placement));
    const groups = lanes.members();
    const nets = netGraph(design, groups);
    const pairs = separationGraph(nets);
    const graph = options.objective === 'pairwise' ? pairs : nets;

    const { method, order: found, bound } = await solve(graph, this.solver, context);
    const given = [...groups.keys()];
    const order = crossings(graph, found) < crossings(graph, given) ? found : given;
    const cost = crossings(graph, order);
    const verdict = cost <= bound ? 'which is optimal' : `and none has fewer than ${bound}`;
    const message = `Ordered ${graph.size} rows by ${METHODS[method].name}: ${cost} crossings, ${verdict}.`;
    emit({ type: 'note', message });

    // An order costs the same upside down, so the pads decide.
    const [upright, inverted] = [order, order.toReversed()].map((stack): Placement => {
      stack.forEach((group, lane) => lanes.settle(lane, groups[group]));
      return copyPlacement(lanes.placement);
    });
    const shorter = weightedHpwl(design, inverted) < weightedHpwl(design, upright) ? inverted : upright;
    const counts = { pairwise: crossings(pairs, order), feedthroughs: crossings(nets, order) };
    const rows = [[method, options.objective, cost, bound]];
    return {
      placement: order === given ? state.placement : shorter,
      metrics: { ...counts, bound, gap: cost > bound ? (cost - bound) / cost : 0 },
      figures: [
        { kind: 'table', title: 'Row order', header: ['Method', 'Objective', 'Crossings', 'Bound'], rows },
      ],
    };
  }
}

export default definePlugin({
  id: 'ilp-row-order',
  kind: 'refiner',
  summary: 'Reorders whole rows so that few nets must pass through a row.',
  reference:
    'Yan, An ILP Formulation for Minimizing the Number of Feedthrough Cells in a Standard Cell Placement, 1998.',
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options,
  metrics: {
    pairwise: {
      unit: 'crossings',
      better: 'lower',
      description: "The paper's count: rows between each pair of a net's rows.",
    },
    feedthroughs: {
      unit: 'crossings',
      better: 'lower',
      description: 'Rows that a net spans and has no pin in.',
    },
    bound: {
      unit: 'crossings',
      better: 'higher',
      description: 'No order of these rows has a lower objective.',
    },
    gap: {
      unit: 'share',
      better: 'lower',
      description: 'How much of the objective lies above the bound; 0 is optimal.',
    },
  },
  useClass: RowOrder,
});

async function solve(
  graph: RowGraph,
  solver: MilpSolver,
  context: Context,
): Promise<Ordering & { method: Method }> {
  const { options, signal } = context;
  const method = options.method === 'auto' ? methodFor(graph.size) : options.method;
  if (graph.size > METHODS[method].mostRows) {
    throw new CellwrightError({
      code: 'too-many-rows',
      message: `The design has ${graph.size} rows, and ${METHODS[method].name} orders at most ${METHODS[method].mostRows}.`,
      remedy: 'Set ilp-row-order.method to auto.',
    });
  }
  const exact = method === 'dp' && (await orderBySubsets(graph, context.proceed));
  if (exact) return { ...exact, method };
  const good = await orderByInsertion(graph, context);
  if (method !== 'ilp') return { ...good, method: 'heuristic' };
  const seconds = Math.min(options.method === 'ilp' ? options.seconds : Infinity, context.secondsLeft());
  const limits = { seconds, nodes: options.nodes, signal };
  return { ...(await orderByIlp(graph, good, solver, limits)), method };
}

function methodFor(rows: number): Method {
  if (rows <= AUTO_ROWS.ilp) return 'ilp';
  return rows <= AUTO_ROWS.dp ? 'dp' : 'heuristic';
}
