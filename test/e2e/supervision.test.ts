import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bookshelfFiles, SMALL } from '../support/bookshelf.js';
import { cellwright, expectError } from '../support/cli.js';
import type { CliOptions } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

/** Runs a flow whose last stage, "odd", has `body` as its code. */
async function runOdd(body: string, flags: string[] = [], options: CliOptions = {}) {
  const cwd = tempFolder({
    ...bookshelfFiles(SMALL),
    'odd.mjs': `export default { apiVersion: 1, id: 'odd', kind: 'analyzer', summary: 'Misbehaves.',
      async run(context) { console.log('odd began'); ${body}; return {}; } };`,
    'cellwright.config.yaml': 'plugins: [./odd.mjs]\nflow: [tetris, odd]\nfinish: []',
  });
  const result = await cellwright(['run', 'd.aux', ...flags], { ...options, cwd });
  return { ...result, wrote: existsSync(join(cwd, 'out/metrics.json')) };
}

test.each([
  ['heeds it', 'while (await context.proceed());'],
  ['is stuck', 'for (;;);'],
])('Ctrl-C ends in exit 130 when the plugin %s', async (_, body) => {
  const result = await runOdd(body, [], {
    onStderr: (text, child) => text.includes('odd began') && !child.killed && child.kill('SIGINT'),
  });
  expectError(result, 130, /error\[interrupted\]/);
  expect(result.wrote).toBe(false);
});

test('the time limit leaves a legal result and a warning', async () => {
  const cwd = tempFolder(bookshelfFiles(SMALL));
  const { status, stdout, stderr } = await cellwright(['run', 'd.aux', '--time-limit', '1e-6', '--json'], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ legal: true, timedOut: true });
  expect(stderr).toMatch(/warning: .*time limit/);
});

test('a plugin that ignores the time limit is stopped', async () => {
  const result = await runOdd('for (;;);', ['--time-limit', '0.1'], { env: { CELLWRIGHT_GRACE: '2' } });
  expectError(result, 1, /error\[time-limit\]: Stage "odd"/);
});

test.each([
  ['exits', 'process.exit(0)', /plugin-exited\]: Stage "odd"/],
  ['throws', 'throw new TypeError("boom")', /plugin-threw\]: Plugin "odd" threw: boom/],
  [
    'throws from a timer',
    'await new Promise(() => setTimeout(() => { throw null; }))',
    /Stage "odd" crashed/,
  ],
  ['waits for nothing', 'await new Promise(() => {})', /plugin-stuck\]: Stage "odd"/],
])('a plugin that %s is one clear error', async (_, body, pattern) => {
  const result = await runOdd(body);
  expectError(result, 1, pattern);
  expect(result.wrote).toBe(false);
});

test('running out of memory is one clear error', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const result = await runOdd('for (const kept = []; ; ) kept.push(new Array(1000).fill(0.5))', [], { env });
  expectError(result, 1, /out-of-memory\]: Stage "odd"/);
});

test('CELLWRIGHT_DEBUG=1 shows the stack', async () => {
  const { stderr } = await runOdd('throw new Error("boom")', [], { env: { CELLWRIGHT_DEBUG: '1' } });
  expect(stderr).toMatch(/at .*odd\.mjs/);
});

test("a plugin's printing and its timers do not spoil --json", async () => {
  const { status, stdout, stderr } = await runOdd('process.stdout.write("raw"); setInterval(() => {}, 50)', [
    '--json',
  ]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).legal).toBe(true);
  expect(stderr).toContain('odd began\nraw');
});

const STUCK_READER = {
  'd.odd': '',
  'odd.mjs': `import { writeSync } from 'node:fs';
    export default { apiVersion: 1, id: 'odd', kind: 'reader', extensions: ['.odd'], summary: 'Never ends.',
      read() { writeSync(2, 'odd began'); for (;;); } };`,
  'c.yaml': 'plugins: [./odd.mjs]',
};

test.each(['run', 'compare'])('the time limit and Ctrl-C end a stuck reader in %s', async (command) => {
  const cwd = tempFolder(STUCK_READER);
  const words = [command, 'd.odd', '-c', 'c.yaml'];
  const late = await cellwright([...words, '--time-limit', '0.1'], { cwd, env: { CELLWRIGHT_GRACE: '0.3' } });
  expectError({ ...late, stderr: late.stderr.replace('odd began', '') }, 1, /time-limit.*reading|being read/);
  const stopped = await cellwright(words, {
    cwd,
    onStderr: (text, child) => text.includes('odd began') && !child.killed && child.kill('SIGINT'),
  });
  expect(stopped.status).toBe(130);
});
