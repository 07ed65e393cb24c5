import { netDegree, netHpwl } from '@cellwright/model';
import { runPlugin, testPlugin, toyTimer } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import {
  clockOf,
  placedCircuit,
  randomCircuit,
  repaired,
  SIZED_LIB,
  sizedNetlist,
  timerOf,
  times,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import repairDesign from '../src/index.js';

const fanOut = sizedNetlist('ck a b', 'y', [
  'NAND_1 source y a b',
  ...times(150, (at) => `DFF_1 r${at} q${at} y ck`),
]);
const input = await placedCircuit(fanOut, clockOf(20));
const degreeOf = (design, name: string) => netDegree(design, design.nets.names.indexOf(name));

testPlugin(repairDesign, {
  ...WITH_TIMER,
  designs: [await placedCircuit(randomCircuit(1, 20), clockOf(1))],
  options: { maxFanout: 3 },
});

it('brings a heavy net within the limits, keeps a port on its net, and leaves the clock alone', async () => {
  expect((await timerOf(input)).limitViolations().length).toBeGreaterThan(100);
  const { design, timer, added } = await repaired(repairDesign, input);
  expect(timer.limitViolations()).toEqual([]);
  expect(added('buffer').length).toBeLessThan(16);
  expect(design.nets.names[design.pins.net[design.pins.cell.indexOf(design.cells.names.indexOf('y'))]]).toBe(
    'y',
  );
  expect(degreeOf(design, 'ck')).toBe(151);
});

it("keeps the SDC's limits on fanout and slew", async () => {
  const limits = 'set_max_fanout 6 [current_design]\nset_max_transition 0.12 [current_design]\n';
  const { design, timer } = await repaired(repairDesign, await placedCircuit(fanOut, clockOf(20) + limits));
  expect(timer.limitViolations()).toEqual([]);
  expect(design.nets.names.filter((name) => degreeOf(design, name) > 7)).toEqual(['ck']);
});

it('does not warn of a propagated clock that still awaits its tree', async () => {
  const sdc = `${clockOf(20)}set_propagated_clock [all_clocks]\nset_max_fanout 20 [current_design]\n`;
  const { timer, record } = await repaired(repairDesign, await placedCircuit(fanOut, sdc));
  expect(timer.limitViolations()).toMatchObject([{ kind: 'fanout' }]);
  expect(record.warnings).toEqual([]);
});

it('cuts a long wire into lengths', async () => {
  const far = await placedCircuit(sizedNetlist('a', 'y', ['INV_1 g y a']), '', 200);
  const { design, placement } = await repaired(repairDesign, far, { maxWireLength: 15 });
  const longest = Math.max(...design.nets.names.map((_, net) => netHpwl(design, placement, net)));
  expect(longest / design.units.scale).toBeLessThanOrEqual(15);
  expect(design.nets.count).toBeGreaterThan(3);
});

it("adds no don't-use cell", async () => {
  const { masters, added, timer } = await repaired(repairDesign, input, {
    dontUse: ['INV_*', 'BUF_4', 'BUF_8', 'DLY*'],
  });
  expect(
    added('buffer')
      .map((name) => masters.get(name))
      .filter((name) => !/^BUF_[12]$/.test(name)),
  ).toEqual([]);
  expect(timer.limitViolations()).toEqual([]);
});

it("leaves a don't-touch net as it is, and says that it is over its limit", async () => {
  const { design, record } = await repaired(repairDesign, input, { dontTouch: ['y'] });
  expect(degreeOf(design, 'y')).toBe(152);
  expect(record.warnings.join()).toMatch(/still over a limit/);
});

it('changes nothing in a design that keeps its limits', async () => {
  const fine = await placedCircuit(sizedNetlist('a', 'y', ['BUF_8 g n a', 'BUF_4 h y n']), '', 20);
  const { design, placement } = await repaired(repairDesign, fine);
  expect([design.cells.master, placement]).toEqual([fine.design.cells.master, fine.placement]);
});

it('needs a timer that follows edits', async () => {
  await expect(runPlugin(repairDesign, input, { services: [toyTimer] })).rejects.toMatchObject({
    code: 'no-sign-off-timer',
  });
});

it('puts no buffer after an output that can float', async () => {
  const lib = SIZED_LIB.replace('function : "!(A & B)";', 'function : "!A"; three_state : "!B";');
  const { added } = await repaired(
    repairDesign,
    await placedCircuit(fanOut, clockOf(20), 60, { 'cells.lib': lib }),
  );
  expect(added('buffer')).toEqual([]);
});
