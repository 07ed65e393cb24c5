import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { cellwright } from '../support/cli.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import { ifFull } from '../support/full.js';
import { referee } from '../support/referee.js';

const at = (path: string) => shared('benchmarks', path);
const NANGATE = [at('pdk/nangate45/Nangate45.lef')];
const SKY130 = [at('pdk/sky130hd/sky130hd.tlef'), at('pdk/sky130hd/sky130_fd_sc_hd_merged.lef')];
const ISPD = at('ispd18/ispd18_test1/ispd18_test1.input');
const TILE = ['routing-layers.highest=met4'];

async function route(lefs: string[], files: string[], set: string[] = []) {
  const out = tempFolder();
  const result = await run({ files: [...lefs, ...files], config: 'detail-route', set, out });
  const def = join(out, 'routed.def');
  return { result, out, def, routing: JSON.parse(readText(out, 'metrics.json')).routing };
}

const judge = (lefs: string[], def: string) =>
  referee('routes', def, ...lefs.flatMap((lef) => ['--lef', lef]));

// The last two are TritonRoute's wire and vias.
test.each<[string, string[], string, string[], number, number]>([
  ['gcd_nangate45', NANGATE, at('to-route/gcd_nangate45.def'), [], 5688, 2221],
  ['gcd_sky130hd', SKY130, at('to-route/gcd_sky130hd.def'), [], 4495, 1799],
  ['uart_tile', SKY130, at('to-route/uart_tile.def'), TILE, 3944, 2169],
  ['ispd18_test1', [`${ISPD}.lef`], `${ISPD}.def`, [], 86_707, 36_252],
  ...ifFull<[string, string[], string, string[], number, number]>([
    'sbox_tile',
    SKY130,
    at('to-route/sbox_tile.def'),
    TILE,
    35_384,
    11_500,
  ]),
])(
  '%s routes clean, with no more wire and vias than 1.03 of the peer',
  async (_, lefs, input, set, wire, vias) => {
    const { result, def, routing } = await route(lefs, [input], set);
    const verdict = judge(lefs, def);
    expect([result.legal, verdict.faults, verdict.vias]).toEqual([true, {}, routing.vias]);
    expect(verdict.wirelength).toBeCloseTo(routing.wirelength, 0);
    expect(routing.wirelength).toBeLessThan(1.03 * wire);
    expect(routing.vias).toBeLessThan(1.03 * vias);
    expect(readText(def)).not.toMatch(/(ROUTED|NEW) li1 \([^)]*\) \(/);
  },
);

test('guides from a file take the place of the global router', async () => {
  const input = at('to-route/gcd_nangate45.def');
  const own = await route(NANGATE, [input], ['global-router.guides=true']);
  const given = await route(NANGATE, [input, join(own.out, 'route.guide')]);
  expect(given.result.history.filter(({ skipped }) => !skipped).map(({ plugin }) => plugin)).not.toContain(
    'global-router',
  );
  expect(readText(given.def)).toBe(readText(own.def));
});

test("another router's faulty layout is mended, and its sound nets are kept", async () => {
  const { result, def, routing } = await route(NANGATE, [at('routed/faulty_gcd_nangate45.def')]);
  expect([result.legal, judge(NANGATE, def).faults]).toEqual([true, {}]);
  expect(routing.keptNets).toBeGreaterThan(200);
});

test('a tile with too few layers exits 1 with its best attempt, which the referee also rejects', async () => {
  const out = tempFolder();
  const config = join(tempFolder(), 'two-layers.yaml');
  writeFileSync(
    config,
    'extends: detail-route\noptions: { routing-layers: { highest: met2 }, detailed-router: { passes: 1 } }',
  );
  const { status, stderr } = await cellwright([
    'run',
    ...SKY130,
    at('to-route/uart_tile.def'),
    '-c',
    config,
    '--out',
    out,
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/error\[routing-not-closed\][^]*routing-layers\.highest=met5/),
  ]);
  expect(readText(out, 'report.html')).toContain('Routing violations');
  expect(judge(SKY130, join(out, 'routed.def')).legal).toBe(false);
});

test.each([
  ['global-router', ['routing-layers', 'pin-access', 'global-router'], TILE],
  ['maze-router', ['maze-router'], ['maze-router.highestLayer=met4']],
])(
  '%s overflows on a tile that is packed too tightly to route, and hardly on one that routes',
  async (_, stages, set) => {
    const overflow = async (placer: string[]) => {
      const config = { flow: [...placer, ...stages], finish: [] };
      const { metrics } = await run({ files: [...SKY130, at('to-route/sbox_tile.def')], config, set });
      return (metrics.routing as { overflow: number }).overflow;
    };
    expect(await overflow([])).toBeLessThan(5);
    expect(await overflow(['nesterov', 'abacus', 'flip', 'cold-annealing'])).toBeGreaterThan(10);
  },
);
