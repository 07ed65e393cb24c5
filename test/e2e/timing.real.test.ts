import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { disagreements, openSta, parseSlacks } from '../src/opensta.js';
import { ROOT } from '../src/paths.js';
import { readText, shared, tempFolder } from '../support/folders.js';

const at = (path: string) => shared('benchmarks', path);
const NANGATE = { libs: [at('pdk/nangate45/nangate45_typ.lib')], lefs: [at('pdk/nangate45/Nangate45.lef')] };
const SKY130 = {
  libs: [at('pdk/sky130hd/sky130hd_tt.lib.gz')],
  lefs: [at('pdk/sky130hd/sky130hd.tlef'), at('pdk/sky130hd/sky130_fd_sc_hd_merged.lef')],
};
const nangate = (top: string) => ({
  ...NANGATE,
  top,
  stem: at(`nangate45-unplaced/${top}/${top}`),
  layout: 'def',
});
const DESIGNS = [
  nangate('gcd'),
  nangate('aes_cipher_top'),
  nangate('ibex_core'),
  { ...SKY130, top: 'gcd', stem: at('openroad-flow/gcd_sky130hd/gcd_sky130hd'), layout: 'v' },
];

test.each(DESIGNS)(
  '$top agrees with OpenSTA without wires, and on our SPEF ($layout)',
  async ({ libs, lefs, top, stem, layout }) => {
    const out = tempFolder();
    const result = await run({
      files: [`${stem}.${layout}`, `${stem}.sdc`, ...lefs, ...libs],
      config: {
        flow: [{ use: 'timing-report', as: 'ideal', options: { wires: false } }, 'nesterov', 'abacus'],
        finish: ['timing-report'],
      },
      threads: 1,
    });
    const text = (name: string) =>
      Buffer.from(result.files.find((file) => file.name === name).content).toString();
    const input = { libs, top, verilog: `${stem}.v`, sdc: readText(`${stem}.sdc`) };

    const ideal = await openSta(input, out);
    expect(ideal.endpoints.size).toBeGreaterThan(30);
    expect(disagreements(parseSlacks(text('slacks.csv')), ideal.endpoints)).toEqual([]);
    expect(disagreements(parseSlacks(text('hold-slacks.csv')), ideal.holds)).toEqual([]);

    const spef = join(out, 'placement.spef');
    writeFileSync(spef, text('placement-2.spef'));
    const wired = await openSta({ ...input, spef }, out);
    expect(wired.complaints).toEqual(ideal.complaints);
    expect(wired.latestArrival).toBeGreaterThan(ideal.latestArrival);
    expect(disagreements(parseSlacks(text('slacks-2.csv')), wired.endpoints, 0.005, 0.02)).toEqual([]);
    expect(disagreements(parseSlacks(text('hold-slacks-2.csv')), wired.holds, 0.005, 0.02)).toEqual([]);
  },
);

test("the library's wire-load model gives OpenSTA's worst slack", async () => {
  const [{ libs, stem, top }] = DESIGNS;
  const { metrics } = await run({
    files: [`${stem}.v`, `${stem}.sdc`, ...libs],
    config: 'sta-ideal',
    set: ['sta.wireLoad=true'],
  });
  const theirs = await openSta(
    { libs, top, verilog: `${stem}.v`, sdc: readText(`${stem}.sdc`), keepWireLoad: true },
    tempFolder(),
  );
  expect(Math.abs(metrics.timing.wns - theirs.wns)).toBeLessThan(0.005 * theirs.latestArrival);
});

const GCD = at('routed/gcd_nangate45');
const CORNERS = ['slow', 'fast'].map((name) => at(`pdk/nangate45-corners/nangate45_${name}.lib.gz`));

test.each([
  ['one corner', NANGATE.libs, ''],
  ['two corners, with derates', CORNERS, 'set_timing_derate -early 0.95\nset_timing_derate -late 1.05'],
])("a routed layout agrees with OpenSTA on OpenRCX's SPEF: %s", async (_, libs, more) => {
  const out = tempFolder({
    'gcd.sdc': `create_clock -name c -period 0.485 clk\nset_all_input_output_delays\n${more}\n`,
  });
  const { metrics } = await run({
    files: [`${GCD}.def`, `${GCD}.spef`, join(out, 'gcd.sdc'), ...NANGATE.lefs, ...libs],
    config: { setup: [], flow: ['write-sdc', 'timing-report'], finish: ['verilog/write'] },
    out: join(out, 'run'),
  });
  expect(metrics.timing.skew).toBeGreaterThan(0);
  const input = {
    top: 'gcd',
    verilog: join(out, 'run/netlist.v'),
    sdc: readText(out, 'run/layout.sdc'),
    spef: `${GCD}.spef`,
  };
  const theirs = [];
  for (const lib of libs) theirs.push(await openSta({ ...input, libs: [lib] }, out));
  for (const [file, side] of [
    ['slacks.csv', 'endpoints'],
    ['hold-slacks.csv', 'holds'],
  ]) {
    const worst = new Map(
      theirs.flatMap((result) => [...result[side]]).sort((a, b) => b[1].slack - a[1].slack),
    );
    expect(worst.size).toBeGreaterThan(30);
    expect(disagreements(parseSlacks(readText(out, 'run', file)), worst, 0.002, 0.01)).toEqual([]);
  }
});

test('a latch lends its time to the stage before it, as in OpenSTA', async () => {
  const files = ['latch.v', 'latch.sdc'].map((name) => join(ROOT, 'test/cases/latch', name));
  const { metrics } = await run({ files: [...files, ...SKY130.libs], config: 'sta-ideal' });
  expect(metrics.timing.wns).toBeCloseTo(-0.775, 3);
});
