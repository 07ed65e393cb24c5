import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PROCESS } from '@cellwright/model';
import { locateProcessFiles, readProcessFile } from '@cellwright/process';
import { PROCESS_FILE as NANGATE } from '@cellwright/process-nangate45';
import { PROCESS_FILE as SKY130 } from '@cellwright/process-sky130hd';
import { expect, test } from 'vitest';
import { demoProcess } from '../../../../test/src/examples/process/index.js';
import { readDemo } from '../../../../test/support/demo.js';
import { tempFolder } from '../../../../test/support/folders.js';
import { expectMutantsHandled, RESPELLINGS } from '../../../../test/support/readers.js';

const settings = demoProcess()['demo.yaml'] as string;
const read = async (text: string | Uint8Array) => PROCESS.of(await readDemo({ 'demo.yaml': text }));

test.each(Object.entries(RESPELLINGS).filter(([name]) => name !== 'tabs'))(
  'reads a file with %s',
  async (_, respell) => {
    expect(await read(respell(settings))).toMatchObject({ name: 'demo', cells: { tap: 'TAP' } });
  },
);

test.each([
  ['tap: TAP', 'tap: TAPS', 7, /the cell "TAPS"/],
  ['top: m5', 'top: v1', 5, /routing layer "v1"/],
  ['tapDistance', 'tapdistance', 16, /no setting "tapdistance"/],
  ['width: 2,', 'width: -2,', 25, /power\.straps\.1\.width/],
  ['version: 1', 'flow: [abacus]', 1, /is a config/],
])('%s as %s is refused at its line', async (good, bad, line, message) => {
  await expect(read(settings.replace(good, bad))).rejects.toMatchObject({
    line,
    message: expect.stringMatching(message),
  });
});

test('damaged files are read, or refused with a place', () =>
  expectMutantsHandled({ 'demo.yaml': settings }, 'demo.yaml', 60, ([path]) => readProcessFile(path)));

const OPEN_PDKS = [
  'techlef/sky130_fd_sc_hd__nom.tlef',
  'lef/sky130_fd_sc_hd.lef',
  'lib/sky130_fd_sc_hd__tt_025C_1v80.lib',
  'gds/sky130_fd_sc_hd.gds',
];
const FLOW_SCRIPTS = [
  'lef/NangateOpenCellLibrary.tech.lef',
  'lef/NangateOpenCellLibrary.macro.mod.lef',
  'lib/NangateOpenCellLibrary_typical.lib',
  'gds/NangateOpenCellLibrary.gds',
];

test.each([
  ['open_pdks', SKY130, OPEN_PDKS.map((path) => `sky130A/libs.ref/sky130_fd_sc_hd/${path}`)],
  ['the flow scripts', NANGATE, FLOW_SCRIPTS.map((path) => `flow/platforms/nangate45/${path}`)],
  ['a flat folder', SKY130, OPEN_PDKS.map((path) => `${path.split('/')[1]}.gz`)],
])('finds the files in %s, and names the one that is missing', async (_, file, paths) => {
  const root = tempFolder(Object.fromEntries(paths.slice(0, -1).map((path) => [path, ''])));
  await expect(locateProcessFiles(file, root)).rejects.toMatchObject({
    message: expect.stringMatching(/needs \w+\.gds, not found under/),
    remedy: expect.stringContaining('OpenROAD-flow-scripts'),
  });
  mkdirSync(dirname(join(root, paths[3])), { recursive: true });
  writeFileSync(join(root, paths[3]), '');
  expect((await locateProcessFiles(file, root)).map((path) => relative(root, path))).toEqual(paths);
});
