import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { workspaces } from '../src/workspaces.js';
import { readText } from '../support/folders.js';

const json = (path: string) => JSON.parse(readText(ROOT, path));
const [root, cli] = [json('package.json'), json('packages/cli/package.json')];
const references = json('tsconfig.json').references.map(({ path }: { path: string }) => path);
/** These find files of their own from where their modules lie, or are loaded only in part. */
const UNBUNDLED = ['packages/cli', 'packages/testkit'];
const KERNEL = '@cellwright/kernel';

function importsOf(folder: string): Set<string> {
  const files = readdirSync(join(ROOT, folder, 'src'), { recursive: true, encoding: 'utf8' });
  const source = files.flatMap((file) => (file.endsWith('.ts') ? readText(ROOT, folder, 'src', file) : []));
  const found = source
    .join('\n')
    .matchAll(/(?:^import |^(?:import|export|\}).* from |\bimport\()'((?:@[\w-]+\/)?\w[\w.-]*)['/]/gm);
  return new Set([...found].map(([, name]) => name));
}

test.each(workspaces())('$folder is ready to publish', ({ folder, manifest }) => {
  const isProcess = folder.startsWith('plugins/processes/');
  const isPlugin = folder.startsWith('plugins/') && !isProcess;
  const isCli = folder === 'packages/cli';
  const entry = UNBUNDLED.includes(folder) ? 'index' : 'bundle';
  expect(manifest).toMatchObject({
    name: isCli
      ? 'cellwright'
      : `@cellwright/${isPlugin ? 'plugin-' : isProcess ? 'process-' : ''}${basename(folder)}`,
    description: expect.stringMatching(/\w/),
    license: root.license,
    type: 'module',
    engines: root.engines,
    exports: { '.': { types: './dist/index.d.ts', default: `./dist/${entry}.js` } },
    files: expect.arrayContaining(['dist', '!dist/.tsbuildinfo']),
    keywords: expect.arrayContaining(isPlugin ? ['cellwright', 'cellwright-plugin'] : ['cellwright']),
    publishConfig: { access: 'public' },
  });
  expect(references).toContain(folder);

  const { dependencies = {}, peerDependencies = {}, optionalDependencies } = manifest;
  const inlined = manifest.cellwrightInlines ?? [];
  const declared = { ...dependencies, ...peerDependencies, ...optionalDependencies };
  expect([...importsOf(folder)].filter((name) => !(name in declared) && !inlined.includes(name))).toEqual([]);
  // Only the CLI brings the kernel, so that a project has one.
  expect(KERNEL in dependencies).toBe(isCli);
  if (isPlugin) {
    expect(peerDependencies).toHaveProperty([KERNEL]);
    expect(cli.dependencies).toHaveProperty([manifest.name], expect.stringMatching(/^\^/));
  }
});

test.each([...workspaces().map(({ folder }) => folder), 'test'])(
  '%s is compiled after what it imports',
  (folder) => {
    const before = (json(`${folder}/tsconfig.json`).references ?? []).map(({ path }: { path: string }) =>
      join(folder, path),
    );
    const imports = importsOf(folder);
    const needed = workspaces().filter(
      (other) => other.folder !== folder && imports.has(other.manifest.name),
    );
    expect(before).toEqual(expect.arrayContaining(needed.map((other) => other.folder)));
  },
);

// Compiling the CLI looks up every package that it depends on, and `tsc -b` remembers which were not yet built.
test('the CLI is compiled after every plugin', () => {
  expect(references.slice(-2)).toEqual(['packages/cli', 'test']);
});

test("a queue's libraries are installed for nobody, and load only when a queue is opened", () => {
  const needed = workspaces().flatMap(({ manifest }) =>
    Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  );
  expect(needed.filter((name) => ['bullmq', 'ioredis'].includes(name))).toEqual([]);
  const entry = readText(ROOT, 'plugins/services/bullmq/dist/bundle.js');
  expect(entry.length).toBeLessThan(5000);
  expect(entry).not.toMatch(/from\s*["']\.\/bundle-(link|submit|serve)/);
  expect(readText(ROOT, 'plugins/services/bullmq/dist/LICENSES.txt')).toMatch(/^bullmq \d[^]*^ioredis \d/m);
});

test('an install from git links every library package', () => {
  const libraries = workspaces().filter(
    ({ folder }) => folder.startsWith('packages/') && folder !== 'packages/cli',
  );
  expect(root.dependencies).toEqual(
    Object.fromEntries(libraries.map(({ folder, manifest }) => [manifest.name, `file:${folder}`])),
  );
});

test('the model re-exports all of the design and of its toolkits', async () => {
  const parts = await Promise.all(
    ['design', 'floorplan', 'masks', 'place'].map((name) => import(`@cellwright/${name}`)),
  );
  expect(Object.keys(await import('@cellwright/model')).sort()).toEqual(parts.flatMap(Object.keys).sort());
});
