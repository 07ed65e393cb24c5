import type { ChildProcess } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import bullmq from '@cellwright/plugin-bullmq';
import { conformanceChecks } from '@cellwright/testkit';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { cellwright, expectError } from '../support/cli.js';
import { PROJECT, scatterCalls, substance } from '../support/comparisons.js';
import { readText, tempFolder } from '../support/folders.js';
import { RedisServer } from '../support/redis.js';

const redis = new RedisServer();
beforeAll(() => redis.start());
afterAll(() => redis.kill());

const COMPARE = ['compare', 'd.aux', '-c', 'a.yaml', '-c', 'b.yaml', '--out'];
const until = (look: () => unknown) => vi.waitUntil(look, 120_000);

/** A worker in a folder of its own, which has the plugin and not the design. */
async function startWorker(flags: string[], files = {}) {
  const cwd = tempFolder({ 'own.mjs': PROJECT['own.mjs'], ...files });
  const worker = { cwd, log: '', child: undefined as ChildProcess };
  const ended = cellwright(['worker', '--jobs', '1', '--set', 'bullmq.lease=2', ...flags], {
    cwd,
    env: { CELLWRIGHT_REDIS_URL: redis.url, TMPDIR: cwd },
    onStderr: (log, child) => Object.assign(worker, { log, child }),
  });
  const stop = () => (worker.child.kill('SIGINT'), ended);
  onTestFinished(stop);
  await until(() => worker.log);
  expect(worker.log).toContain('Serving');
  return Object.assign(worker, { stop });
}

test('the executor conforms', async () => {
  for (const check of conformanceChecks(bullmq, { options: { redis: redis.url, queue: 'kit' } }))
    await check.run();
});

test('two workers give the results of local, though one is killed mid-job and Redis restarts', async () => {
  const cwd = tempFolder(PROJECT);
  const gated = { closed: '', 'calls.log': '\n\n' };
  const [victim, survivor] = await Promise.all(
    [1, 2].map(() => startWorker(['--plugin', './own.mjs'], gated)),
  );
  let progress = '';
  let comparing: ChildProcess | undefined;
  const remote = cellwright([...COMPARE, 'remote', '--redis', redis.url], {
    cwd,
    onStderr: (text, child) => ((progress = text), (comparing = child)),
  });
  onTestFinished(() => void comparing?.kill('SIGKILL'));

  await until(() => victim.log.includes('held in') && survivor.log.includes('held in'));
  victim.child.kill('SIGKILL');
  rmSync(join(survivor.cwd, 'closed'));
  await until(() => progress.includes('[1/10]'));
  // The victim's job is still leased, so there is work left to lose.
  survivor.child.kill('SIGSTOP');
  await redis.kill();
  survivor.child.kill('SIGCONT');
  await until(() => progress.includes('Lost redis://127.0.0.1'));
  await redis.start();

  const { status, stdout, stderr } = await remote;
  expect(status, stderr).toBe(0);
  expect(scatterCalls(cwd)).toBe(0);
  await cellwright([...COMPARE, 'local'], { cwd });
  expect(substance(join(cwd, 'remote'))).toEqual(substance(join(cwd, 'local')));

  expect((await survivor.stop()).status).toBe(130);
  expect(readdirSync(survivor.cwd).filter((name) => name.startsWith('cellwright-worker'))).toEqual([]);
  const files = readdirSync(join(cwd, 'remote'), { recursive: true }).filter((name) => name !== 'store');
  const texts = [
    stdout,
    stderr,
    victim.log,
    survivor.log,
    ...files.map((name) => readText(cwd, 'remote', name)),
  ];
  expect(texts.filter((text) => text.includes('hunter2'))).toEqual([]);
});

test('tune finds the same Pareto front on a worker as at home', async () => {
  const space = `base: { plugins: [./own.mjs], flow: [scatter, tetris, global-swap] }
space: { tetris: [tetris, abacus], global-swap: [global-swap, null] }
metric: [hpwl, area]
seeds: 2`;
  const cwd = tempFolder({ ...PROJECT, 's.yaml': space });
  await startWorker(['--plugin', './own.mjs']);
  const tuned = async (out: string, ...flags: string[]) => {
    const words = ['tune', 'd.aux', '-c', 's.yaml', '--budget', '6', '--out', out, ...flags];
    const { status, stderr } = await cellwright(words, { cwd });
    expect(status, stderr).toBe(0);
    const { metrics, candidates, winners } = JSON.parse(readText(cwd, out, 'tuning.json'));
    return { metrics, candidates, winners };
  };
  const remote = await tuned('remote', '--redis', redis.url);
  expect(scatterCalls(cwd)).toBe(0);
  expect(remote.metrics).toHaveLength(2);
  expect(remote.winners.length).toBeGreaterThan(0);
  expect(await tuned('local')).toEqual(remote);
});

test('a worker refuses what its operator did not allow, and another build of what is allowed', async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'stranger.mjs':
      "export default { apiVersion: 1, id: 'stranger', kind: 'analyzer', summary: '.', run: () => ({}) };",
    'e.yaml': `designs: [d.aux]\nseeds: 1\nplugins: [./own.mjs, ./stranger.mjs]\nconfigs: { fine: { flow: [tetris] },
      edited: { flow: [gate] }, stranger: { flow: [stranger] }, barred: { flow: [abacus] } }`,
  });
  const edited = { 'own.mjs': `${PROJECT['own.mjs']} // edited` };
  await startWorker(['--plugin', './own.mjs', '--allow', 'tetris'], edited);
  const { stdout } = await cellwright(['compare', 'e.yaml', '--redis', redis.url, '--json'], { cwd });
  const codes = JSON.parse(stdout).runs.map(({ failure }) => failure?.code);
  expect(codes).toEqual([undefined, 'plugin-mismatch', 'plugin-not-allowed', 'plugin-not-allowed']);
});

test('a worker runs only the commands that its operator allowed, and only on the same scripts', async () => {
  const scripts = {
    'fine.cjs': '',
    'edited.cjs': '',
    'barred.cjs': "require('fs').writeFileSync('ran', '')",
  };
  const configs = Object.keys(scripts).map((script) => [
    script,
    { flow: ['tetris', { use: 'exec', options: { command: ['node', script], kind: 'analyzer' } }] },
  ]);
  const experiment = JSON.stringify({ designs: ['d.aux'], seeds: 1, configs: Object.fromEntries(configs) });
  const cwd = tempFolder({ ...PROJECT, ...scripts, 'e.json': experiment });
  const flags = ['--allow-command', 'node fine.cjs', '--allow-command', '["node", "edited.cjs"]'];
  const worker = await startWorker(flags, { ...scripts, 'edited.cjs': '// edited' });
  const { stdout } = await cellwright(['compare', 'e.json', '--redis', redis.url, '--json'], { cwd });
  const codes = JSON.parse(stdout).runs.map(({ failure }) => failure?.code);
  expect(codes).toEqual([undefined, 'plugin-mismatch', 'command-not-allowed']);
  expect(readdirSync(worker.cwd)).not.toContain('ran');
});

test('a wrong password is one clear error that does not show it', async () => {
  const result = await cellwright(['worker', '--redis', redis.url.replace('hunter2', 'hunter3')]);
  expectError(result, 2, /redis-failed.*WRONGPASS/);
  expect(result.stderr).not.toContain('hunter');
});
