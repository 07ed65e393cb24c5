import { PROCESS } from '@cellwright/model';
import { ROUTING_LAYERS } from '@cellwright/routing';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { madeUpChip } from '../../../../test/support/made-up-chip.js';
import plugin from '../src/index.js';

const chip = madeUpChip();
testPlugin(plugin, { designs: [chip] });

const limits = async (options: Record<string, string>, artifacts = {}) =>
  ROUTING_LAYERS.of((await runPlugin(plugin, { ...chip, artifacts }, { options })).state);

test("wires keep off the cells' own layer, unless only two layers are left or it is asked for", async () => {
  expect(await limits({})).toEqual({ lowest: 'm2', highest: 'm4' });
  expect(await limits({ highest: 'm2' })).toEqual({ lowest: 'm1', highest: 'm2' });
  expect(await limits({ lowest: 'm1' })).toEqual({ lowest: 'm1', highest: 'm4' });
});

test('an option wins over the process', async () => {
  const process = { [PROCESS.name]: { name: 'made-up', routing: { bottom: 'm1', top: 'm3' } } };
  expect(await limits({ lowest: 'm2' }, process)).toEqual({ lowest: 'm2', highest: 'm3' });
});

test.each([
  [{ highest: 'm9' }, 'unknown-layer'],
  [{ lowest: 'm3', highest: 'm3' }, 'too-few-layers'],
  [{ lowest: 'm4', highest: 'm2' }, 'too-few-layers'],
])('%o is refused', async (options, code) => {
  const outcome = await runPlugin(plugin, chip, { options }).catch((failure) => ({ failure }));
  expect(outcome.failure).toMatchObject({ code, remedy: expect.stringContaining('m1, m2, m3, m4') });
});
