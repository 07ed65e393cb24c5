import { netDegree, NetUse, pinName, PROPAGATED_CLOCKS } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import {
  placedCircuit,
  repaired,
  SIZED_FILES,
  sizedNetlist,
  times,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import clockTree from '../src/index.js';

const registers = (stem: string, count: number, clock: string) =>
  times(count, (at) => `DFF_1 ${stem}${at} ${stem}q${at} d ${clock}`);
const CLOCK = 'create_clock -name ck -period 2 [get_ports ck]\n';
const plain = await placedCircuit(sizedNetlist('ck d', '', registers('r', 200, 'ck')), CLOCK, 80);

function latencies({ design, timer }, pattern: RegExp) {
  const found = timer
    .clockSinks()
    .filter(({ pin }) => pattern.test(pinName(design, pin)))
    .map(({ latency }) => latency);
  return { count: found.length, spread: Math.max(...found) - Math.min(...found) };
}

testPlugin(clockTree, {
  ...WITH_TIMER,
  designs: [await placedCircuit(sizedNetlist('ck d', '', registers('r', 20, 'ck')), CLOCK)],
});

it('reaches every register within the limits, on nets marked as clocks, with less skew than a buffer takes', async () => {
  const result = await repaired(clockTree, plain, { maxFanout: 12 });
  const { design, timer } = result;
  const clocks = [...design.nets.names.keys()].filter((net) => design.nets.use[net] === NetUse.Clock);
  expect(clocks).toHaveLength(result.added('clock').length + 1);
  expect(Math.max(...clocks.map((net) => netDegree(design, net)))).toBeLessThanOrEqual(13);
  expect(timer.limitViolations().filter(({ pin }) => clocks.includes(design.pins.net[pin]))).toEqual([]);
  expect(latencies(result, /^r/).count).toBe(200);
  expect(timer.skew()).toBeLessThan(0.04);
  expect(PROPAGATED_CLOCKS.of(result)).toBe(true);
});

it("keeps the SDC's limit on capacitance", async () => {
  const source = sizedNetlist('ck d', '', registers('r', 60, 'ck'));
  const limited = await placedCircuit(source, `${CLOCK}set_max_capacitance 0.03 [current_design]\n`);
  const { design, timer } = await repaired(clockTree, limited);
  const onClock = ({ pin }) => design.nets.use[design.pins.net[pin]] === NetUse.Clock;
  expect(timer.limitViolations().filter(onClock)).toEqual([]);
});

it('balances through gates, inverters and a divider, and keeps two clocks apart', async () => {
  const gates = [
    ...registers('a', 100, 'ck'),
    ...['AND_1 gate gated ck d', ...registers('b', 60, 'gated')],
    ...['INV_1 inverter inverse ck', ...registers('c', 3, 'inverse')],
    ...['DFF_1 divider half back ck', 'INV_1 toggle back half', ...registers('e', 30, 'half')],
    ...registers('f', 50, 'other'),
  ];
  const clocks = `${CLOCK}create_clock -name other -period 3 [get_ports other]
create_generated_clock -name half -source [get_ports ck] -divide_by 2 [get_pins divider/Y]\n`;
  const result = await repaired(
    clockTree,
    await placedCircuit(sizedNetlist('ck other d', '', gates), clocks, 80),
  );
  expect(latencies(result, /^[abce]\d/).count).toBe(193);
  expect(latencies(result, /^[abce]\d/).spread).toBeLessThan(0.06);
  expect(latencies(result, /^f\d/).spread).toBeLessThan(0.04);
});

it("reaches a macro's clock pin", async () => {
  const lef = SIZED_FILES['cells.lef'].replace(
    /(MACRO DFFN_1\s+CLASS) CORE ; SIZE \S+ BY 2/,
    '$1 BLOCK ; SIZE 20 BY 20',
  );
  const source = sizedNetlist('ck d', '', ['DFFN_1 ram out d ck', ...registers('r', 60, 'ck')]);
  const result = await repaired(clockTree, await placedCircuit(source, CLOCK, 80, { 'cells.lef': lef }));
  expect(latencies(result, /^r/)).toMatchObject({ count: 61, spread: expect.closeTo(0, 1) });
});

it('replaces an earlier tree instead of adding to it, and reuses none of its names', async () => {
  const first = await repaired(clockTree, plain);
  const second = (await repaired(clockTree, first)).added('clock');
  expect(second.length).toBeLessThanOrEqual(first.added('clock').length + 2);
  expect(second.filter((name) => first.added('clock').includes(name))).toEqual([]);
});

it('warns when there is no clock, and refuses when there is no buffer', async () => {
  const unclocked = await placedCircuit(
    sizedNetlist('ck d', '', registers('r', 3, 'ck')),
    'create_clock -name v -period 1\n',
  );
  expect((await repaired(clockTree, unclocked)).record.warnings.join()).toMatch(/no tree to build/);
  await expect(repaired(clockTree, plain, { dontUse: ['BUF*', 'DLY*'] })).rejects.toMatchObject({
    code: 'no-buffer',
  });
  await expect(repaired(clockTree, plain, { buffers: ['INV_1'] })).rejects.toMatchObject({
    code: 'unknown-master',
  });
});
