import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProcessFile } from '@cellwright/process';
import { withProcessFiles } from 'cellwright';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { cellwright } from '../support/cli.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import { ifFull } from '../support/full.js';
import { program } from '../support/programs.js';
import { referee } from '../support/referee.js';

const tile = (top: string) =>
  [`${top}.v`, 'tt.sdc', 'tt_block_1x1_pg.def'].map((name) => shared('benchmarks/tiny-tapeout', name));

/** The layers of a process, in the form that KLayout's DEF reader takes. */
async function layerMap(settings: string) {
  const { gds } = (await readProcessFile(settings)).process;
  const lines = Object.entries(gds?.layers ?? {}).flatMap(([name, { drawing, pin }]) => [
    `${name} NET,SPNET,PIN,VIA ${drawing.join(' ')}`,
    ...(pin ? [`${name} PIN ${pin.join(' ')}`] : []),
  ]);
  return [...lines, `DIEAREA ALL ${gds?.boundary?.join(' ')}`, ''].join('\n');
}

test.each([
  ['tt_um_uart', 'sky130hd', tile('tt_um_uart')],
  ['gcd', 'nangate45', [shared('benchmarks/openroad-flow/gcd_nangate45/gcd_nangate45.v')]],
  ...ifFull<[string, string, string[]]>(['tt_um_sbox', 'sky130hd', tile('tt_um_sbox')]),
])('%s on %s passes the referee, and KLayout builds the same GDSII from its DEF', async (top, pdk, files) => {
  const cwd = tempFolder();
  const pdkRoot = shared('benchmarks/pdk', pdk);
  const { status, stdout, stderr } = await cellwright(
    ['run', ...files, '-c', 'tapeout', '--pdk', pdk, '--pdk-root', pdkRoot],
    { cwd },
  );
  expect(status, stdout + stderr).toBe(0);
  const { signOff, routing } = JSON.parse(readText(cwd, 'out/metrics.json'));
  const unchecked = signOff.filter((check) => check.status !== 'passed').map(({ name }) => name);
  expect(unchecked).toEqual(pdk === 'sky130hd' ? [] : ['antennas', 'setup', 'hold', 'limits']);

  const [settings, ...own] = await withProcessFiles([], { pdk, pdkRoot });
  const lefs = own.filter((file) => file.endsWith('lef'));
  const flags = lefs.flatMap((file) => ['--lef', file]);
  const def = join(cwd, 'out/routed.def');
  expect(referee('routes', def, '--power', ...flags)).toMatchObject({
    faults: {},
    legal: true,
    vias: routing.vias,
  });
  expect(
    referee('def', files.find((file) => file.endsWith('.def')) ?? def, def, ...flags).faults,
  ).not.toHaveProperty('port_moved');
  expect(referee('def', def, def, ...flags).legal).toBe(true);

  writeFileSync(join(cwd, 'layers.map'), await layerMap(settings));
  const job = {
    top,
    def,
    lefs,
    gds: join(cwd, 'out/layout.gds'),
    cells: own.at(-1),
    map: join(cwd, 'layers.map'),
  };
  writeFileSync(join(cwd, 'request.json'), JSON.stringify(job));
  const printed = await program(cwd, [
    'klayout',
    '-b',
    '-r',
    join(ROOT, 'test/support/stream-def.py'),
    '-rd',
    'request=request.json',
  ]);
  const layers = Object.entries<{ area: number; difference: number }>(
    JSON.parse(printed.trim().split('\n').at(-1)!),
  );
  expect(layers.filter(([, { difference }]) => difference > 0)).toEqual([]);
  expect(layers.filter(([, { area }]) => area > 0).length).toBeGreaterThan(12);
});

test('a block that the flow made becomes a macro of another, on one power grid', async () => {
  const cwd = tempFolder({
    'top.v': `module top (input clk, rst_n, input [7:0] a, b, output reg [7:0] y);
      wire [7:0] u, v, w;
      tt_um_uart uart (.clk(clk), .rst_n(rst_n), .ena(1'b1), .ui_in(a + b), .uio_in(b), .uo_out(u), .uio_out(v), .uio_oe(w));
      always @(posedge clk) y <= (u ^ v) & w;
    endmodule\n`,
  });
  const pdkRoot = shared('benchmarks/pdk/sky130hd');
  const tapeOut = async (...words: string[]) => {
    const flags = ['-c', 'tapeout', '--pdk', 'sky130hd', '--pdk-root', pdkRoot];
    const { status, stdout, stderr } = await cellwright(['run', ...words, ...flags], { cwd });
    expect(status, stdout + stderr).toBe(0);
    expect(stderr).not.toContain('Nothing has measured');
  };
  await tapeOut(...tile('tt_um_uart'), '--out', 'block');
  await tapeOut('top.v', 'block/layout.lef', 'block/layout.gds');
  const lefs = (await withProcessFiles([], { pdk: 'sky130hd', pdkRoot })).filter((file) =>
    file.endsWith('lef'),
  );
  const flags = [...lefs, join(cwd, 'block/layout.lef')].flatMap((file) => ['--lef', file]);
  expect(referee('routes', join(cwd, 'out/routed.def'), '--power', ...flags)).toMatchObject({
    legal: true,
    power_islands: 1,
    ground_islands: 1,
  });
});
