import nesterov from '@cellwright/plugin-nesterov';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from './smooth-wirelength.js';

testPlugin(plugin);

test('the placer spreads the cells with it, to wires about as short as without', async () => {
  const input = sampleDesign({ cells: 200 });
  const usual = await runPlugin(nesterov, input);
  const own = await runPlugin(nesterov, input, { services: [plugin] });
  expect(own.history[0].metrics.overflow.value).toBeLessThan(0.15);
  expect(own.hpwl).not.toBe(usual.hpwl);
  expect(own.hpwl).toBeLessThan(1.25 * usual.hpwl);
});
