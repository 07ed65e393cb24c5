import { Random } from '@cellwright/kernel';
import { CHECK_KINDS, PROPAGATED_CLOCKS } from '@cellwright/model';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import { randomConstraints } from '../../../../test/support/random-sdc.js';
import { clockedNetlist, editedDesign, netlist } from '../../../../test/support/timing.js';
import writeSdc from '../src/index.js';

const PROPAGATED = { wires: 'none', clocks: 'propagated' } as const;
const MORE = `create_clock -name v -period 2
set_clock_latency -max 0.2 v
set_input_delay 0.1 -clock v -add_delay i0
set_max_transition 0.1 [current_design]
set_max_fanout 2 [current_design]
set_timing_derate -late 1.3 [get_lib_cells */XOR]
`;

async function written(source: string, sdc: string) {
  const before = await editedDesign(source, sdc, PROPAGATED);
  const { design, placement, artifacts } = before;
  const result = await runPlugin(writeSdc, { design, placement, artifacts });
  return { ...result, before, text: String(result.files[0].content) };
}

const { design, placement, artifacts } = await editedDesign(
  clockedNetlist(1, 30),
  randomConstraints(new Random(1), 10),
);
testPlugin(writeSdc, { designs: [{ design, placement, artifacts }] });

it.each([0, 1, 2, 3])('writes constraints that time alike when they are read back, seed %i', async (seed) => {
  const source = clockedNetlist(seed, 30);
  const { before, text, state } = await written(source, randomConstraints(new Random(seed), 25) + MORE);
  const after = await editedDesign(source, text);
  expect([after.warnings, PROPAGATED_CLOCKS.of(state)]).toEqual([[], true]);
  for (const check of CHECK_KINDS) {
    const expected = Object.entries(before.slacks(check)).map(([pin, slack]) => [
      pin,
      expect.closeTo(slack, 6),
    ]);
    expect(after.slacks(check)).toEqual(Object.fromEntries(expected));
  }
  expect(after.timer.limitViolations()).toEqual(before.timer.limitViolations());
});

it('keeps odd names as text, and says which another tool may misread', async () => {
  const source = netlist('ck a', 'y', ['DFF \\$x[exit]\t q a ck', 'DFF \\r}[exit]\t y q ck']);
  const sdc = 'create_clock -period 1 ck\nforeach r [all_registers] { set_false_path -from $r }';
  const { text, history } = await written(source, sdc);
  expect(text).toContain('-from [get_cells {$x[exit]}]\nset_false_path -from [get_cells r\\}\\[exit\\]]');
  expect(history.at(-1).caveats).toEqual([expect.stringMatching(/"r}\[exit\]" cannot be spelled/)]);
});
