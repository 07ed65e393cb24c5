import { runPlugin, sampleBlocks, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, {
  designs: [
    sampleBlocks({ whitespace: 1.5 }),
    sampleBlocks({ hard: 3, soft: 3, concave: 1, prePlaced: 2, whitespace: 1 }),
    sampleBlocks({ hard: 1, whitespace: 3 }),
    sampleBlocks({ hard: 0, prePlaced: 1 }),
  ],
});

const crowd = sampleBlocks({ hard: 150, soft: 150, prePlaced: 3, whitespace: 0.15 });

it('fits hundreds of blocks into 15% white space, with shorter wires than packing by height', async () => {
  const outcome = await runPlugin(plugin, crowd);
  expect(outcome.legal).toBe(true);
  expect(outcome.history[0].warnings).toEqual([]);
  const cutShort = await runPlugin(plugin, crowd, { timeLimit: 1e-9 });
  expect(cutShort.history[0].warnings).toEqual([expect.stringMatching(/packed by height/)]);
  expect(cutShort.violations.map(({ kind }) => kind)).not.toContain('overlap');
  expect(outcome.hpwl).toBeLessThan(0.8 * cutShort.hpwl);
});

it('says what white space would do where the blocks do not fit', async () => {
  const outcome = await runPlugin(plugin, sampleBlocks({ hard: 30, whitespace: 0 }), {
    options: { rounds: 50 },
  });
  expect(outcome.failure?.code).toBe('outline-not-met');
});
