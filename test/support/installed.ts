import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { startViewer } from '../src/browser.js';
import { presetNames, workspaces } from '../src/workspaces.js';
import { cellwright } from './cli.js';
import { readText } from './folders.js';
import { program } from './programs.js';

export const INSTALL = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
/** With `--no`, npx never fetches a package of that name. */
export const NPX = ['npx', '--no', '--', 'cellwright'];
export const DESIGN = 'demo/known-optimum-6000.aux';

const OWN_PLUGIN = `
  import { definePlugin } from '@cellwright/kernel';
  import { movableCells } from '@cellwright/model';
  export default definePlugin({
    id: 'own', kind: 'analyzer', summary: 'Counts.', metrics: { counted: { unit: 'cells', better: 'neither' } },
    run: ({ design }) => ({ metrics: { counted: movableCells(design).length } }),
  });`;

const AS_LIBRARY = `
  import { run } from 'cellwright';
  import own from './own.mjs';
  let workers = 0;
  process.on('worker', () => workers++);
  const config = { extends: 'fast', plugins: [own], finish: ['own'] };
  const { hpwl } = await run({ files: ['${DESIGN}'], config, threads: 2 });
  console.log(JSON.stringify({ hpwl, workers }));`;

/** Holds the cellwright that is installed in `cwd` to the checkout's results. */
export async function expectMainJob(cwd: string): Promise<void> {
  writeFileSync(join(cwd, 'own.mjs'), OWN_PLUGIN);
  writeFileSync(join(cwd, 'library.mjs'), AS_LIBRARY);
  writeFileSync(
    join(cwd, 'own.yaml'),
    'extends: fast\nplugins: [./own.mjs]\ninsert: [{ before: report, use: own }]',
  );
  await program(cwd, [...NPX, 'generate', 'known-optimum', '--cells', '6000', '--out', 'demo']);

  const metrics = JSON.parse(
    await program(cwd, [...NPX, 'run', DESIGN, '-c', 'own.yaml', '--threads', '2', '--json']),
  );
  expect(metrics).toMatchObject({ legal: true, counted: 6000 });
  expect(readText(cwd, 'out/report.html')).toContain('</html>');
  await cellwright(['run', DESIGN, '-c', 'fast', '--threads', '1', '--out', 'expected'], { cwd });
  expect(readText(cwd, 'out/placement.pl')).toBe(readText(cwd, 'expected/placement.pl'));

  const viewer = await startViewer(['view', 'out'], cwd, join(cwd, 'node_modules/.bin/cellwright'));
  try {
    const [, script] = /src="(.*?)"/.exec(await (await fetch(viewer.url)).text()) ?? [];
    expect(await (await fetch(new URL(script, viewer.url))).text()).toContain('Find a cell');
  } finally {
    await viewer.stop();
  }

  const library = JSON.parse(await program(cwd, ['node', 'library.mjs']));
  expect(library.hpwl).toBe(metrics.hpwl);
  expect(library.workers).toBeGreaterThan(0);

  const compared = await program(cwd, [
    ...NPX,
    'compare',
    DESIGN,
    '-c',
    'own.yaml',
    '-c',
    'fast',
    '--seeds',
    '1',
  ]);
  expect(compared.match(/ 1 ok /g)).toHaveLength(2);

  const listed = async (command: string, key: string): Promise<string[]> =>
    JSON.parse(await program(cwd, [...NPX, command, '--json'])).map((entry: never) => entry[key]);
  expect((await listed('plugins', 'id')).map((id) => id.split('/')[0])).toEqual(
    expect.arrayContaining(
      workspaces().flatMap(({ folder }) => (/^plugins\/(?!processes)/.test(folder) ? basename(folder) : [])),
    ),
  );
  expect(await listed('presets', 'name')).toHaveLength(presetNames().length);
  expect(JSON.parse(readText(cwd, 'node_modules/cellwright/schema.json'))).toHaveProperty(
    'definitions.options-abacus',
  );
}

/** The five minutes: a new package, its own install, its tests and a run. */
export async function expectNewPlugin(cwd: string): Promise<void> {
  await program(cwd, [...NPX, 'create-plugin', 'fresh', '--kind', 'reader']);
  const folder = join(cwd, 'fresh');
  await program(folder, INSTALL);
  expect(await program(folder, ['npm', 'test'])).toContain('Test Files  1 passed');
  const metrics = await program(folder, [...NPX, 'run', 'test/reader.cells', '--json']);
  expect(JSON.parse(metrics).legal).toBe(true);
}
