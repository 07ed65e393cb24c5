import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run, tune } from 'cellwright';
import { expect, test } from 'vitest';
import { cellwright } from '../support/cli.js';
import { PROJECT, scatterCalls } from '../support/comparisons.js';
import { readText, tempFolder } from '../support/folders.js';

const SPACE = `base: { plugins: [./own.mjs], flow: [scatter, tetris, global-swap] }
space:
  tetris: [tetris, abacus]
  global-swap: [global-swap, null]
  global-swap.passes: { min: 1, max: 6 }
holdOut: [{ name: unseen, files: [d.aux] }]
seeds: 2`;

test('tune confirms on fresh seeds, writes a config that repeats the winner, and resumes', async () => {
  const cwd = tempFolder({ ...PROJECT, 's.yaml': SPACE });
  const found = await tune({ designs: ['d.aux'], space: 's.yaml', budget: 10, jobs: 1, out: 'o', cwd });
  expect(found.runs).toBe(10);
  expect(readText(cwd, 'o/search.csv').trim().split('\n')).toHaveLength(11);
  expect(found.candidates.every(({ choices }) => Number.isInteger(choices['global-swap.passes']))).toBe(true);
  expect(found.heldOut[0].variants[1].designs).toMatchObject([{ design: 'unseen' }]);
  const { seed, hpwl } = found.confirmation.runs.find(({ variant }) => variant === 'tuned');
  expect(seed).toBe(1001);
  expect((await run({ files: ['d.aux'], config: 'o/tuned.yaml', seed, cwd })).hpwl).toBe(hpwl);

  const calls = scatterCalls(cwd);
  const { status, stdout, stderr } = await cellwright(
    ['tune', 'd.aux', '-c', 's.yaml', '--budget', '10', '--out', 'o'],
    { cwd },
  );
  expect([status, scatterCalls(cwd)]).toEqual([0, calls]);
  expect(stderr).toContain('18 of 18 runs were finished before');
  expect(stdout).toMatch(/Config +o.tuned\.yaml[^]*Held out +hpwl/);
});

test.each([
  ['{ nesterov.densty: { min: 0.5, max: 1 } }', 'unknown-option'],
  ['{ nesterov.density: { min: 0.5, max: 2 } }', 'bad-option'],
  ['{ nesterov.density: { min: 1, max: 0.5 } }', 'bad-space'],
  ['{ nesterov.density: 0.5 }', 'bad-space'],
  ['{ abacus: { min: 1, max: 2 } }', 'bad-space'],
  ['{ abacsu: [tetris] }', 'unknown-stage'],
  ['{ matching.passes: [1, 2] }', 'unused-option'],
])('the space %s is refused before anything runs', async (space, code) => {
  const cwd = tempFolder({ ...PROJECT, 's.yaml': `base: fast\nspace: ${space}` });
  const tuning = tune({ designs: ['d.aux'], space: 's.yaml', budget: 10, out: 'o', cwd });
  await expect(tuning).rejects.toMatchObject({ code, file: join(cwd, 's.yaml') });
  expect(existsSync(join(cwd, 'o'))).toBe(false);
});
