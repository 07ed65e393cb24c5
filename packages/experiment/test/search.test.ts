import { Random } from '@cellwright/kernel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coordinateOf, pairedInterval, search, valueAt } from '../src/index.js';
import { Surrogate } from '../src/tune/surrogate.js';

const unit = { min: 0, max: 1 };
const SPACE = [unit, unit, unit, unit, ['a', 'b', 'c']];
/** The fourth range has no effect. */
const bowl = ([x, y, z, , choice]) =>
  1 + (x - 0.2) ** 2 + (y - 0.7) ** 2 + (z - 0.9) ** 2 / 4 + (choice === 1 ? 0 : 0.1);

function searchOf(cost, more = {}) {
  const asked = [];
  const settings = {
    space: SPACE,
    better: ['lower'],
    budget: 60,
    designs: 1,
    batch: 4,
    method: 'model',
    seed: 1,
    ...more,
  };
  const evaluate = async (runs) => {
    asked.push(...runs);
    // Designs differ in size, and runs are noisy.
    const noise = (run) =>
      10 ** (run.instance % settings.designs) * new Random(JSON.stringify(run)).between(0.98, 1.02);
    return runs.map((run) => cost(run.point)?.map((value) => value * noise(run)));
  };
  return search({ identify: async (point) => String(point), evaluate, ...settings }).then((found) => ({
    ...found,
    asked,
  }));
}

test('the model beats random search at an equal budget', async () => {
  const gains = [];
  for (let seed = 1; seed <= 8; seed++) {
    const [model, random] = await Promise.all(
      ['model', 'random'].map((method) => searchOf((point) => [bowl(point)], { seed, method })),
    );
    expect([model.asked.length, random.asked.length]).toEqual([60, 60]);
    gains.push(bowl(random.winners[0].point) - bowl(model.winners[0].point));
  }
  expect(pairedInterval(gains, 0.95)[0]).toBeGreaterThan(0);
});

test('most flows stop after one run, the winner meets every design, and a seed repeats the search', async () => {
  const found = await searchOf((point) => [bowl(point)], { designs: 3 });
  expect(found.candidates.filter(({ runs }) => runs.length === 1).length).toBeGreaterThan(
    found.candidates.length / 2,
  );
  expect(found.winners[0].runs.length).toBeGreaterThanOrEqual(3);
  expect((await searchOf((point) => [bowl(point)], { designs: 3 })).asked).toEqual(found.asked);
});

test('a flow that fails never wins, and higher may be better', async () => {
  const { winners } = await searchOf(([x]) => (x > 0.8 ? undefined : [1 + x]), {
    better: ['higher'],
    budget: 40,
  });
  expect(winners[0].point[0]).toBeGreaterThan(0.7);
  expect(winners[0].point[0]).toBeLessThanOrEqual(0.8);
});

test('where most flows fail, the model learns where they do not', async () => {
  const cost = (point) => (point[0] < 0.9 ? undefined : [bowl(point)]);
  const { asked } = await searchOf(cost, { start: [1, 0.5, 0.5, 0.5, 0], budget: 40 });
  const tried = [...new Set(asked.map(({ point }) => point))].slice(8);
  // Random points would succeed one time in ten.
  expect(tried.filter(cost).length / tried.length).toBeGreaterThan(0.4);
});

test('two objectives give a front from one end to the other', async () => {
  const { winners } = await searchOf(([x, y]) => [1 + x + y, 2 - x + y], {
    space: [unit, unit],
    better: ['lower', 'lower'],
  });
  const along = winners.map(({ point }) => point[0]);
  expect(Math.max(...along) - Math.min(...along)).toBeGreaterThan(0.6);
  expect(winners.filter(({ point }) => point[1] < 0.15).length).toBeGreaterThan(winners.length / 2);
});

test('a small space ends early, with each flow tried once', async () => {
  const { candidates, winners, asked } = await searchOf(([choice]) => [1 + choice], {
    space: [['a', 'b']],
    budget: 1000,
  });
  expect([candidates.length, winners[0].point, asked.length < 100]).toEqual([2, [0], true]);
});

test('the surrogate goes through exact observations, and doubts what is far from them', () => {
  const observations = [0, 0.2, 0.4].map((x) => ({ point: [x], cost: 5 * x - 1, runs: Infinity }));
  const model = Surrogate.fit([unit], observations);
  for (const { point, cost } of observations) expect(model.predict(point).cost).toBeCloseTo(cost, 4);
  expect(model.predict([1]).doubt).toBeGreaterThan(10 * model.predict([0.3]).doubt);
});

test('values stay in their range and on their steps', () => {
  const ranges = fc.record({
    min: fc.integer({ min: 1, max: 50 }),
    width: fc.integer({ min: 1, max: 1e6 }),
    log: fc.boolean(),
    step: fc.constantFrom(undefined, 1, 3),
  });
  const holds = fc.property(ranges, fc.double({ min: 0, max: 1, noNaN: true }), ({ width, ...rest }, at) => {
    const range = { ...rest, max: rest.min + width };
    const value = valueAt(range, at);
    expect(coordinateOf(range, value)).toBeDefined();
    if (range.step) expect((value - range.min) % range.step).toBe(0);
    else expect(coordinateOf(range, value)).toBeCloseTo(at, 2);
  });
  fc.assert(holds, { seed: 1 });
});
