import { readdirSync, readFileSync } from 'node:fs';
import { SERVICE_KINDS } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { jsonFile } from '../output/folder.js';
import { packageManifest, PLACER_PARTS } from './package-manifest.js';

export interface NewPlugin {
  readonly id: string;
  readonly kind: string;
  readonly packageName: string;
  readonly folder: string;
}

/** For each kind: KIND.ts, its test KIND.spec.ts, and any data that the test reads. */
export const TEMPLATES = new URL('../../templates/', import.meta.url);

const TSCONFIG = {
  compilerOptions: {
    target: 'es2023',
    module: 'nodenext',
    types: ['node'],
    strict: true,
    experimentalDecorators: true,
    declaration: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  },
  include: ['src'],
};

const VITEST_CONFIG = `import { defineConfig } from 'vitest/config';

export default defineConfig({
  oxc: { decorator: { legacy: true } },
  // Inlined, the testkit uses this package's vitest wherever it is installed.
  test: { testTimeout: 60_000, server: { deps: { inline: [/testkit/] } } },
});
`;

/** The files of a new package, by folder. */
export function packageFiles(plugin: NewPlugin): Record<string, OutputFile[]> {
  const { id, kind } = plugin;
  const template = (name: string): string =>
    readFileSync(new URL(name, TEMPLATES), 'utf8')
      .replaceAll('my-plugin', id)
      .replace(`./${kind}.js`, '../src/index.js');
  const source = template(`${kind}.ts`);
  const summary = /summary:\s+'(.*)',/.exec(source)?.[1] ?? '';
  const data = readdirSync(TEMPLATES).filter((name) => name.startsWith(`${kind}.`) && !name.endsWith('.ts'));
  return {
    src: [{ name: 'index.ts', content: source }],
    test: [
      { name: 'plugin.test.ts', content: template(`${kind}.spec.ts`) },
      ...data.map((name) => ({ name, content: template(name) })),
    ],
    '.': [
      { name: '.gitignore', content: 'node_modules/\ndist/\nout/\n' },
      { name: 'README.md', content: readme(plugin, summary) },
      {
        name: 'cellwright.config.yaml',
        content: `# yaml-language-server: $schema=node_modules/cellwright/schema.json\n${configOf(plugin, './dist/index.js')}`,
      },
      { name: 'vitest.config.ts', content: VITEST_CONFIG },
      jsonFile('tsconfig.json', TSCONFIG),
      jsonFile('package.json', packageManifest(plugin, summary)),
    ],
  };
}

/** A command that puts the plugin to work. */
export function exampleOf({ kind }: NewPlugin): string {
  if (kind === 'reader') return 'npx cellwright run test/reader.cells';
  return kind === 'executor'
    ? 'npx cellwright compare DESIGN -c cellwright.config.yaml -c fast'
    : 'npx cellwright run DESIGN';
}

function configOf({ id, kind }: NewPlugin, specifier: string): string {
  // Quoted, as YAML would take an id such as 2024 for a number.
  const own = `'${id}'`;
  const plugins = `plugins: ['${specifier}']\n`;
  if (kind === 'reader') return plugins;
  if ([...SERVICE_KINDS, ...PLACER_PARTS].includes(kind)) return `${plugins}services: { ${kind}: ${own} }\n`;
  return `${plugins}flow: [${flowAround(kind, own).join(', ')}]\n`;
}

/** The shortest flow in which a stage of this kind has its place. */
export function flowAround(kind: string, own: string): string[] {
  const flows: Record<string, string[]> = {
    floorplanner: [own],
    'global-placer': [own, 'abacus'],
    refiner: ['nesterov', own, 'abacus'],
    legalizer: ['nesterov', own],
  };
  return flows[kind] ?? ['nesterov', 'abacus', own];
}

function readme(plugin: NewPlugin, summary: string): string {
  return `# ${plugin.packageName}

A Cellwright ${plugin.kind} plugin. ${summary}

Install it beside \`cellwright\`, and name it in \`cellwright.config.yaml\`:

\`\`\`yaml
${configOf(plugin, plugin.packageName)}\`\`\`

\`npx cellwright plugins ${plugin.id}\` describes its options.

## Working on it

\`\`\`sh
npm install
npm test
${exampleOf(plugin)}
\`\`\`

\`npm test\` builds \`src/index.ts\` and runs the conformance suite. \`npm publish\` releases it.
`;
}
