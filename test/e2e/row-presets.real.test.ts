import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellwright } from '../support/cli.js';
import { shared, tempFolder } from '../support/folders.js';
import { FULL } from '../support/full.js';
import { referee } from '../support/referee.js';

async function run(...args: string[]) {
  const cwd = tempFolder();
  const { status, stdout, stderr } = await cellwright(['run', ...args, '--threads', '1', '--json'], { cwd });
  expect(status, stderr).toBe(0);
  const { stages }: { stages: { name: string; metrics: Record<string, { value: number }> }[] } =
    JSON.parse(stdout);
  const metric = (stage: string, name: string) =>
    stages.find((record) => record.name === stage)!.metrics[name].value;
  return { out: join(cwd, 'out'), metric };
}

test.runIf(FULL)('procedures A to E end legal on primary1, and E has far shorter trunks than A', async () => {
  const design = shared('benchmarks/mcnc-place/primary1/primary1.nf.WS02.aux');
  const trunks = [];
  for (const procedure of 'abcde') {
    const { out, metric } = await run(design, '-c', `trunk-${procedure}`);
    expect(referee('place', design, join(out, 'placement.pl'))).toMatchObject({ legal: true });
    trunks.push(metric('wirelength', 'trunk'));
  }
  expect(trunks[4] / trunks[0]).toBeLessThan(0.8);
});

test.each(['ilp-rows', 'trunk-d', 'trunk-e'])('%s ends legal on gcd', async (preset) => {
  const lef = shared('benchmarks/pdk/nangate45/Nangate45.lef');
  const def = shared('benchmarks/nangate45-unplaced/gcd/gcd.def');
  const { out } = await run(lef, def, '-c', preset);
  expect(referee('def', def, join(out, 'placement.def'), '--lef', lef)).toMatchObject({ legal: true });
});

test('the ILP and the dynamic program prove the same order of primary1 in five rows', async () => {
  const design = [
    shared('benchmarks/mcnc-yal/primary1/primary1.yal'),
    '-c',
    'ilp-rows',
    '--set',
    'yal.rows=5',
  ];
  const results = [];
  for (const method of ['ilp', 'dp']) {
    const { metric } = await run(...design, '--set', `ilp-row-order.method=${method}`);
    results.push([metric('ilp-row-order', 'feedthroughs'), metric('ilp-row-order', 'gap')]);
  }
  expect(results[0]).toEqual([results[1][0], 0]);
});

test("han-lacad completes primary1 on the gate array of the netlist's header", async () => {
  const array = ['rows=26', 'slots=300', 'slotWidth=20', 'tracks=13', 'pads=21'];
  const flags = array.flatMap((option) => ['--set', `gate-array.${option}`]);
  const { metric } = await run(
    shared('benchmarks/mcnc-yal/primary1/primary1.yal'),
    '-c',
    'han-lacad',
    ...flags,
  );
  expect(['opens', 'shorts'].map((fault) => metric('channel-router', `routing.${fault}`))).toEqual([0, 0]);
});
