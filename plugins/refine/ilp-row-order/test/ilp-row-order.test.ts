import { Random } from '@cellwright/kernel';
import { DesignBuilder } from '@cellwright/model';
import highs from '@cellwright/plugin-highs';
import { createService, permutations, runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighbourBound, separationGraph } from '../src/graph.js';
import { formulate } from '../src/ilp.js';
import plugin from '../src/index.js';
import { orderByInsertion } from '../src/insertion.js';
import { orderBySubsets } from '../src/subsets.js';

const services = [highs];
testPlugin(plugin, { services, options: { method: 'heuristic' } });

const proceed = () => Promise.resolve(true);
const upTo = (count: number) => [...Array(count).keys()];

/** One cell in each row, and a net on each list of rows. */
async function order(size: number, nets: number[][], options = {}) {
  const builder = new DesignBuilder();
  for (const y of upTo(size)) builder.addCell({ name: `v${y}`, width: 1, height: 1, x: 0, y });
  for (const net of nets) {
    builder.addNet('n');
    for (const cell of net) builder.addPin({ cell });
  }
  const rows = upTo(size).map((y) => ({ x: 0, y, height: 1, siteWidth: 1, sites: 2 }));
  const { history, state, figures } = await runPlugin(plugin, builder.build({ rows }), { services, options });
  const metrics = Object.fromEntries(
    Object.entries(history[0].metrics).map(([name, { value }]) => [name, value]),
  );
  return { metrics, figures, stack: upTo(size).map((y) => state.placement.y.indexOf(y)) };
}

/** Counts the rows that have no pin of a net, and pins both below and above. */
const feedthroughs = (nets: readonly (readonly number[])[], stack: readonly number[]) =>
  nets.flatMap((net) => {
    const pins = stack.map((group) => net.includes(group));
    return pins.slice(pins.indexOf(true), pins.lastIndexOf(true)).filter((pin) => !pin);
  }).length;
const bruteForce = (size: number, nets: number[][]) =>
  Math.min(...permutations(upTo(size)).map((stack) => feedthroughs(nets, stack)));
const netLists = (size: number, maxLength: number) =>
  fc.array(fc.uniqueArray(fc.nat(size - 1), { minLength: 2, maxLength }), { minLength: 8, maxLength: 16 });
const graphOf = (size: number, nets: number[][]) => ({
  size,
  links: nets.map((groups) => ({ groups, weight: 1 })),
});

const FIGURE_2 = [
  [0, 1, 1],
  [0, 2, 2],
  [0, 3, 4],
  [1, 2, 3],
  [1, 3, 1],
  [2, 3, 5],
].flatMap(([a, b, nets]) => upTo(nets).map(() => [a, b]));

test.each(['ilp', 'dp', 'heuristic'])("%s solves the paper's example to 5", async (method) => {
  const { metrics, stack } = await order(4, FIGURE_2, { method });
  expect(metrics).toMatchObject({
    pairwise: 5,
    feedthroughs: 5,
    ...(method !== 'heuristic' && { bound: 5, gap: 0 }),
  });
  expect(['0,3,2,1', '1,2,3,0']).toContain(stack.join());
});

test('the dynamic program and the heuristic agree with brute force, and the bound is one', async () => {
  const property = fc.asyncProperty(fc.oneof(netLists(6, 2), netLists(6, 4)), async (nets) => {
    const [graph, least] = [graphOf(6, nets), bruteForce(6, nets)];
    const exact = (await orderBySubsets(graph, proceed))!;
    const good = await orderByInsertion(graph, { random: new Random(1), proceed });
    expect([feedthroughs(nets, exact.order), exact.bound, feedthroughs(nets, good.order)]).toEqual([
      least,
      least,
      least,
    ]);
    expect(neighbourBound(separationGraph(graph))).toBeLessThanOrEqual(
      (await orderBySubsets(separationGraph(graph), proceed))!.bound,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each([2, 3])(
  'from a poor start, the ILP agrees with brute force on nets of up to %i rows',
  async (degree) => {
    const solver = await createService('milp-solver', highs);
    const [nets] = fc.sample(netLists(5, degree), { seed: degree, numRuns: 1 });
    const problem = formulate(graphOf(5, nets), upTo(5));
    expect((await solver.solve(problem, { seconds: 0 })).objective).toBe(feedthroughs(nets, upTo(5)));
    expect(await solver.solve(problem)).toMatchObject({ status: 'optimal', objective: bruteForce(5, nets) });
  },
);

test('eight densely joined rows go to the ILP, which proves what the dynamic program finds', async () => {
  const nets = fc.sample(fc.uniqueArray(fc.nat(7), { minLength: 2, maxLength: 4 }), { seed: 1, numRuns: 40 });
  const { bound } = (await orderBySubsets(graphOf(8, nets), proceed))!;
  expect((await order(8, nets)).figures[0]).toMatchObject({ rows: [['ilp', 'feedthroughs', bound, bound]] });
});

test('pairs overcount a net that has a pin in every row', async () => {
  expect((await order(4, [upTo(4)])).metrics).toMatchObject({ pairwise: 4, feedthroughs: 0 });
});

test('an ILP without time returns its start with an honest gap', async () => {
  const { metrics } = await order(4, FIGURE_2, { method: 'ilp', seconds: 0 });
  expect(metrics).toMatchObject({ pairwise: 5, bound: 3, gap: 0.4 });
});

test('many rows go to the heuristic, which says so, and the exact methods refuse them', async () => {
  const chain = upTo(49).map((at) => [(at * 7) % 50, (at * 7 + 7) % 50]);
  const { metrics, figures } = await order(50, chain);
  expect([metrics.feedthroughs, figures[0]]).toMatchObject([
    0,
    { rows: [['heuristic', 'feedthroughs', 0, 0]] },
  ]);
  await expect(order(50, chain, { method: 'dp' })).rejects.toMatchObject({ code: 'too-many-rows' });
});
