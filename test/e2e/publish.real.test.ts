import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packedFiles } from '../src/packed-files.js';
import { ROOT } from '../src/paths.js';
import { workspaces } from '../src/workspaces.js';
import { bookshelfFiles, SMALL } from '../support/bookshelf.js';
import { readText, tempFolder } from '../support/folders.js';
import { expectMainJob, INSTALL, NPX } from '../support/installed.js';
import { program } from '../support/programs.js';
import { startRegistry } from '../support/registry.js';

const top = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-')));
/** A repository of the built packages, so that a release changes nothing in this one. */
const copy = join(top, 'repository');
const registry = await startRegistry(join(top, 'registry'));
/** Our scope comes from loopback, and all else from wherever npm gets it. */
const USER = { 'package.json': '{}', '.npmrc': `@cellwright:registry=${registry.url}\n` };

/** Commits, and publishes as docs/publishing.md says. Returns what went out. */
async function release(): Promise<string[]> {
  await program(copy, ['git', 'add', '--all']);
  const author = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  await program(copy, ['git', ...author, 'commit', '--quiet', '--message', 'Release']);
  const flags = [
    '--yes',
    '--registry',
    registry.url,
    '--concurrency',
    '8',
    '--summary-file',
    '../released.json',
  ];
  const lerna = join(ROOT, 'node_modules/.bin/lerna');
  await program(copy, [lerna, 'publish', 'from-package', ...flags], { NX_DAEMON: 'false' });
  const summary: Record<string, string>[] = JSON.parse(readText(top, 'released.json'));
  return summary.map(({ packageName, version }) => `${packageName}@${version}`).sort();
}

beforeAll(async () => {
  await program(ROOT, ['node', 'packages/cli/scripts/write-schema.js']);
  mkdirSync(copy);
  for (const file of ['package.json', 'lerna.json', 'LICENSE']) cpSync(join(ROOT, file), join(copy, file));
  for (const workspace of workspaces()) {
    for (const file of await packedFiles(workspace)) {
      cpSync(join(ROOT, workspace.folder, file), join(copy, workspace.folder, file));
    }
  }
  writeFileSync(join(copy, '.gitignore'), '.nx\nnode_modules\n');
  const npmrc = `registry=${registry.url}\n${USER['.npmrc']}${registry.url.replace('http:', '')}:_authToken=anyone\n`;
  writeFileSync(join(copy, '.npmrc'), npmrc);
  await program(copy, ['git', 'init', '--quiet']);
  expect(await release()).toEqual(
    workspaces()
      .map(({ manifest }) => `${manifest.name}@${manifest.version}`)
      .sort(),
  );
});

afterAll(() => {
  registry.close();
  rmSync(top, { recursive: true, force: true });
});

test('the published CLI places, and picks up a plugin that is released alone', async () => {
  const cwd = tempFolder(USER);
  // The CLI has no scope, so it is asked for by its address.
  const tarball = await program(copy, [
    'npm',
    'view',
    'cellwright',
    'dist.tarball',
    '--registry',
    registry.url,
  ]);
  await program(cwd, [...INSTALL, tarball.trim()]);
  await expectMainJob(cwd);
  expect(readText(cwd, 'node_modules/@cellwright/plugin-flip/LICENSE')).toContain('MIT');

  const entry = join(copy, 'plugins/refine/flip/dist/bundle.js');
  writeFileSync(entry, readText(entry).replace(/summary: ./, '$&Released alone. '));
  const version = await program(copy, [
    'npm',
    'version',
    'patch',
    '-w',
    'plugins/refine/flip',
    '--no-workspaces-update',
  ]);
  expect(await release()).toEqual([`@cellwright/plugin-flip@${/v(\d.*)/.exec(version)![1]}`]);

  expect(await program(cwd, [...NPX, 'plugins', 'flip'])).not.toContain('Released alone.');
  await program(cwd, ['npm', 'update', '@cellwright/plugin-flip', '--prefer-online', '--no-audit']);
  expect(await program(cwd, [...NPX, 'plugins', 'flip'])).toContain('Released alone.');
});

test("the kernel and three plugins are a library, as the kernel's README shows", async () => {
  const [, example] = /```js\n(.*?)```/s.exec(readText(ROOT, 'packages/kernel/README.md'))!;
  const cwd = tempFolder({
    ...USER,
    ...bookshelfFiles(SMALL),
    'place.mjs': example.replace('chip.aux', 'd.aux'),
  });
  const plugins = ['plugin-abacus', 'plugin-bookshelf', 'plugin-nesterov'];
  await program(cwd, [...INSTALL, ...['kernel', ...plugins].map((name) => `@cellwright/${name}`)]);
  expect(await program(cwd, ['node', 'place.mjs'])).toMatch(/^true \d/);
  expect(readText(cwd, 'placement.pl')).toContain('UCLA pl');
  expect(readdirSync(join(cwd, 'node_modules'))).not.toContain('cellwright');
  expect(
    readdirSync(join(cwd, 'node_modules/@cellwright')).filter((name) => name.startsWith('plugin-')),
  ).toEqual(plugins);
});
