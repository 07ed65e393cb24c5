import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('a shuffled chain comes out straight', async () => {
  const chain = meshDesign(200, 1);
  const { state, history } = await runPlugin(plugin, chain);
  const order = state.artifacts['cell-order'] as Int32Array;
  const { cell } = chain.design.pins;
  for (let pin = 0; pin < cell.length; pin += 2)
    expect(Math.abs(order.indexOf(cell[pin]) - order.indexOf(cell[pin + 1]))).toBe(1);
  expect(history[0].metrics.line.value).toBe(199);
});
