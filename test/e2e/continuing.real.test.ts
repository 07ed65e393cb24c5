import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { movableCells } from '@cellwright/model';
import { check, run, withProcessFiles } from 'cellwright';
import { expect, test } from 'vitest';
import { openSources } from '../../packages/cli/dist/view/open.js';
import { Workbench } from '../../packages/cli/dist/view/workbench.js';
import { judge } from '../../packages/viewer/app/src/edit/verdict.js';
import { multiplier } from '../src/examples/multiplier.js';
import { netlistFiles } from '../src/examples/netlist.js';
import { demoProcess } from '../src/examples/process/index.js';
import { readText, tempFolder } from '../support/folders.js';
import { ifFull } from '../support/full.js';
import { saved } from '../support/readers.js';

const UNEDITED = { cells: [], locks: [], removed: [], added: [] };
const supervision = { signal: new AbortController().signal, onEvent() {}, onOutput() {} };
const counts = ({ violations }) => Object.fromEntries(violations.map(({ kind, count }) => [kind, count]));

/** The server's side of a viewer on a small multiplier, laid out by `preset`. */
async function viewed(preset: string) {
  const [pdk] = saved(demoProcess());
  const files = await withProcessFiles(saved(netlistFiles(multiplier(3).design, 5)), { pdk });
  const out = tempFolder();
  await run({ files, out, config: preset, threads: 1 });
  const bench = new Workbench(await openSources({ files: [out] }), { supervision });
  const lastOf = (index: number) => bench.layout(index, bench.catalog().runs[index].stages.length - 1);
  const continued = async (edits: object, name: string) => {
    const index = await bench.continueWith(0, edits, name);
    while (bench.catalog().runs[index].progress) await bench.changed();
    expect(bench.catalog().runs[index].problem, name).toBeUndefined();
    return lastOf(index);
  };
  return { files, out, bench, layout: lastOf(0), continued };
}

function poseOf({ design, placement }, name: string) {
  const cell = design.cells.names.indexOf(name);
  return { x: placement.x[cell], y: placement.y[cell], orientation: placement.orientation[cell] };
}

test('an edited chip is saved as the page judges it, and is rerouted, filled and signed off again', async () => {
  const { files, out, bench, layout, continued } = await viewed('tapeout');
  const { design } = layout;
  const moving = (cell: number, sites: number) => {
    const pose = poseOf(layout, design.cells.names[cell]);
    return { ...UNEDITED, cells: [{ ...pose, cell, x: pose.x + sites * design.rows[0].siteWidth }] };
  };
  const [a, b, c] = movableCells(design);
  for (const edits of [UNEDITED, moving(a, 1), moving(b, -7), moving(c, 0.5), moving(a, 1000)]) {
    const [placement] = await bench.save(0, edits);
    expect(counts(await check({ files, placement }))).toEqual(counts(judge(layout, edits)));
  }

  // The narrowest cell is locked on top of the widest, which has to give way.
  const byWidth = movableCells(design).sort(
    (one, other) => design.cells.width[one] - design.cells.width[other],
  );
  const [cell, under] = [byWidth[0], byWidth.at(-1)!];
  const edits = {
    ...UNEDITED,
    cells: [{ cell, ...poseOf(layout, design.cells.names[under]) }],
    locks: [cell],
  };
  expect(counts(judge(layout, edits))).toHaveProperty('open');
  const mended = await continued(edits, 'reroute');
  expect(edits.cells[0]).toMatchObject(poseOf(mended, design.cells.names[cell]));
  expect(mended.locks.map((lock) => mended.design.cells.names[lock])).toEqual([design.cells.names[cell]]);
  const folder = join(out, 'continued-reroute');
  const { signOff, routing } = JSON.parse(readText(folder, 'metrics.json'));
  expect(signOff).toEqual(
    JSON.parse(readText(out, 'metrics.json')).signOff.map(({ name, status }) =>
      expect.objectContaining({ name, status }),
    ),
  );
  expect(routing.keptNets).toBeGreaterThan(design.nets.count / 2);
  expect(existsSync(join(folder, 'layout.gds'))).toBe(true);
  expect(await check({ files, placement: join(folder, 'routed.def') })).toMatchObject({ legal: true });
});

test.each([['tapeout', ['tapeout']], ...ifFull(['every preset that is offered', undefined])])(
  'a locked cell stays put under %s',
  async (_, only) => {
    const { bench, layout, continued } = await viewed('fast');
    const cell = movableCells(layout.design)[11];
    const [edits, name] = [{ ...UNEDITED, locks: [cell] }, layout.design.cells.names[cell]];
    const offered = (await bench.offers(0, edits))
      .filter(({ refusal }) => !refusal)
      .map((offer) => offer.name);
    expect(offered).toEqual(expect.arrayContaining(only ?? ['default']));
    for (const preset of only ?? offered)
      expect(poseOf(await continued(edits, preset), name), preset).toEqual(poseOf(layout, name));
  },
);
