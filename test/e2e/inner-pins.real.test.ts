import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { shared } from '../support/folders.js';
import { ifFull } from '../support/full.js';

const ISPD = 'ispd18/ispd18_test1/ispd18_test1.input';

test.each([['mcnc-yal/industry1/industry1.yal'], ...ifFull([`${ISPD}.lef`, `${ISPD}.def`])])(
  'standard-cell reaches every pin of %s',
  async (...names) => {
    const files = names.map((name) => shared('benchmarks', name));
    const set = ['channel-router.effort=0', 'channel-reroute.passes=1'];
    const config = { extends: 'standard-cell', remove: ['cif', 'gdsii', 'report'] };
    const { metrics } = await run({ files, config, set, threads: 1 });
    expect(metrics).toMatchObject({ legal: true, routing: { opens: 0, shorts: 0, spacing: 0 } });
  },
);

test('g2, which has blocks among its cells, is placed', async () => {
  expect((await run({ files: [shared('benchmarks/mcnc-yal/g2/g2.yal')], threads: 1 })).legal).toBe(true);
});
