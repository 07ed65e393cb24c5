import { copyPlacement, SIGN_OFF } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import core from '@cellwright/plugin-core';
import ioPins from '@cellwright/plugin-io-pins';
import nesterov from '@cellwright/plugin-nesterov';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const placed = await through(await readDemo(), core, ioPins, nesterov, abacus);

testPlugin(plugin, { designs: [placed] });

test('a layout that is only placed passes no line', async () => {
  const { state, failure } = await runPlugin(plugin, placed);
  expect(SIGN_OFF.of(state)?.map(({ status }) => status)).toEqual(Array(8).fill('not checked'));
  expect(failure).toBeUndefined();
});

test('an illegal placement fails the rules, routed or not', async () => {
  const placement = copyPlacement(placed.placement);
  placement.x[placed.design.cells.fixed.indexOf(0)] += 1;
  const { state, failure } = await runPlugin(plugin, { ...placed, placement });
  expect(SIGN_OFF.of(state)?.[0]).toMatchObject({ name: 'rules', status: 'failed' });
  expect(failure).toMatchObject({ code: 'sign-off-failed' });
});
