import { expect, test } from 'vitest';
import { SMALL } from '../support/bookshelf.js';
import { cellwright } from '../support/cli.js';
import { linkedProject, program } from '../support/programs.js';
import { TUTORIAL } from '../support/tutorial.js';

test.each([
  ['cellwright.config.yaml', 'swaps'],
  ['repeaters.yaml', 'repeaters'],
  ['spokes.config.ts', 'wire'],
])("the tutorial's %s measures %s", async (config, metric) => {
  const { stdout, stderr } = await cellwright(['run', 'd.aux', '-c', config, '--json'], {
    cwd: linkedProject(TUTORIAL),
  });
  const metrics = JSON.parse(stdout);
  expect(metrics.legal, stderr).toBe(true);
  expect(metrics[metric]).toBeGreaterThan(0);
  expect(metrics.design.cells).toBe(Object.keys(SMALL.cells).length + (metrics.repeaters ?? 0));
});

test("the tutorial's test passes", async () => {
  expect(await program(linkedProject(TUTORIAL), ['node_modules/.bin/vitest', 'run'])).toContain(
    'Test Files  1 passed',
  );
});
