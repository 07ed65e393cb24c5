import { expect, test } from 'vitest';
import { DescentVectors, Team } from '../src/index.js';

test("a kernel takes the team's arrays, however its memory has grown since, and no others", () => {
  const team = new Team();
  const vectors = new DescentVectors(team, 16);
  const current = vectors.newIterate();
  team.floats(1_000_000);
  const next = vectors.newIterate();
  vectors.high.fill(9);
  const advance = (gradient: Float32Array) =>
    vectors.advance({ ...current, gradient }, next, { step: 2, momentum: 0 });
  advance(current.gradient.fill(-1).subarray(0));
  expect(next.solution[0]).toBe(2);
  for (const foreign of [current.gradient.slice(), new Team().floats(16)])
    expect(() => advance(foreign)).toThrow(/not in the team's memory/);
});
