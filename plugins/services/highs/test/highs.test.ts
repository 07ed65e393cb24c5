import { Random } from '@cellwright/kernel';
import { createService, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

const solver = await createService('milp-solver', plugin);

/** A market-split problem, which branch and bound cannot finish. The slacks make the start feasible. */
function marketSplit() {
  const random = new Random(1);
  const rows = Array.from({ length: 6 }, () => Array.from({ length: 50 }, () => random.int(100)));
  const halves = rows.map((row) => row.reduce((sum, factor) => sum + factor) >> 1);
  return {
    variables: [
      ...rows[0].map(() => ({ cost: 0, min: 0, max: 1, integer: true })),
      ...rows.map(() => ({ cost: 1, min: 0 })),
    ],
    constraints: rows.map((row, at) => {
      return { terms: [...row.entries(), [50 + at, 1] as const], min: halves[at], max: halves[at] };
    }),
    start: [...rows[0].map(() => 0), ...halves],
  };
}

test('at the time limit it gives a solution and a bound, and claims no optimum', async () => {
  const { status, objective, bound, values } = await solver.solve(marketSplit(), { seconds: 0.1 });
  expect([status, values.length]).toEqual(['feasible', 56]);
  expect(bound).toBeLessThan(objective);
});

test('without time it gives the start, but only a feasible one', async () => {
  const problem = marketSplit();
  expect(await solver.solve(problem, { seconds: 0 })).toMatchObject({
    values: problem.start,
    bound: -Infinity,
  });
  problem.start[0] = 1;
  expect(await solver.solve(problem, { seconds: 0 })).toMatchObject({ status: 'unknown', values: [] });
});

test('an abort stops the search', async () => {
  const solving = solver.solve(marketSplit(), { signal: AbortSignal.timeout(200) });
  await expect(solving).rejects.toMatchObject({ code: 'interrupted' });
});

test('it tells an unbounded problem, and adds up repeated terms', async () => {
  const variables = [{ cost: -1, integer: true }];
  expect((await solver.solve({ variables, constraints: [] })).status).toBe('unbounded');
  const twice = { terms: [[0, 1] as const, [0, 1] as const], max: 7 };
  expect((await solver.solve({ variables, constraints: [twice] })).values).toEqual([3]);
});
