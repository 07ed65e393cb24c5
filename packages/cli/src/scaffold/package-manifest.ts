import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { manifest } from '../manifest.js';
import { locateModule } from '../plugins/modules.js';

const KERNEL = '@cellwright/kernel';
const MODEL = '@cellwright/model';
const TESTKIT = '@cellwright/testkit';
const ANALYTIC = '@cellwright/analytic';
/** Its tests run the placer that it is a part of. */
const PLACER = '@cellwright/plugin-nesterov';

/** The kinds of service that `@cellwright/analytic` defines. */
export const PLACER_PARTS = [
  'smooth-wirelength',
  'density-model',
  'optimizer',
  'penalty-schedule',
  'descent-hook',
];

/** The folder that holds this package. In a checkout, or an install from git, the core packages are there too. */
const SIBLINGS = fileURLToPath(new URL('../../..', import.meta.url));

export function packageManifest(
  { packageName, kind }: { packageName: string; kind: string },
  description: string,
): object {
  const dist = { types: './dist/index.d.ts', default: './dist/index.js' };
  const isPart = PLACER_PARTS.includes(kind);
  const range = manifest.dependencies[MODEL];
  return {
    name: packageName,
    version: '0.1.0',
    description,
    keywords: ['cellwright', 'cellwright-plugin', kind],
    license: 'MIT',
    type: 'module',
    engines: manifest.engines,
    exports: { '.': dist, './package.json': './package.json' },
    files: ['dist'],
    scripts: { build: 'tsc', test: 'tsc && vitest run', prepack: 'tsc' },
    dependencies: { ...(isPart && { [ANALYTIC]: range }), [MODEL]: range },
    peerDependencies: { [KERNEL]: manifest.dependencies[KERNEL] },
    devDependencies: {
      ...ownPackages(isPart),
      '@types/node': '^20.19.0',
      typescript: '~6.0',
      vitest: '^4.1.0',
    },
  };
}

/** Code that came from git may be in no registry, so the new package links to it for development. */
function ownPackages(isPart: boolean): Record<string, string> {
  const folders = { [KERNEL]: 'kernel', [MODEL]: 'model', [TESTKIT]: 'testkit', cellwright: 'cli' };
  const links = Object.entries(folders).map(([name, folder]) => [name, join(SIBLINGS, folder)]);
  const placer = locateModule(`${PLACER}/package.json`, fileURLToPath(new URL('.', import.meta.url)));
  if (isPart && placer)
    links.push([ANALYTIC, join(SIBLINGS, 'analytic')], [PLACER, dirname(fileURLToPath(placer))]);
  if (links.every(([name, folder]) => nameIn(folder) === name)) {
    return Object.fromEntries(links.map(([name, folder]) => [name, `file:${folder.replaceAll(sep, '/')}`]));
  }
  return {
    [KERNEL]: manifest.dependencies[KERNEL],
    ...(isPart && { [PLACER]: manifest.dependencies[PLACER] }),
    [TESTKIT]: manifest.devDependencies[TESTKIT],
    cellwright: `^${manifest.version}`,
  };
}

function nameIn(folder: string): string | undefined {
  const file = join(folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).name : undefined;
}
