import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test, vi } from 'vitest';
import { readText, tempFolder } from '../../../../test/support/folders.js';
import exec from '../src/index.js';

const PRELUDE = `const fs = require('fs');
  const request = JSON.parse(fs.readFileSync(0, 'utf8'));
  const design = () => JSON.parse(fs.readFileSync(request.input, 'utf8'));
  const finish = (result) => fs.writeFileSync(request.output, JSON.stringify(result));
  const say = (message) => console.log(JSON.stringify(message));`;
const script = (body: string, ...words: string[]) => [process.execPath, '-e', PRELUDE + body, ...words];
const input = sampleDesign({ cells: 30, start: 'legal' });
const runScript = (body: string, options = {}, setup = {}) =>
  runPlugin(exec, input, { options: { command: script(body), ...options }, ...setup });

testPlugin(exec, {
  designs: [input],
  options: {
    command: script(`const { cells, placement, rows } = design();
      for (const axis of ['x', 'y'])
        placement[axis] = placement[axis].map((at, cell) => (cells.fixed[cell] ? at : (rows[0]?.[axis] ?? 0)));
      finish({ placement });`),
  },
});

test('messages, metrics, artifacts and files come back, and words reach the program untouched', async () => {
  const events = [];
  const command = script(
    `say({ type: 'progress', fraction: 0.5, values: { cost: 3 } });
    say({ type: 'metrics', values: { n: request.params.n, stray: 1 } });
    fs.writeFileSync(request.outputs + '/words.txt', process.argv.slice(1).join('|'));
    finish({ artifacts: { names: design().cells.names } });`,
    '$HOME; *',
    'n={params.n}',
  );
  const options = { command, kind: 'analyzer', params: { n: 7 }, provides: ['names'], metrics: { n: {} } };
  const { history, files, state } = await runPlugin(exec, input, {
    options,
    onEvent: (event) => events.push(event),
  });
  expect(history[0]).toMatchObject({ kind: 'analyzer', curve: [{ cost: 3 }], metrics: { n: { value: 7 } } });
  expect(history[0].warnings).toEqual([expect.stringContaining('"stray"')]);
  expect(String(files[0].content)).toBe('$HOME; *|n=7');
  expect(state.artifacts.names).toEqual(input.design.cells.names);
});

test('a placement survives the way out and back as Bookshelf', async () => {
  const body = `fs.copyFileSync(request.input.replace('.aux', '.pl'), request.output);`;
  const { state, legal } = await runScript(body, { format: 'bookshelf', kind: 'detailed-placer' });
  expect([legal, state.placement]).toEqual([true, input.placement]);
});

test.each([
  [
    'leaves overlaps',
    'const { placement, cells } = design(); placement.x = placement.x.map((x, cell) => cells.fixed[cell] ? x : 0); finish({ placement })',
    'unkept-promise',
  ],
  ['writes nothing', '', 'no-result'],
  ['gives up', `say({ type: 'failure', message: 'No.' }); process.exit(3)`, 'program-gave-up'],
])('a legalizer that %s fails the run', async (_, body, code) => {
  expect((await runScript(body, { kind: 'legalizer' })).failure).toMatchObject({ code });
});

test.each([
  [
    { command: script('console.error("out of cheese"); process.exit(3)') },
    'program-failed',
    /code 3: out of cheese/,
  ],
  [{ command: script('finish({ placement: { x: [1], y: [1] } })') }, 'bad-result', /x has 1 entries/],
  [{ command: script('fs.writeFileSync(request.output, "{NaN")') }, 'bad-result', /result\.json/],
  [{ command: ['no such program'] }, 'cannot-start', /no such program/],
  [{ command: 'python3 step.py' }, 'bad-option', /list of words/],
  [{}, 'bad-option', /no command/],
  [{ command: ['x'], format: 'def' }, 'unknown-format', /no LEF/],
])('bad use %#: one clear error', async (options, code, message) => {
  await expect(runPlugin(exec, input, { options })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

function isRunning(pid: string): boolean {
  try {
    process.kill(Number(pid), 0);
    return !existsSync('/proc') || !/\) Z/.test(readText('/proc', pid, 'stat'));
  } catch {
    return false;
  }
}

test('an abort ends the program and its children', async () => {
  const folder = tempFolder();
  const controller = new AbortController();
  const body = `const child = require('child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 99)']);
    process.on('SIGTERM', () => {});
    fs.writeFileSync('pids', process.pid + ' ' + child.pid);
    say({ type: 'note', message: 'began' });`;
  const onEvent = ({ type }) => type === 'note' && controller.abort();
  await expect(runScript(body, { folder }, { signal: controller.signal, onEvent })).rejects.toMatchObject({
    code: 'interrupted',
  });
  await vi.waitFor(
    () => expect(readText(join(folder, 'pids')).split(' ').filter(isRunning)).toEqual([]),
    5000,
  );
});

test('at the time limit a program may save its best, and one that cannot is a failure', async () => {
  const body = `setInterval(() => {}, 99); process.on('SIGTERM', () => finish({ placement: design().placement }));
    say({ type: 'note', message: 'listening' });`;
  // The limit passes only once the program listens.
  let listening = false;
  const emit = () => (listening = true);
  const options = exec.options.parse({ command: script(body) });
  const context = {
    design: input.design,
    state: { placement: input.placement, artifacts: {} },
    options,
    emit,
  };
  const rest = {
    random: { int: () => 1 },
    threads: 1,
    secondsLeft: () => 1,
    proceed: async () => !listening,
  };
  expect((await exec.run({ ...context, ...rest })).placement).toEqual(input.placement);
  const late = await runScript('setInterval(() => {}, 99)', {}, { timeLimit: 0.05 });
  expect(late.failure).toMatchObject({ code: 'time-limit' });
});
