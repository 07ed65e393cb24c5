import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { definePlugin } from '@cellwright/kernel';
import type { StageResult } from '@cellwright/kernel';
import { expect, test } from 'vitest';
import { run } from '../src/index.js';
import type { Config } from '../src/index.js';
import { bookshelfFiles, readText, SMALL, stubSource, tempFolder } from './support.js';

const design = bookshelfFiles(SMALL);
const files = ['d.aux'];
const bare: Config = { flow: ['tetris'], finish: [] };

function returning(result: StageResult): Config {
  const info = { unit: '', better: 'lower' } as const;
  const metrics = Object.fromEntries(Object.keys(result.metrics ?? {}).map((name) => [name, info]));
  const plugin = definePlugin({
    id: 'extra',
    kind: 'analyzer',
    summary: 'A stub.',
    metrics,
    run: () => result,
  });
  return { plugins: [plugin], flow: ['tetris', 'extra'], finish: [] };
}

test('without a folder nothing is written', async () => {
  const cwd = tempFolder(design);
  const result = await run({ files, cwd, config: bare });
  expect(result).toMatchObject({ legal: true, written: [] });
  expect(result.files.map(({ name }) => name)).toEqual(['placement.pl', 'config.json']);
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(design).sort());
});

test("stages' metrics are nested at the top, and never replace the kernel's", async () => {
  const config = returning({
    metrics: { 'timing.wns': -1, 'timing.tns': -2, tracks: 19, hpwl: -5, legal: 0 },
  });
  const { metrics, hpwl } = await run({ files, cwd: tempFolder(design), config });
  expect(metrics).toMatchObject({ version: 1, timing: { wns: -1, tns: -2 }, tracks: 19, hpwl, legal: true });
});

test('config.json reproduces the run, with plugins from files and inline ones', async () => {
  const cwd = tempFolder({
    ...design,
    'conf/own.mjs': `export default ${stubSource('own')};`,
    'conf/c.mjs': `export default { plugins: ['./own.mjs', ${stubSource('inline')}], finish: ['own', 'inline'] };`,
  });
  await run({ files, cwd, config: 'conf/c.mjs', out: 'a', seed: 4, set: ['nesterov.density=0.9'] });
  const [placement, config] = ['placement.pl', 'config.json'].map((name) => readText(cwd, 'a', name));
  for (const out of ['b', 'a']) {
    await run({ files, cwd, config: 'a/config.json', out });
    expect(readText(cwd, out, 'placement.pl')).toBe(placement);
    expect(readText(cwd, out, 'config.json')).toBe(config);
  }
  const changed = run({ files, cwd, config: 'a/config.json', out: 'a', seed: 5 });
  await expect(changed).rejects.toMatchObject({ code: 'would-overwrite' });
});

test('an output never replaces an input', async () => {
  const aux = design['d.aux'].replace('d.pl', 'placement.pl');
  const cwd = tempFolder({ ...design, 'd.aux': aux, 'placement.pl': design['d.pl'] });
  await expect(run({ files, cwd, config: bare, out: '.' })).rejects.toMatchObject({
    code: 'would-overwrite',
  });
  expect(readText(cwd, 'placement.pl')).toBe(design['d.pl']);
  expect(existsSync(join(cwd, 'metrics.json'))).toBe(false);
});

test("an earlier run's files stay, with one warning, and may be written anew later", async () => {
  const cwd = tempFolder(design);
  const writing = (content: string) => returning({ files: [{ name: 'old.txt', content }] });
  await run({ files, cwd, out: 'out', config: writing('first') });
  const { metrics } = await run({ files, cwd, out: 'out', config: bare });
  expect(metrics.warnings).toEqual([expect.stringMatching(/earlier run.*: old\.txt/)]);
  expect(readText(cwd, 'out/old.txt')).toBe('first');
  await run({ files, cwd, out: 'out', config: writing('second') });
  expect(readText(cwd, 'out/old.txt')).toBe('second');
});

test('an analysis leaves the placement of the run before it', async () => {
  const cwd = tempFolder(design);
  await run({ files, cwd, out: 'out', config: bare });
  const placement = readText(cwd, 'out/placement.pl');
  const analysis = { ...returning({}), setup: [], flow: ['extra'] };
  expect((await run({ files, cwd, out: 'out', config: analysis })).analysis).toBe(true);
  expect(readText(cwd, 'out/placement.pl')).toBe(placement);
});

test.each(['config.json', 'metrics.json', 'placement.pl'])(
  "a user's own %s is never replaced",
  async (name) => {
    const own = '{ "version": 1, "files": ["mine"] }';
    const cwd = tempFolder({ ...design, [name]: own });
    await expect(run({ files, cwd, out: '.', config: bare })).rejects.toMatchObject({
      code: 'would-overwrite',
    });
    expect(readText(cwd, name)).toBe(own);
  },
);

test('a folder without a ledger is known by its metrics.json', async () => {
  const cwd = tempFolder(design);
  await run({ files, cwd, out: 'out', config: bare });
  rmSync(join(cwd, 'out/.made.json'));
  expect((await run({ files, cwd, out: 'out', config: 'fast' })).legal).toBe(true);
});

test('when one file cannot be written, none is', async () => {
  const cwd = tempFolder({ ...design, 'out/placement.pl': 'earlier', 'out/config.json/x': '' });
  await expect(run({ files, cwd, out: 'out', config: bare })).rejects.toMatchObject({ code: 'cannot-write' });
  expect(readText(cwd, 'out/placement.pl')).toBe('earlier');
  expect(readdirSync(join(cwd, 'out')).filter((name) => !name.startsWith('.'))).toHaveLength(2);
});

test('an unwritable folder is found before any work', async () => {
  const events: unknown[] = [];
  const options = { files, cwd: tempFolder(design), config: bare, out: 'd.aux/out' };
  const running = run({ ...options, onEvent: (event) => events.push(event) });
  await expect(running).rejects.toMatchObject({ code: 'cannot-write' });
  expect(events).toEqual([]);
});
