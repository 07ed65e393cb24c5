import { FILLED_ROWS, PROCESS } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import core from '@cellwright/plugin-core';
import fillers from '@cellwright/plugin-fillers';
import ioPins from '@cellwright/plugin-io-pins';
import nesterov from '@cellwright/plugin-nesterov';
import taps from '@cellwright/plugin-taps';
import { testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const placed = await through(await readDemo(), core, taps, ioPins, nesterov, abacus);
const filled = await through(placed, fillers);

testPlugin(plugin, { designs: [filled] });

test('it undoes the filling, and leaves the taps', async () => {
  const emptied = await through(filled, plugin);
  expect([placed, filled, emptied].map(FILLED_ROWS.detect)).toEqual([false, true, false]);
  expect([emptied.design.cells.names, emptied.placement]).toEqual([
    placed.design.cells.names,
    placed.placement,
  ]);
});

test('without a process, the rows are filled again with the masters that were in them', async () => {
  const { [PROCESS.name]: process, ...artifacts } = filled.artifacts;
  const { design } = await through({ ...filled, artifacts }, plugin, fillers);
  const used = new Set(Array.from(design.cells.master, (master) => design.library.masters[master]?.name));
  expect(used).toContain(process.cells.decaps[0]);
});
