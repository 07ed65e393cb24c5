import { Random } from '@cellwright/kernel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { densityOf } from '../src/problem.js';
import { routeChannel } from '../src/route-channel.js';

/** Columns are [top, bottom]. `left` and `right` are the nets that leave through the ends. */
function problemOf(columns: number[][], trunkLayers = 1, left: number[] = [], right: number[] = []) {
  const nets = [...new Set(columns.flat())]
    .filter(Boolean)
    .map((net) => [
      ...(left.includes(net) ? [{ column: 0, edge: 'left' }] : []),
      ...columns.flatMap(([top, bottom], column) => [
        ...(bottom === net ? [{ column, edge: 'bottom' }] : []),
        ...(top === net ? [{ column, edge: 'top' }] : []),
      ]),
      ...(right.includes(net) ? [{ column: columns.length - 1, edge: 'right' }] : []),
    ]);
  return { columns: columns.length, nets, trunkLayers };
}

const route = (problem, effort: number, capacity = Infinity) =>
  routeChannel(problem, capacity, { effort, random: new Random(1), proceed: async () => true });

/** Walks every path, step by step: each is unbroken from end to end, and no point has two nets. */
function expectSound({ links, tracks, columns }, trunkLayers: number) {
  const owners = new Map<string, number>();
  const faults = [];
  for (const { net, from, to, path } of links) {
    const endOf = ({ column, edge }) =>
      ({
        bottom: { column, level: 0 },
        top: { column, level: tracks + 1 },
        left: { column: 0, plane: 0 },
        right: { column: columns - 1, plane: 0 },
      })[edge];
    expect([path[0], path.at(-1)]).toMatchObject([endOf(from), endOf(to)]);
    const at = { ...path[0] };
    for (const corner of path) {
      const [axis, ...others] = Object.keys(at).filter((key) => at[key] !== corner[key]);
      if (others.length > 0 || axis === (at.plane === 1 ? 'column' : 'level')) faults.push('wrong way');
      for (let more = true; more;) {
        const key = `${at.column} ${at.level} ${at.plane}`;
        if ((owners.get(key) ?? net) !== net) faults.push(`short at ${key}`);
        if (at.plane > trunkLayers || (at.plane !== 1 && (at.level < 1 || at.level > tracks)))
          faults.push(`outside at ${key}`);
        owners.set(key, net);
        more = axis !== undefined && at[axis] !== corner[axis];
        if (more) at[axis] += Math.sign(corner[axis] - at[axis]);
      }
    }
  }
  expect(faults).toEqual([]);
}

test('a cycle is broken by a dogleg at a free column', async () => {
  const routing = await route(
    problemOf([
      [1, 2],
      [0, 0],
      [2, 1],
    ]),
    0,
  );
  expect(routing).toMatchObject({ tracks: 3, columns: 3 });
  expectSound(routing, 1);
});

test('a cycle without a free column takes an extra one', async () => {
  const routing = await route(
    problemOf([
      [1, 2],
      [2, 1],
    ]),
    50,
  );
  expect(routing).toMatchObject({ tracks: 3, columns: 3 });
  expectSound(routing, 1);
});

test('without vertical constraints the density is reached, and half of it on three layers', async () => {
  const columns = [1, 2, 3, 4, 1, 5, 2, 3, 6, 4, 5, 6].map((net) => [net, 0]);
  expect((await route(problemOf(columns), 0)).tracks).toBe(4);
  expect((await route(problemOf(columns, 2), 0)).tracks).toBe(2);
});

test('rerouting saves the tracks that a chain of constraints costs', async () => {
  const staircase = problemOf(
    [1, 2, 3, 4, 5, 6].flatMap((net) => [
      [net < 6 ? net : 0, net - 1],
      [0, 0],
    ]),
  );
  expect((await route(staircase, 0)).tracks).toBe(5);
  expect((await route(staircase, 400)).tracks).toBeLessThanOrEqual(3);
});

test('any channel is routed whole and without a short, or within its capacity', async () => {
  const net = fc.integer({ min: 0, max: 9 });
  const channel = fc.array(fc.tuple(net, net), { minLength: 1, maxLength: 24, size: 'max' });
  const exits = fc.array(net, { maxLength: 3 });
  const property = fc.asyncProperty(
    channel,
    fc.constantFrom(1, 2),
    exits,
    exits,
    fc.constantFrom(0, 60),
    async (columns, layers, left, right, effort) => {
      const problem = problemOf(columns, layers, left, right);
      const routing = await route(problem, effort);
      expectSound(routing, layers);
      expect(routing.links).toHaveLength(problem.nets.reduce((sum, ends) => sum + ends.length - 1, 0));
      expect(routing.tracks * layers).toBeGreaterThanOrEqual(densityOf(problem));
      const cut = await route(problem, effort, 3);
      expectSound(cut, layers);
      expect(cut.tracks).toBeLessThanOrEqual(3);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

test('a search for one track fewer stops when it is told to, with a sound routing', async () => {
  // The density is two, but the cycle needs three tracks, so the search cannot succeed.
  const cycle = problemOf([
    [1, 2],
    [0, 0],
    [2, 1],
  ]);
  let asked = 0;
  const routing = await routeChannel(cycle, Infinity, {
    effort: 100_000,
    random: new Random(1),
    proceed: async () => ++asked < 10,
  });
  expect(asked).toBe(10);
  expect(routing.tracks).toBe(3);
  expectSound(routing, 1);
});
