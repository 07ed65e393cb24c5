import { testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import {
  clockOf,
  placedCircuit,
  randomCircuit,
  repaired,
  timerOf,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import repairHold from '../src/index.js';

const earlyInputs = (period: number, hold: number) =>
  `${clockOf(period)}set_input_delay -${hold} -clock ck [get_ports i*]\n`;
const input = await placedCircuit(randomCircuit(1, 30), earlyInputs(5, 0.4), 40);

testPlugin(repairHold, { ...WITH_TIMER, designs: [input] });

it('mends every hold violation and breaks no setup check', async () => {
  expect((await timerOf(input)).summary('hold').violating).toBeGreaterThan(2);
  const { timer } = await repaired(repairHold, input, { maxGrowth: 2 });
  expect([timer.summary('hold').violating, timer.summary('setup').violating]).toEqual([0, 0]);
});
