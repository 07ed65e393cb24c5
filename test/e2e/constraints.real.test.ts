import { join } from 'node:path';
import { Random } from '@cellwright/kernel';
import { pinName } from '@cellwright/model';
import writeSdc from '@cellwright/plugin-write-sdc';
import { runPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { disagreements, openSta } from '../src/opensta.js';
import { tempFolder } from '../support/folders.js';
import { randomConstraints } from '../support/random-sdc.js';
import { clockedNetlist, editedDesign, netlist, RANDOM_SDC, SIGN_OFF_LIB } from '../support/timing.js';

/** Both timers on the constraints as they are, and then on those that `write-sdc` makes of them. */
async function expectAgreement(source: string, sdc: string, tolerance = 5e-5) {
  const folder = tempFolder({ 'cells.lib': SIGN_OFF_LIB, 'top.v': source });
  const { design, placement, artifacts, timer, open, engine } = await editedDesign(source, sdc);
  const compare = async (ours, text: string) => {
    const input = {
      libs: [join(folder, 'cells.lib')],
      verilog: join(folder, 'top.v'),
      top: 'top',
      sdc: text,
    };
    const theirs = await openSta(input, folder);
    const byName = (check) =>
      new Map(ours.endpoints(check).map((end) => [pinName(design, end.pin).replaceAll('\\', ''), end]));
    const faults = [
      ...theirs.complaints,
      ...disagreements(byName('setup'), theirs.endpoints, tolerance, 0),
      ...disagreements(byName('hold'), theirs.holds, tolerance, 0).map((fault) => `hold of ${fault}`),
      // OpenSTA drops the check of a clock gate to which a delay applies.
    ].filter((fault) => !(/_m.._delay/.test(text) && /gate\/B.*undefined by/.test(fault)));
    expect(faults, text).toEqual([]);
  };
  await compare(timer, sdc);
  const { files } = await runPlugin(writeSdc, { design, placement, artifacts });
  await compare(open({ wires: 'none', clocks: 'propagated' }), String(files[0].content));

  if (/LATCH/.test(source) || /propagated|derate|-late/.test(sdc)) return;
  const forPlacement = engine.open(design, artifacts);
  forPlacement.update();
  const slacks = (endpoints) => Object.fromEntries(endpoints.map(({ pin, slack }) => [pin, slack]));
  const expected = timer
    .endpoints('setup')
    .map(({ pin, slack }) => ({ pin, slack: expect.closeTo(slack, 5) }));
  expect(slacks(forPlacement.endpoints()), sdc).toEqual(slacks(expected));
}

const SEEDS = Array.from({ length: 40 }, (_, seed) => seed);

test.each(SEEDS)('random circuit %i and its constraints agree with OpenSTA', (seed) =>
  expectAgreement(clockedNetlist(seed, 30), randomConstraints(new Random(seed), 10)),
);

test.each(SEEDS.slice(0, 8))('random circuit %i with latches agrees with OpenSTA', (seed) => {
  const generated = 'create_generated_clock -name h -source ck -divide_by 2 [get_pins divider/Y]\n';
  const sdc = RANDOM_SDC.replace('-period 2', `-period ${2 + (seed % 3) * 2}`) + generated;
  // A latch's slew here follows that of its data. OpenSTA's is a few picoseconds off that.
  return expectAgreement(clockedNetlist(seed, 30, 2), sdc, 0.01);
});

test('names with brackets and slashes reach OpenSTA', async () => {
  const source = netlist('ck \\d[0]\t', 'y', [
    'DFF \\u/r[0]\t q \\d[0]\t ck',
    'INV \\g$1.x\t n q',
    'DFF \\u/r[1]\t y n ck',
  ]);
  const sdc = `create_clock -name c -period 2 ck
set_input_delay 0.3 -clock c [get_ports d*]
set_multicycle_path 2 -setup -from [get_cells {u/r[0]}] -through [get_pins {g$1.x/A}] -to [get_pins {u/r[1]/D}]
`;
  await expectAgreement(source, sdc);
});

test('gated, divided and grouped clocks agree with OpenSTA', () => {
  const clocks = `${RANDOM_SDC}create_generated_clock -name h -source ck -edges {1 3 5} [get_pins divider/Y]\n`;
  return expectAgreement(
    clockedNetlist(1, 30),
    `${clocks}set_clock_groups -asynchronous -group {a h} -group b\n`,
  );
});
