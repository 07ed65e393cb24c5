import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainName } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { check, run, withProcessFiles } from 'cellwright';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { openSta } from '../src/opensta.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import { ifFull } from '../support/full.js';
import { program } from '../support/programs.js';

const at = (path: string) => shared('benchmarks', path);
const inProcess = (pdk: string, files: string[]) =>
  withProcessFiles(files, { pdk, pdkRoot: at(`pdk/${pdk}`) });

/** Whether Yosys proves the two netlists equal. Only ports and the registers' states are matched by name. */
async function yosysProves(lib: string, gold: string, gate: string) {
  const folder = tempFolder();
  writeFileSync(join(folder, 'cells.lib'), (await readSource(lib)).bytes);
  const read = (file: string, name: string) => `read_verilog "${file}"\nrename gcd ${name}\n`;
  const script = `read_liberty -ignore_miss_func cells.lib\n${read(gold, 'gold')}${read(gate, 'gate')}flatten gold gate
rename -hide gold/w:* gate/w:* %u w:*.IQ %d\nopt_clean -purge gold gate\nequiv_make gold gate proof\nhierarchy -top proof\nequiv_simple\nequiv_induct\nequiv_status\n`;
  writeFileSync(join(folder, 'proof.ys'), script);
  const log = await program(folder, ['yosys', 'proof.ys']);
  expect(log).toMatch(/Of those cells \d\d+ are proven/);
  return log.includes('Equivalence successfully proven');
}

describe.each([['nangate45', -0.044], ...ifFull(['sky130hd', -0.573])])('gcd on %s', (pdk, peerSlack) => {
  test('is routed with better slack than OpenROAD and the same logic, and a planted swap is caught', async () => {
    const stem = at(`openroad-flow/gcd_${pdk}/gcd_${pdk}`);
    const files = await inProcess(pdk, [`${stem}.v`, `${stem}.sdc`]);
    const lib = files.find((file) => /\.lib/.test(file));
    const out = tempFolder();
    const finish = [
      'pin-access',
      'global-router',
      'detailed-router',
      'antenna-repair',
      'extract',
      'verilog/write',
    ];
    const { metrics } = await run({
      files,
      config: { extends: 'close-timing', finish },
      set: { 'core.utilisation': 0.35 },
      out,
      threads: 1,
    });
    expect(metrics).toMatchObject({ logic: { changed: 0 }, routing: { opens: 0, shorts: 0 } });
    expect(metrics.repair.clock).toBeGreaterThan(0);

    const verilog = join(out, 'netlist.v');
    const sdc = `${readText(`${stem}.sdc`)}\nset_propagated_clock [all_clocks]`;
    const judged = await openSta(
      { libs: [lib], verilog, top: 'gcd', sdc, spef: join(out, 'layout.spef') },
      tempFolder(),
    );
    expect(judged.wns).toBeGreaterThan(peerSlack);
    expect(Math.min(...[...judged.holds.values()].map(({ slack }) => slack))).toBeGreaterThan(0);
    expect(await yosysProves(lib, `${stem}.v`, verilog)).toBe(true);
    expect(await check({ files, placement: join(out, 'routed.def') })).toMatchObject({
      logic: { changed: 0 },
    });

    // Two registers exchange their data.
    const { design } = await run({
      files: await inProcess(pdk, [join(out, 'placement.def')]),
      config: { flow: [], finish: [] },
    });
    const [a, b] = design.cells.names.filter((_, cell) =>
      /dfx|DFF/.test(design.library.masters[design.cells.master[cell]]?.name ?? ''),
    );
    const def = readText(out, 'placement.def').replace(
      new RegExp(`\\( (${a}|${b}) D \\)`, 'g'),
      (_, name) => `( ${name === a ? b : a} D )`,
    );
    const planted = join(tempFolder({ 'planted.def': def }), 'planted.def');
    const { legal, violations } = await check({ files, placement: planted });
    expect([legal, violations]).toMatchObject([false, [{ kind: 'logic-changed', count: 2 }]]);
    const rewritten = tempFolder();
    await run({
      files: await inProcess(pdk, [planted]),
      config: { flow: [], finish: ['verilog/write'] },
      out: rewritten,
    });
    expect(await yosysProves(lib, `${stem}.v`, join(rewritten, 'netlist.v'))).toBe(false);
  });
});

/** Each net's capacitance, in picofarads. */
function capacitances(spef: string) {
  const names = new Map([...spef.matchAll(/^(\*\d+) (\S+)$/gm)].map(([, number, name]) => [number, name]));
  const unit = spef.includes('*C_UNIT 1 FF') ? 1e-3 : 1;
  const nets = [...spef.matchAll(/^\*D_NET (\S+) (\S+)/gm)];
  return new Map(nets.map(([, net, value]) => [plainName(names.get(net) ?? net), unit * Number(value)]));
}

test.each([
  ['gcd_nangate45', 'nangate45', ['nangate45/Nangate45.lef']],
  ['gcd_sky130hs', 'sky130hd', ['sky130hs/sky130hs.tlef', 'sky130hs/sky130_fd_sc_hs_merged.lef']],
])(
  'the extraction of %s agrees with OpenRCX on the nets that it was not fitted to',
  async (name, pdk, lefs) => {
    const described = parse(readText((await inProcess(pdk, []))[0]));
    const { layers } = described.wires;
    const files = [...lefs.map((lef) => at(`pdk/${lef}`)), at(`routed/${name}.def`)];
    const result = await run({
      files,
      config: { setup: [], flow: [], finish: [{ use: 'extract', options: { layers } }] },
    });
    const ours = capacitances(
      Buffer.from(result.files.find((file) => file.name === 'layout.spef').content).toString(),
    );
    const theirs = capacitances(readText(at(`routed/${name}.spef`)));
    const nets = result.design.nets.names.map(plainName).filter((net) => theirs.get(net) > 0);
    const unseen = nets.filter((_, index) => index % 2 === 1);
    const total = (of) => unseen.reduce((sum, net) => sum + of.get(net), 0);
    expect(Math.abs(total(ours) / total(theirs) - 1)).toBeLessThan(0.05);
    const near = unseen.filter((net) => Math.abs(ours.get(net) / theirs.get(net) - 1) <= 0.15);
    expect(near.length / unseen.length).toBeGreaterThan(0.9);
  },
);
