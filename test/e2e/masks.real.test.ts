import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { centreOf, drawMasks, pinShapes } from '@cellwright/model';
import cif from '@cellwright/plugin-cif';
import gdsii from '@cellwright/plugin-gdsii';
import { routedSample, runPlugin } from '@cellwright/testkit';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { shared, tempFolder } from '../support/folders.js';
import { klayout } from '../support/klayout.js';

/** The merged polygons of each layer, whatever it is called. */
const digests = ({ layers }) =>
  Object.values<{ digest: string }>(layers)
    .map(({ digest }) => digest)
    .sort();

/** The nets whose pins KLayout finds on several conductors, on one with another net, or under another name. */
async function faultyNets(out: string, design, state) {
  const { layers } = drawMasks(design, state);
  const stack = layers.filter((name) => /^(metal|via)\d+$/i.test(name));
  const terminals = [...design.pins.net.keys()].flatMap((pin) =>
    pinShapes(design, state.placement, pin).map((shape) => ({ net: design.pins.net[pin], shape })),
  );
  const probes = terminals.map(({ shape }) => [
    stack.indexOf(shape.layer),
    ...Object.values(centreOf(shape)).map((at) => at / design.units.scale),
  ]);
  const found = await klayout(
    {
      path: join(out, 'layout.cif'),
      stack: stack.map((name) => name.toUpperCase().replace('METAL', 'M')),
      probes,
    },
    { path: join(out, 'layout.gds'), stack: stack.map((name) => `${layers.indexOf(name) + 1}/0`), probes },
  );
  expect(digests(found[0])).toEqual(digests(found[1]));
  const faulty = new Set<string>();
  for (const { nets } of found) {
    const [conductorOf, netOf] = [new Map(), new Map()];
    terminals.forEach(({ net }, at) => {
      const [name, { id, labels }] = [design.nets.names[net], nets[at]];
      if (!conductorOf.has(net)) conductorOf.set(net, id);
      if (!netOf.has(id)) netOf.set(id, net);
      if (conductorOf.get(net) !== id || netOf.get(id) !== net || !labels.includes(name)) faulty.add(name);
    });
    expect(conductorOf.size).toBe(design.nets.count);
  }
  return [...faulty];
}

test('KLayout finds the nets of a layout routed by hand, and an open and a short that are put in', async () => {
  const { design, placement, wires } = routedSample();
  const faultsWith = async (change) => {
    const [out, state] = [tempFolder(), { placement, artifacts: { wires: { ...wires, ...change } } }];
    for (const writer of [cif[0], gdsii]) {
      const [file] = (await runPlugin(writer, { design, ...state })).files;
      writeFileSync(join(out, file.name), file.content);
    }
    return faultyNets(out, design, state);
  };
  expect(await faultsWith({})).toEqual([]);
  const short = { net: 1, layer: 0, x0: 25, y0: 100, x1: 25, y1: 110 };
  const broken = { vias: wires.vias.slice(0, -1), segments: [...wires.segments, short] };
  expect(await faultsWith(broken)).toEqual(['middle', 'out']);
});

const yal = (name: string) => [shared('benchmarks/mcnc-yal', name, `${name}.yal`)];
const NANGATE = shared('benchmarks/pdk/nangate45/Nangate45.lef');

test.each([
  ['fract on three layers', 'standard-cell', yal('fract'), { 'channel-router.layers': 3 }],
  ['fract', 'gate-array', yal('fract'), {}],
  ['gcd', 'standard-cell', [NANGATE, shared('benchmarks/nangate45-unplaced/gcd/gcd.v')], {}],
])('KLayout finds the nets of %s in both files of %s', async (_, config, files, set) => {
  const out = tempFolder();
  const { design, state, legal } = await run({ files, config, set, out, threads: 1 });
  expect(await faultyNets(out, design, state)).toEqual([]);
  expect(legal).toBe(true);
});

test('KLayout sees the same in a CIF of every kind of shape and in the two files made from it', async () => {
  const [path, out] = [join(ROOT, 'plugins/formats/cif/test/sampler.cif'), tempFolder()];
  await run({ files: [path], out });
  const [given, ...written] = await klayout(
    ...[path, join(out, 'layout.cif'), join(out, 'layout.gds')].map((one) => ({ path: one })),
  );
  const measures = ({ layers }) =>
    Object.values<{ area: number; box: string }>(layers).sort((a, b) => a.area - b.area);
  for (const layout of written) {
    expect(layout).toMatchObject({ top: 'chip', calls: given.calls });
    measures(layout).forEach(({ area, box }, at) => {
      expect(box).toBe(measures(given)[at].box);
      expect(area / measures(given)[at].area).toBeCloseTo(1, 4);
    });
    expect(measures(layout)).toHaveLength(3);
  }
});

test("the cells of a LEF library have their pins where KLayout's own LEF and DEF reader puts them", async () => {
  const out = tempFolder();
  const config = { extends: 'legalize', finish: ['cif', 'gdsii'] };
  await run({ files: [NANGATE, shared('benchmarks/openroad-dpl/gcd/gcd_replace.def')], config, out });
  copyFileSync(NANGATE, join(out, 'cells.lef'));
  const [def, ours, stream] = await klayout(
    ...['placement.def', 'layout.cif', 'layout.gds'].map((name) => ({ path: join(out, name) })),
  );
  expect(digests(ours)).toEqual(digests(stream));
  expect(ours.layers.M1).toEqual(def.layers['metal1.PIN']);
});
