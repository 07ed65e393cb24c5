import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROUTES, wiringLength } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { shared, tempFolder } from '../support/folders.js';
import { connections } from '../support/netlists.js';
import { readWith, saved } from '../support/readers.js';
import { referee } from '../support/referee.js';

const at = (...paths: string[]) => paths.map((path) => shared('benchmarks', path));
const SKY130 = at('pdk/sky130hd/sky130hd.tlef', 'pdk/sky130hd/sky130_fd_sc_hd_merged.lef');
const floorplanned = (files: string[], out?: string) => run({ files, out, config: { flow: [] }, threads: 1 });

test('a netlist with aliased ports over a template gives a DEF whose PINS and NETS agree', async () => {
  const out = tempFolder();
  const netlist = join(ROOT, 'test/cases/template-alias/alias.v');
  const { design } = await floorplanned([netlist, ...at('tiny-tapeout/tt_block_1x1_pg.def'), ...SKY130], out);
  const text = readFileSync(join(out, 'placement.def'), 'utf8');
  const nets = connections(design);
  expect([text.includes('DESIGN tt_um_alias ;'), nets['uo_out[0]']]).toEqual([
    true,
    'f.Q uo_out[0] uo_out[1]',
  ]);
  const pins = [...text.matchAll(/- (\S+) \+ NET (\S+)/g)];
  expect(pins).toHaveLength(43);
  for (const [, pin, net] of pins) expect(nets[net].split(' ')).toContain(pin);
});

test('ports on sky130 are on met2 and met3', async () => {
  const { design } = await floorplanned([join(ROOT, 'test/cases/sky130-pin-layers/w.v'), ...SKY130]);
  const layers = new Set([...design.ports!.values()].map(({ shapes }) => shapes[0].layer));
  expect([...layers].sort()).toEqual(['met2', 'met3']);
});

test("ASAP7's M2 gets the tracks that its placed designs have", async () => {
  const lefs = at(
    'iccad24-asap7/lef/asap7_tech_1x_201209.lef',
    'iccad24-asap7/lef/asap7sc7p5t_27_R_1x_201211.lef',
  );
  const { design } = await floorplanned([
    ...lefs,
    ...saved({ 'd.v': 'module m; INVx1_ASAP7_75t_R i (); endmodule' }),
  ]);
  const tracks = design.tracks!.filter(({ layers }) => layers[0] === 'M2');
  expect(tracks.map(({ start }) => (start + 2700 - design.rows[0].y) % 270)).toEqual([
    0, 45, 81, 117, 153, 189, 225,
  ]);
});

test('a routed DEF that is written anew from its wires is the same to the referee', async () => {
  const [lef, def] = at('pdk/nangate45/Nangate45.lef', 'routed/gcd_nangate45.def');
  const read = await readWith([lefdef], [lef, def]);
  const routes = ROUTES.of(read.state)!;
  // Written into an empty DEF, nothing keeps its text.
  const { state: empty } = await readWith([lefdef], [lef]);
  const state = { ...read.state, artifacts: { ...read.state.artifacts, lefdef: empty.artifacts.lefdef } };
  const { files } = await read.session.writeBack({ ...read, state });
  const [written] = saved({ 'routed.def': files.find(({ name }) => name === 'routed.def')!.content });
  const verdict = referee('routes', written, '--lef', lef, '--power');
  expect(verdict).toMatchObject({
    legal: true,
    vias: routes.vias.count,
    power_islands: 1,
    ground_islands: 1,
  });
  expect(verdict.wirelength).toBeCloseTo(wiringLength(routes) / 2000, 0);
  expect(verdict).toEqual(referee('routes', def, '--lef', lef, '--power'));
});
