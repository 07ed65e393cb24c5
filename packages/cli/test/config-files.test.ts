import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../src/index.js';
import { tempFolder } from './support.js';

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

function load(name: string, content: string | Buffer) {
  const cwd = tempFolder();
  writeFileSync(join(cwd, name), content);
  return loadConfig({ cwd, config: name.startsWith('cellwright') ? undefined : name });
}

test.each([
  ['cellwright.config.json', '\uFEFF{"seed": 7}'],
  ['cellwright.config.yaml', utf16('# mine\r\nseed: 7\r\n')],
  ['big-endian.json', utf16('{"seed": 7}').swap16()],
  ['FLOW.YAML', 'seed: 7'],
  ['flow.Json', '{"seed": 7}'],
  ['flow.yaml.txt', 'seed: 7'],
  ['comma.json', '{\n  // mine\n  "seed": 7,\n}'],
])('%s is read', async (name, content) => {
  expect((await load(name, content)).config.seed).toBe(7);
});

test.each([
  [
    'a.json',
    '{\n"seed": 7\n"threads": 1}',
    { code: 'unreadable-config', line: 3, message: /comma expected/ },
  ],
  ['a.yaml', utf16('seed: 7\n  a: ['), { code: 'unreadable-config', line: 2, message: /indentation/ }],
  ['b.yaml', utf16('seed: 7\nsed: 7'), { code: 'unknown-key', line: 2, message: /"sed"/ }],
])('a fault in %s has its line and cause', async (name, content, { message, ...rest }) => {
  await expect(load(name, content)).rejects.toMatchObject({
    ...rest,
    message: expect.stringMatching(message),
  });
});

test("other tools' files are neither run nor in the way", async () => {
  const root = tempFolder({
    'cellwright.config.yaml': 'seed: 7',
    'a/package.json': '{ "dependencies": { "cellwright": "1" }, broken',
    'a/b/package.yaml': 'a: [',
    'a/b/.config/config.yaml': 'a: [',
    'a/b/.config/config.js': 'throw new Error("run")',
  });
  expect((await loadConfig({ cwd: join(root, 'a/b') })).config.seed).toBe(7);
});

test.each([
  { 'package.json': '{ "cellwright": { "seed": 7 } }' },
  { '.config/config.yaml': 'cellwright:\n  seed: 7' },
  { 'cellwright.config.yaml': '', '.cellwrightrc': '$import: [a.json]\nthreads: 1', 'a.json': '{"seed": 7}' },
])("cosmiconfig's forms are found: %j", async (files) => {
  expect((await loadConfig({ cwd: tempFolder(files) })).config.seed).toBe(7);
});
