import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { hpwl } from '@cellwright/model';
import { check, compare, loadConfig, run } from 'cellwright';
import { expect, test } from 'vitest';
import { openSources } from '../../packages/cli/src/view/open.js';
import { breaksBetween } from '../src/api/breaks.js';
import { ROOT } from '../src/paths.js';
import { readText, tempFolder } from '../support/folders.js';

const HERE = import.meta.dirname;
const STORED = join(HERE, 'stored/v1');
const json = (...path: string[]) => JSON.parse(readText(...path));

/** The configs name their plugins by a relative path. */
function copy() {
  const top = tempFolder({ 'package.json': '{ "type": "module" }' });
  cpSync(STORED, join(top, 'stored/v1'), { recursive: true });
  cpSync(join(HERE, 'dist'), join(top, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(top, 'node_modules'));
  return join(top, 'stored/v1');
}

test.each(['third-party.yaml', 'third-party-run/config.json'])(
  "a stranger's plugins give the same bytes from %s, over the old checkpoints",
  async (config) => {
    const cwd = copy();
    const { metrics } = await run({
      files: ['chain.widths'],
      config,
      cwd,
      out: 'third-party-run',
      resume: true,
    });
    for (const name of ['places.txt', 'stages.txt'])
      expect(readText(cwd, 'third-party-run', name)).toBe(readText(STORED, 'third-party-run', name));
    const { legal, hpwl, answer } = json(STORED, 'third-party-run/metrics.json');
    expect(metrics).toMatchObject({ legal, hpwl, answer });
  },
);

const withFlow = (flow: string[]) =>
  run({
    files: ['chain.widths'],
    cwd: STORED,
    config: { plugins: ['../../dist/third-party.js'], flow: ['x-floorplanner', ...flow], finish: [] },
  });

test("a stranger's wires are judged, and moving cells voids them", async () => {
  const routed = ['x-placer', 'x-legalizer', 'x-global-router', 'x-channel-router'];
  expect(await withFlow(routed)).toMatchObject({ legal: false, routing: { opens: 9 } });
  expect(await withFlow([...routed, 'x-detailed-placer'])).toMatchObject({ legal: true });
});

test("a stranger's plugin calls a built-in one", async () => {
  expect(await withFlow(['x-wrapper', 'x-legalizer'])).toMatchObject({ legal: true });
});

test("an experiment file runs, on a stranger's executor too", async () => {
  const cwd = copy();
  const own = {
    plugins: ['../../dist/third-party.js'],
    services: { executor: 'x-executor' },
    extends: 'fast',
  };
  for (const [out, experiment] of [
    ['a', 'experiment.yaml'],
    ['b', { designs: ['design/d.aux'], configs: { own }, seeds: 1 }],
  ] as const) {
    const results = await compare({ experiment, cwd, out });
    expect(results.runs.map(({ status }) => status)).toEqual(Array(out === 'a' ? 4 : 1).fill('ok'));
  }
});

test.each(['edited-timing', 'edited-routable'])('%s finds the stages that it names', async (name) => {
  const { plan } = await loadConfig({ config: join(STORED, `${name}.yaml`) });
  const stages = readText(STORED, `${name}.stages`).trim().split(' ');
  // A preset may gain stages. Those that it had keep their names and their order.
  expect(plan.steps.map((step) => step.name).filter((step) => stages.includes(step))).toEqual(stages);
});

test.each([
  ['placed-run', 'design/d.aux', 'placement.pl'],
  ['routed-run', 'chip.yal', 'wires.json'],
])('%s opens whole, is judged as it was, and resumes', async (folder, design, result) => {
  const cwd = copy();
  const stored = json(STORED, folder, 'metrics.json');
  const [source] = await openSources({ files: [join(cwd, folder)] });
  const { stages } = source.summary();
  expect(stages.length).toBeGreaterThan(3);
  for (const [index, stage] of stages.entries()) {
    const { design, state } = source.snapshot(index);
    if (index > 0) expect(hpwl(design, state.placement)).toBe(stage.hpwl);
  }

  const given = { [result === 'wires.json' ? 'wires' : 'placement']: join(folder, result) };
  expect(await check({ files: [design], cwd, ...given })).toMatchObject({
    legal: true,
    hpwl: stored.hpwl,
    ...(stored.routing && {
      routing: { opens: 0, vias: stored.routing.vias, tracks: stored.routing.tracks },
    }),
  });
  const again = await run({
    files: [design],
    cwd,
    config: join(folder, 'config.json'),
    out: folder,
    resume: true,
  });
  expect(again.legal).toBe(true);
});

test('the API check finds what would break a program', () => {
  const released = [
    'p\tf\t(a: Map<A, B>, b?: (x: number, y: number) => void): void',
    'p\tI.m\t?number',
    'p\tg\t1',
  ];
  expect(breaksBetween(released, [...released, 'p\tnew\t2'])).toEqual([]);
  expect(breaksBetween(released, ['p\tf\t(a: Map<A, B>, b: number): void', 'p\tI.m\tnumber'])).toEqual([
    'f of p needs more arguments',
    'I.m of p is no longer optional',
    'g of p is gone',
  ]);
});
