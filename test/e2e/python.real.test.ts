import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { createPlugin } from '../../packages/cli/src/scaffold/create.js';
import { PYTHON_KINDS } from '../../packages/cli/src/scaffold/python.js';
import { shared, tempFolder } from '../support/folders.js';
import { TUTORIAL } from '../support/tutorial.js';

test.each(PYTHON_KINDS)('a new %s in Python runs, untouched', async (kind) => {
  const cwd = tempFolder();
  await createPlugin('mine', kind, cwd, 'python');
  const { legal, history } = await run({
    cwd,
    files: [shared('benchmarks/mcnc-yal/fract/fract.yal')],
    threads: 1,
  });
  const at = history.findIndex(({ name }) => name === 'mine');
  // The template's legalizer is a plain one, and the run rightly says what it costs.
  const warnings = history[at].warnings.filter((text) => !text.startsWith('Legalization lengthened'));
  expect([legal, history[at].kind, warnings]).toEqual([true, kind, []]);
  expect(history[at].metrics.count.value).toBeGreaterThan(0);
  if (kind === 'detailed-placer') expect(history[at].hpwl).toBeLessThan(history[at - 1].hpwl);
  // The script's own measure of the wires is the kernel's.
  if (kind === 'global-placer') expect(history[at].curve.at(-1).hpwl).toBeCloseTo(history[at].hpwl, 3);
});

test("the tutorial's stage in Python moves the cells", async () => {
  const { legal, history } = await run({
    cwd: tempFolder(TUTORIAL),
    files: ['d.aux'],
    config: 'squeeze.yaml',
  });
  const at = history.findIndex(({ plugin }) => plugin === 'exec');
  expect([legal, history[at].metrics.squeezed.value > 0]).toEqual([true, true]);
  expect(history[at].hpwl).toBeLessThan(history[at - 1].hpwl);
});
