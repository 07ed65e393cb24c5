import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, run } from 'cellwright';
import { expect, test, vi } from 'vitest';
import { checkPermitted, parseCommand } from '../../packages/cli/src/compare/permissions.js';
import exec from '../../plugins/services/exec/src/index.js';
import { ROOT } from '../src/paths.js';
import { cellwright } from '../support/cli.js';
import { PROJECT } from '../support/comparisons.js';
import { readText, tempFolder } from '../support/folders.js';

const stage = (options: object) =>
  JSON.stringify({ use: 'exec', options: { command: [process.execPath, 'step.cjs'], ...options } });

test("a script runs in its config's folder, and again once it or a declared file is edited", async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'conf/c.yaml': `flow: [tetris, ${stage({ kind: 'analyzer', files: ['data'] })}]\nfinish: []`,
    'conf/step.cjs': "require('fs').appendFileSync('calls', '.');",
    'conf/data/a': '',
  });
  const calls = async (config = 'conf/c.yaml') => {
    await run({ files: ['d.aux'], config, out: 'out', resume: true, cwd });
    return readText(cwd, 'conf/calls').length;
  };
  expect([await calls(), await calls(), await calls('out/config.json')]).toEqual([1, 1, 1]);
  appendFileSync(join(cwd, 'conf/step.cjs'), '// new');
  expect(await calls()).toBe(2);
  appendFileSync(join(cwd, 'conf/data/a'), 'new');
  expect(await calls()).toBe(3);
});

test('a program dies with a Cellwright that is killed', async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'c.yaml': `flow: [${stage({})}]`,
    'step.cjs': `console.error('began ' + process.env.CELLWRIGHT_INPUT + ' '); setTimeout(() => {}, 60000);`,
  });
  const { stderr } = await cellwright(['run', 'd.aux', '-c', 'c.yaml'], {
    cwd,
    onStderr: (text, child) => /began \S+ /.test(text) && child.kill('SIGKILL'),
  });
  // The scratch folder goes after the program has.
  await vi.waitFor(() => expect(existsSync(/began (\S+)/.exec(stderr)[1])).toBe(false), 20_000);
});

test('a program that speaks DEF is a column with a time, and an imported placement is one without', async () => {
  const files = ['cells.lef', 'design.def'].map((name) => join(ROOT, 'test/cases/outside-def', name));
  const cwd = tempFolder({
    'tool.yaml': `flow: [${stage({ format: 'def', provides: ['legal-placement'], changes: ['fixed-cells'] })}]`,
    'step.cjs': `const fs = require('fs');
      if (!/^COMPONENTS/m.test(fs.readFileSync(process.env.CELLWRIGHT_INPUT, 'utf8'))) process.exit(1);
      fs.copyFileSync('d/placement.def', process.env.CELLWRIGHT_OUTPUT);`,
  });
  const { hpwl } = await run({ files, out: 'd', cwd, threads: 1 });
  const experiment = {
    designs: [{ name: 'd', files }],
    configs: ['tool.yaml'],
    placements: { theirs: '{design}/placement.def' },
  };
  const { runs, summary } = await compare({
    experiment,
    baseline: 'theirs',
    seeds: 1,
    jobs: 1,
    out: 'o',
    cwd,
  });
  expect(runs).toMatchObject([
    { variant: 'tool', failure: null, hpwl, seconds: expect.any(Number) },
    { variant: 'theirs', status: 'ok', hpwl, seconds: null, imported: true },
  ]);
  expect(summary.variants.map(({ pareto }) => pareto)).toEqual([true, false]);
});

test('run starts from a given placement, unless that moves a fixed cell', async () => {
  const nodes = PROJECT['d.nodes'].replace(/^(\s*c0 .*)$/m, '$1 terminal');
  const cwd = tempFolder(PROJECT);
  const { hpwl } = await run({ files: ['d.aux'], config: 'a.yaml', out: 'first', cwd });
  const again = { files: ['d.aux'], placement: 'first/placement.pl', config: { flow: [] }, cwd };
  expect(await run(again)).toMatchObject({ legal: true, hpwl });
  writeFileSync(join(cwd, 'd.nodes'), nodes);
  await expect(run(again)).rejects.toMatchObject({ code: 'foreign-placement' });
});

test.each([
  [{ command: ['python3', 'step.py'], folder: 'conf' }, undefined],
  [{ command: ['python3', 'step.py', '-x'] }, /does not allow/],
  [{ command: ['python3 step.py'] }, /does not allow/],
  [{ command: ['python3', 'step.py'], folder: 'a/../..' }, /leads out/],
  [{ command: ['python3', 'step.py'], files: ['/data'] }, /leads out/],
])('a worker judges %j', (given, refusal) => {
  const options = exec.options.parse(given);
  const judge = () =>
    checkPermitted({ plugin: { ...exec, ...exec.declare(options) }, options }, [
      parseCommand('python3  step.py'),
    ]);
  if (refusal) expect(judge).toThrow(refusal);
  else expect(judge).not.toThrow();
});
