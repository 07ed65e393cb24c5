import { NetlistEditor, pinName } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  areaOf,
  clockOf,
  placedCircuit,
  randomCircuit,
  repaired,
  sizedNetlist,
  timerOf,
  times,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import plugins from '../src/index.js';

const [repairSetup, recoverArea] = plugins;
const small = await placedCircuit(randomCircuit(1, 30), clockOf(0.4), 30);
const worstOf = async (input) => (await timerOf(input)).summary('setup').wns;

testPlugin(repairSetup, { ...WITH_TIMER, designs: [small], options: { rounds: 3 } });
testPlugin(recoverArea, { ...WITH_TIMER, designs: [small] });

it('keeps the logic and the limits of random circuits, and shortens their longest paths by a fifth', async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const input = await placedCircuit(randomCircuit(seed, 90), clockOf(0.3), 40);
    const { timer } = await repaired(repairSetup, input, { rounds: 12 });
    expect(0.3 - timer.summary('setup').wns).toBeLessThan(0.8 * (0.3 - (await worstOf(input))));
    expect(timer.limitViolations()).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

it('sizes a chain within 2% of the best that trying all sizes finds', async () => {
  const gates = [
    'DFF_1 r n0 a ck',
    ...times(3, (at) => `NAND_1 g${at} ${at < 2 ? `n${at + 1}` : 'y'} n${at} 1'b1`),
  ];
  const input = await placedCircuit(
    sizedNetlist('ck a', 'y', gates),
    `${clockOf(0.1)}set_load 0.03 [get_ports y]\n`,
    12,
  );
  let best = -Infinity;
  for (let choice = 0; choice < 54; choice++) {
    const editor = new NetlistEditor(input.design, input.placement);
    editor.swapMaster(editor.findCell('r'), choice < 27 ? 'DFF_1' : 'DFF_2');
    times(3, (at) =>
      editor.swapMaster(editor.findCell(`g${at}`), `NAND_${2 ** (Math.floor(choice / 3 ** at) % 3)}`),
    );
    best = Math.max(best, await worstOf({ ...input, ...editor.commit() }));
  }
  const { timer } = await repaired(repairSetup, input, { buffer: false, effort: 100 });
  expect(0.1 - timer.summary('setup').wns).toBeLessThan(1.02 * (0.1 - best));
});

it('puts the late signal on the fast pin, unless a constraint names the gate', async () => {
  const source = sizedNetlist('ck a b', 'y', ['XOR_1 slow n b a', 'NAND_1 g y a n']);
  const pinOn = async (more: string) => {
    const { design } = await repaired(repairSetup, await placedCircuit(source, clockOf(0.1) + more, 12), {
      buffer: false,
    });
    return [...design.pins.net.keys()]
      .filter((pin) => design.nets.names[design.pins.net[pin]] === 'n')
      .map((pin) => pinName(design, pin));
  };
  expect(await pinOn('')).toContain('g/A');
  expect(await pinOn('set_false_path -through [get_pins g/A]\n')).toContain('g/B');
});

it("leaves don't-touch cells as they are", async () => {
  const names = small.design.cells.names.filter((name) => name.startsWith('g1'));
  const masterOf = (name: string) =>
    small.design.library.masters[small.design.cells.master[small.design.cells.names.indexOf(name)]].name;
  const marked = await placedCircuit(
    randomCircuit(1, 30),
    `${clockOf(0.4)}set_dont_touch [get_cells g1*]\n`,
    30,
  );
  const { masters } = await repaired(repairSetup, marked, { rounds: 6 });
  expect(names.map((name) => masters.get(name))).toEqual(names.map(masterOf));
});

it('ends legal where the rows have no room for what it would add', async () => {
  const full = await placedCircuit(randomCircuit(2, 66), clockOf(0.1), 14);
  expect(areaOf(full)).toBeGreaterThan(0.85 * 14 * 14);
  expect(
    (await repaired(repairSetup, full, { rounds: 9, effort: 50 })).timer.summary('setup').wns,
  ).toBeGreaterThanOrEqual(await worstOf(full));
});

it('recovers area where there is slack, and loses no slack where there is none', async () => {
  const loose = await placedCircuit(randomCircuit(3, 60), clockOf(20), 30);
  expect(areaOf(await repaired(recoverArea, loose))).toBeLessThan(0.85 * areaOf(loose));
  const { timer } = await repaired(recoverArea, small);
  expect(timer.summary('setup').tns).toBeGreaterThanOrEqual((await timerOf(small)).summary('setup').tns);
});
