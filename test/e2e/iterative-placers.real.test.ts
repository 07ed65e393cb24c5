import { join } from 'node:path';
import { run } from 'cellwright';
import { describe, expect, test } from 'vitest';
import { score, UEDA_METHODS, UEDA_START, withEffort } from '../src/bench/contenders.js';
import { cellwright } from '../support/cli.js';
import { shared, tempFolder } from '../support/folders.js';
import { referee } from '../support/referee.js';

const PRIMARY1 = shared('benchmarks/mcnc-place/primary1/primary1.nf.WS02.aux');
const BEST_PEER = 1_016_369;

describe.each(['annealing', 'lookahead', 'quenching'])('%s', (config) => {
  test('places primary1 legally, within 1.1 times the best peer', async () => {
    const out = tempFolder();
    await run({ files: [PRIMARY1], config, out, threads: 1 });
    const verdict = referee('place', PRIMARY1, join(out, 'placement.pl'));
    expect(verdict).toMatchObject({ legal: true });
    expect(verdict.hpwl / BEST_PEER).toBeLessThan(1.1);
  });

  test('places the Nangate45 gcd legally', async () => {
    const files = ['nangate45-unplaced/gcd/gcd.def', 'pdk/nangate45/Nangate45.lef'].map((path) =>
      shared('benchmarks', path),
    );
    expect((await run({ files, config, threads: 1 })).legal).toBe(true);
  });
});

test('at equal work, lookahead ends below interchange on the force-balance cost', async () => {
  const [interchange, lookahead] = await Promise.all(
    ['interchange', 'lookahead'].map((method) =>
      score(PRIMARY1, [UEDA_START, withEffort(UEDA_METHODS[method], 1000)]),
    ),
  );
  expect(lookahead.work / interchange.work).toBeCloseTo(1, 2);
  expect(lookahead.cost / interchange.cost).toBeLessThan(0.77);
});

test("on data30, SCS is within 5% of the thesis's annealing with ten times its work", async () => {
  const cwd = tempFolder();
  const { stdout } = await cellwright(['generate', 'data30', '--out', '.', '--json'], { cwd });
  const { design, cells, nets } = JSON.parse(stdout);
  expect([cells, nets]).toEqual([900, 500]);
  const scs = await score(join(cwd, design), [{ use: 'quenching', options: { loops: 1 } }]);
  const effort = (10 * scs.work) / cells;
  const annealing = await score(join(cwd, design), [
    { use: 'annealing', options: { range: 'whole', effort } },
  ]);
  expect(scs.cost / annealing.cost).toBeLessThan(1.05);
});
