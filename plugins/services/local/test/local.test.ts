import { createService, testPlugin } from '@cellwright/testkit';
import { expect, onTestFinished, test } from 'vitest';
// The built plugin, whose processes are JavaScript files.
import local from '../dist/index.js';

testPlugin(local);

/** Each task is the body of a function. */
const HANDLER = `export default () => async (task, { enter }) => {
  enter('odd');
  return { result: String(await (async () => {}).constructor(task)()), outputs: [] };
};`;

async function open(options = {}, jobs = 1) {
  const executor = await createService('executor', local, { options });
  const handler = `data:text/javascript,${encodeURIComponent(HANDLER)}`;
  const pool = await executor.open({ handler, setup: null, jobs, threads: 1, log() {} });
  onTestFinished(() => pool.close());
  return (task: string, timeout?: number, signal = new AbortController().signal) =>
    pool.execute({ id: task, task, inputs: [], timeout }, signal);
}

test.each([
  ['plugin-exited', 'process.exit(0)'],
  ['plugin-threw', 'await new Promise(() => setTimeout(() => { throw null; }))'],
  ['plugin-stuck', 'await new Promise(() => {})'],
  ['killed', 'process.kill(process.pid, "SIGKILL")'],
  [
    'out-of-memory',
    'globalThis.kept = new Uint8Array(2e8).fill(1); await new Promise((end) => setTimeout(end, 6e4))',
  ],
])('%s fails its own job alone', async (code, task) => {
  const run = await open({ memory: 160 });
  expect(await run(task)).toMatchObject({ problem: { code, message: expect.stringContaining('"odd"') } });
  expect(await run('return 1')).toMatchObject({ result: '1', sharedCores: false });
});

test('a job that holds its process is stopped: at its timeout, after a silence, or by an abort', async () => {
  const hold = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
  const run = await open();
  expect(await run(hold, 0.2)).toMatchObject({ problem: { code: 'time-limit' } });
  await expect(run(hold, undefined, AbortSignal.timeout(50))).rejects.toMatchObject({ code: 'interrupted' });
  expect(await (await open({ silence: 0.3 }))(hold)).toMatchObject({ problem: { code: 'plugin-hung' } });
});

test('a process is reused, and what one job left in it cannot fail the next', async () => {
  const run = await open();
  const pid = await run('return process.pid');
  expect(await run('globalThis.mine = () => process.exit(3); return process.pid')).toEqual(pid);
  expect(await run('globalThis.mine?.(); return 2')).toMatchObject({ result: '2' });
});

test('jobs that overlap say so', async () => {
  const run = await open({}, 2);
  expect(await Promise.all([run(''), run('')])).toMatchObject([{ sharedCores: true }, { sharedCores: true }]);
});
