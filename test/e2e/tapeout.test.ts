import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { definePlugin } from '@cellwright/kernel';
import { ROUTES, WiringBuilder } from '@cellwright/model';
import type { Wiring } from '@cellwright/model';
import { check, run, withProcessFiles } from 'cellwright';
import type { Config } from 'cellwright';
import { expect, test } from 'vitest';
import { multiplier } from '../src/examples/multiplier.js';
import { netlistFiles } from '../src/examples/netlist.js';
import { demoProcess } from '../src/examples/process/index.js';
import { cellwright, expectError } from '../support/cli.js';
import { readText, tempFolder } from '../support/folders.js';
import { saved } from '../support/readers.js';

const [pdk] = saved(demoProcess());
const inputs = (period: number) => saved(netlistFiles(multiplier(4).design, period));
const statuses = ({ signOff }) => Object.fromEntries(signOff.map(({ name, status }) => [name, status]));
const tapeOut = async (files: string[], config: Config = {}) =>
  run({
    files: await withProcessFiles(files, { pdk }),
    config: { extends: 'tapeout', remove: ['report'], ...config },
    threads: 1,
  });

test('one command takes a netlist to a GDSII that signs off, and check agrees with it', async () => {
  const cwd = tempFolder();
  const files = inputs(4);
  const { status, stdout, stderr } = await cellwright(
    ['run', ...files, '-c', 'tapeout', '--pdk', pdk, '--threads', '1'],
    { cwd },
  );
  expect(status, stdout + stderr).toBe(0);
  for (const name of ['rules', 'connectivity', 'power', 'antennas', 'setup', 'hold', 'limits', 'logic'])
    expect(stdout).toMatch(new RegExp(`${name} +passed`));
  for (const name of ['routed.def', 'layout.gds', 'layout.lef', 'layout.spef', 'layout.sdc', 'netlist.v'])
    expect(existsSync(join(cwd, 'out', name)), name).toBe(true);
  expect(readText(cwd, 'out/netlist.powered.v')).toContain('.VDD(VDD)');
  const { routing, hpwl } = JSON.parse(readText(cwd, 'out/metrics.json'));
  const judged = await check({
    files: await withProcessFiles(files, { pdk }),
    placement: join(cwd, 'out/routed.def'),
  });
  expect(judged).toMatchObject({ legal: true, hpwl, routing: { violations: 0, vias: routing.vias } });
});

test('a clock that is too fast fails the run, with the files made', async () => {
  const { metrics, files } = await tapeOut(inputs(1), { remove: ['report', 'repair-setup'] });
  expect(metrics.failure).toMatchObject({ code: 'sign-off-failed', exitCode: 1 });
  expect(statuses(metrics)).toMatchObject({ setup: 'failed', rules: 'passed' });
  expect(files.map(({ name }) => name)).toContain('layout.gds');
});

test("a paper's placer takes the place of ours, routing is tried again, and what has no SDC is not checked", async () => {
  const loseANet = definePlugin({
    id: 'lose-a-net',
    kind: 'editor',
    summary: 'Stands for a router that does not close.',
    requires: [ROUTES],
    provides: [ROUTES],
    run: ({ state }) => ({
      artifacts: ROUTES.holding(
        new WiringBuilder().addWiring(ROUTES.of(state) as Wiring, (net) => (net === 0 ? -1 : net)).build(),
      ),
    }),
  });
  const { metrics } = await tapeOut(inputs(4).slice(0, 1), {
    extends: ['tapeout', 'min-cut'],
    plugins: [loseANet],
    insert: [{ after: 'route', use: 'lose-a-net' }],
  });
  const stages = metrics.stages.map(({ name }) => name);
  expect(stages).toEqual(expect.arrayContaining(['min-cut', 'relieve-1', 'route-1']));
  expect(stages).not.toContain('relieve-2');
  expect(metrics.legal).toBe(true);
  expect(statuses(metrics)).toMatchObject({
    connectivity: 'passed',
    setup: 'not checked',
    hold: 'not checked',
  });
});

test('what the routed wires bring over a limit is repaired, and only those nets are routed again', async () => {
  const design = netlistFiles(multiplier(4).design, 20);
  const sdc = Object.keys(design).find((name) => name.endsWith('.sdc')) as string;
  design[sdc] += 'set_max_transition 0.2 -data_path [get_clocks clk]\n';
  // Four times what the repairs before routing expect.
  const layers = { m2: { capacitance: 0.6 }, m3: { capacitance: 0.6 } };
  const { metrics } = await tapeOut(saved(design), { options: { extract: { layers } } });
  const metric = (stage: string, name: string) =>
    metrics.stages.find((one) => one.name === stage)?.metrics[name].value;
  expect(metric('timing-report/check', 'timing.limits')).toBeGreaterThan(0);
  expect(metric('mend-route-1', 'routing.keptNets')).toBeGreaterThan(0);
  expect(new Set(Object.values(statuses(metrics)))).toEqual(new Set(['passed']));
});

test('a process that has rules for vias and no via signs off, and its DEF defines those that it uses', async () => {
  const files = demoProcess();
  const rule = (level: number) => `VIARULE rule${level} GENERATE DEFAULT
    LAYER m${level} ; ENCLOSURE 0.02 0.05 ;
    LAYER m${level + 1} ; ENCLOSURE 0.05 0.02 ;
    LAYER v${level} ; RECT -0.08 -0.08 0.08 0.08 ; SPACING 0.4 BY 0.4 ;
  END rule${level}\n`;
  files['demo.tlef'] = String(files['demo.tlef']).replace(/VIA via(\d)[^]*?END via\d\n/g, (_, level) =>
    rule(Number(level)),
  );
  const given = await withProcessFiles(inputs(4), { pdk: saved(files)[0] });
  const out = tempFolder();
  const { metrics } = await run({
    files: given,
    config: { extends: 'tapeout', remove: ['report'] },
    out,
    threads: 1,
  });
  expect(new Set(Object.values(statuses(metrics)))).toEqual(new Set(['passed']));
  expect(readText(out, 'routed.def')).toMatch(/^VIAS[^]*- rule2_1x1[^]*END VIAS/m);
  expect(await check({ files: given, placement: join(out, 'routed.def') })).toMatchObject({ legal: true });
});

test('a process that is unknown, or that lacks its files, gets one error', async () => {
  const [verilog] = inputs(4);
  expectError(await cellwright(['run', verilog, '--pdk', 'sky130']), 2, /no process "sky130"[^]*sky130hd/);
  const env = { PDK_ROOT: dirname(verilog) };
  expectError(
    await cellwright(['run', verilog, '--pdk', 'nangate45'], { env }),
    2,
    /tech\.lef.*not found under[^]*flow-scripts/,
  );
});
