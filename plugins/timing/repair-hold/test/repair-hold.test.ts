import { testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import {
  clockOf,
  placedCircuit,
  randomCircuit,
  repaired,
  sizedNetlist,
  timerOf,
  times,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import repairHold from '../src/index.js';

const uncertain = (period: number, hold: number) =>
  `${clockOf(period)}set_clock_uncertainty -hold ${hold} [get_clocks ck]\n`;
const input = await placedCircuit(randomCircuit(1, 30), uncertain(5, 0.4), 40);

testPlugin(repairHold, { ...WITH_TIMER, designs: [input] });

it('mends every hold violation and breaks no setup check', async () => {
  expect((await timerOf(input)).summary('hold').violating).toBeGreaterThan(5);
  const { timer } = await repaired(repairHold, input, { maxGrowth: 2 });
  expect([timer.summary('hold').violating, timer.summary('setup').violating]).toEqual([0, 0]);
});

it('shares a buffer among the paths that start together', async () => {
  const gates = ['DFF_2 r q q ck', 'INV_1 g n q', ...times(6, (at) => `DFF_1 s${at} q${at} n ck`)];
  const shared = await placedCircuit(
    sizedNetlist('ck', '', gates),
    `create_clock -period 5 [get_ports ck]\nset_clock_uncertainty -hold 0.2 [all_clocks]\n`,
    20,
  );
  const { timer, added } = await repaired(repairHold, shared);
  expect(timer.summary('hold').violating).toBe(0);
  expect(added('hold').length).toBeLessThanOrEqual(3);
});

it('delays the short way into a gate and not the long one', async () => {
  const gates = [
    'DFF_1 r q m ck',
    'BUF_1 b0 n0 q',
    ...times(5, (at) => `DLY_1 b${at + 1} n${at + 1} n${at}`),
    'NAND_1 g m n5 q',
  ];
  const circuit = (period: number) =>
    placedCircuit(
      sizedNetlist('ck', '', gates),
      `create_clock -period ${period} [get_ports ck]\nset_clock_uncertainty -hold 0.25 [all_clocks]\n`,
      12,
    );
  const needed = 5 - (await timerOf(await circuit(5))).summary('setup').wns;
  const { timer } = await repaired(repairHold, await circuit(needed + 0.02), { maxGrowth: 2 });
  expect([timer.summary('hold').violating, timer.summary('setup').violating]).toEqual([0, 0]);
});

it('stops at its limit on area, or for the sake of setup if told to, and says what is left', async () => {
  const { record } = await repaired(repairHold, input, { maxGrowth: 0.01 });
  expect(record.warnings.join()).toMatch(/still fail hold/);
  const tight = await placedCircuit(randomCircuit(1, 30), uncertain(0.05, 0.2), 40);
  expect((await repaired(repairHold, tight, { harmSetup: false })).added('hold')).toEqual([]);
  expect((await repaired(repairHold, tight, { maxGrowth: 2 })).timer.summary('hold').violating).toBe(0);
});
