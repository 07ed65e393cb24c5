import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { summarise } from '@cellwright/experiment';
import { Random } from '@cellwright/kernel';
import { compare } from 'cellwright';
import { expect, test, vi } from 'vitest';
import { cellwright, expectError } from '../support/cli.js';
import { PROJECT, scatterCalls, substance } from '../support/comparisons.js';
import { readText, shared, tempFolder } from '../support/folders.js';

const PRIMARY1 = shared('benchmarks/mcnc-place/primary1/primary1.nf.WS02.aux');
const COMPARE = ['compare', 'd.aux', '-c', 'a.yaml', '-c', 'b.yaml', '--seeds', '4', '--jobs', '1', '--out'];

/** Runs the command until the gate holds it, sends the signal, and opens the gate once its process is gone. */
async function stopAtGate(args: string[], cwd: string, signal: NodeJS.Signals) {
  const onStderr = (text, child) => /held in \d+/.test(text) && !child.killed && child.kill(signal);
  const result = await cellwright(args, { cwd, onStderr });
  const pid = /held in (\d+)/.exec(result.stderr)[1];
  // An orphan that nobody has reaped is dead too.
  const alive = () =>
    readdirSync('/proc').includes(pid) && !/State:\s+Z/.test(readText('/proc', pid, 'status'));
  if (process.platform === 'linux') await vi.waitFor(() => expect(alive()).toBe(false), 20_000);
  rmSync(join(cwd, 'closed'));
  return result;
}

test.each(['SIGKILL', 'SIGINT'])(
  'after %s the same command finishes only what is missing',
  async (signal) => {
    const cwd = tempFolder({ ...PROJECT, closed: '' });
    const stopped = await stopAtGate([...COMPARE, 'o'], cwd, signal);
    if (signal === 'SIGINT') {
      expectError(stopped, 130, /4 of 8 runs are kept/);
      expect(JSON.parse(readText(cwd, 'o/results.json'))).toMatchObject({
        complete: false,
        runs: { length: 4 },
      });
    }
    const { status, stderr } = await cellwright([...COMPARE, 'o'], { cwd });
    expect([status, scatterCalls(cwd)]).toEqual([0, 4]);
    expect(stderr).toContain('4 of 8 runs were finished before');

    // A power cut may leave any entry torn.
    const whole = substance(join(cwd, 'o'));
    for (const [index, key] of readdirSync(join(cwd, 'o/store')).entries()) {
      if (signal === 'SIGINT' || index % 2) truncateSync(join(cwd, 'o/store', key), 60);
    }
    await cellwright([...COMPARE, 'o'], { cwd });
    expect(substance(join(cwd, 'o'))).toEqual(whole);
  },
);

test('after SIGKILL, run --resume goes on from the last stage to the same bytes', async () => {
  const flow = 'plugins: [./own.mjs]\nflow: [nesterov, abacus, gate, global-swap]';
  const cwd = tempFolder({ ...PROJECT, closed: '', 'calls.log': '\n\n\n', 'c.yaml': flow });
  const args = ['run', PRIMARY1, '-c', 'c.yaml', '--threads', '1'];
  await stopAtGate(args, cwd, 'SIGKILL');
  const { stderr } = await cellwright([...args, '--resume'], { cwd });
  expect(stderr.match(/^\S+(?= +taken from)/gm)).toEqual(['nesterov', 'abacus']);
  await cellwright([...args, '--out', 'whole'], { cwd });
  expect(readText(cwd, 'out/placement.pl')).toBe(readText(cwd, 'whole/placement.pl'));
});

test('runs past the time limit are timed out, and invalid ones are skipped on request', async () => {
  const cwd = tempFolder({ ...PROJECT, closed: '', 'calls.log': '\n\n\n' });
  const flags = [
    '-c',
    'a.yaml',
    '-c',
    'fast',
    '-c',
    'nonesuch',
    '--seeds',
    '1',
    '--time-limit',
    '1e-6',
    '--skip-invalid',
    '--json',
  ];
  const { status, stdout } = await cellwright(['compare', 'd.aux', ...flags], {
    cwd,
    env: { CELLWRIGHT_GRACE: '3' },
  });
  expect(JSON.parse(stdout).runs).toMatchObject([
    { status: 'timed-out', hpwl: null },
    { status: 'timed-out' },
    { status: 'invalid', failure: { code: 'unknown-preset' } },
  ]);
  expect(status).toBe(1);
});

test('a real flow beats itself on other seeds no more often than the stated level', async () => {
  const experiment = { designs: [PRIMARY1], configs: ['fast'], seeds: 60 };
  const results = await compare({ experiment, out: tempFolder(), jobs: 1 });
  expect(new Set(results.runs.map(({ hpwl }) => hpwl)).size).toBeGreaterThan(10);
  const random = new Random(1);
  const variants = [{ name: 'fast' }, { name: 'itself' }];
  const trials = 4000;
  let winners = 0;
  for (let trial = 0; trial < trials; trial++) {
    const drawn = random.shuffle([...results.runs]).slice(0, 10);
    const runs = drawn.map((run, index) => ({ ...run, variant: variants[index % 2].name }));
    const { verdict } = summarise({ ...results, variants, runs, seeds: 5 }).variants[1];
    if (verdict === 'better' || verdict === 'worse') winners++;
  }
  // Three standard errors of the sampling above 5%.
  expect(winners / trials).toBeLessThan(0.05 + 3 * Math.sqrt((0.05 * 0.95) / trials));
});
