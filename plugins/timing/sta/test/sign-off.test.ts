import { CONSTRAINTS, FALL, NetlistEditor, PARASITICS, PROPAGATED_CLOCKS } from '@cellwright/model';
import { describe, expect, it } from 'vitest';
import { editedDesign, netlist, SIGN_OFF_LIB, SLOW_LIB } from '../../../../test/support/timing.js';
import { Reducer } from '../src/sign-off/reduce.js';
import { Waveform } from '../src/sign-off/waveform.js';

const CLOCK = 'create_clock -name c -period 2 ck\n';
const PIPE = netlist('ck a', 'y', ['DFF r1 q a ck', 'INV g n q', 'DFF r2 y n ck']);
/** The data falls at 0.455 and rises at 0.455, with a slew of 0.06. Setup takes 0.07 + 0.03, and hold 0.04 - 0.006. */
const [SETUP, HOLD] = [2 - 0.455 - 0.1, 0.455 - 0.034];
const near = (value: number) => expect.closeTo(value, 5);

it.each([
  ['', 0, 0],
  ['set_clock_uncertainty -hold 0.1 c', 0, -0.1],
  ['set_clock_latency -min 0.1 c; set_clock_latency -max 0.3 c', -0.2, -0.2],
  ['set_clock_latency -source -early 0.1 c; set_clock_latency -source -late 0.3 c', 0, 0],
  ['set_clock_latency 0.25 r2/CK', 0.25, -0.25],
  ['set_multicycle_path 3 -to r2', 4, -4],
  ['set_multicycle_path 3 -to r2; set_multicycle_path 2 -hold -to r2', 4, 0],
  ['set_min_delay 0.5 -from r1', 0, -0.5],
  ['set_clock_latency 0.3 r1/CK; set_max_delay 1 -ignore_clock_latency -from r1', -1, 0.3],
  ['set_timing_derate -late 1.2 g', -0.2 * 0.135, 0],
  ['set_timing_derate -early 0.5', 0, -0.455 / 2],
  ['set_max_delay 1 -to r2; reset_path -to r2', 0, 0],
])('follows "%s" in setup and in hold', async (line, setup, hold) => {
  const { slacks } = await editedDesign(PIPE, CLOCK + line);
  expect([slacks()['r2/D'], slacks('hold')['r2/D']]).toEqual([near(SETUP + setup), near(HOLD + hold)]);
});

describe('propagated clocks', () => {
  const TREE = netlist('ck a', 'y', [
    'BUF trunk t ck',
    'BUF left l t',
    'BUF right r t',
    'DFF near q1 a l',
    'DFF far q2 a r',
    'NAND g n q2 q1',
    'DFF end y n l',
  ]);

  it('gives latencies and their skew, once a tree is said to be built', async () => {
    const { timer, open, pin } = await editedDesign(TREE, CLOCK);
    const built = open({ wires: 'none' }, PROPAGATED_CLOCKS.holding(true));
    expect([timer.skew(), built.skew()]).toEqual([0, near(2 * 0.01)]);
    // The trunk takes 0.24 with a slew of 0.08, and the right branch 0.2 + 0.008 + 0.02.
    expect(built.clockArrivals(pin('far/CK'))).toMatchObject([
      { clock: 0, inverted: false, late: [near(0.468), near(0.488)] },
    ]);
    expect(built.clockSinks()).toHaveLength(3);
  });

  it('removes the common path of each launching register, though another signal comes later', async () => {
    const derated = `${CLOCK}set_propagated_clock c\nset_timing_derate -early 0.5\nset_timing_derate -late 1.1 near`;
    const worst = async (more: string) => {
      const { timer, slacks, pin } = await editedDesign(TREE, `${derated}\n${more}`);
      const [path] = timer.worstPaths('setup', 1);
      return {
        slack: slacks()['end/D'],
        fromFar: path.pins[0] === pin('far/Y'),
        arrival: timer.arrival('setup', pin('end/D'), FALL),
      };
    };
    const [both, onlyFar, onlyNear] = await Promise.all(
      ['', 'set_false_path -from near', 'set_false_path -from far'].map(worst),
    );
    expect(onlyNear.arrival).toBeGreaterThan(onlyFar.arrival);
    // The left branch, of 0.248, is common only to near and end.
    expect(onlyNear.slack + onlyNear.arrival - onlyFar.slack - onlyFar.arrival).toEqual(near(0.248 / 2));
    expect(both).toEqual({ ...onlyFar, arrival: onlyNear.arrival });
  });
});

describe('latches', () => {
  const LATCHED = netlist('ck a', 'y', ['LATCH l q a ck', 'DFF r y q ck']);
  const slacksAt = async (delay: number, more = '') =>
    (await editedDesign(LATCHED, `${CLOCK}set_input_delay ${delay} -clock c a\n${more}`)).slacks();
  /** From the latch's input or its enable to the flip-flop: a fall of 0.33, and a setup time of 0.07 + 0.025. */
  const ONWARD = 2 - 0.33 - 0.095;

  it('lends time to late data, until the latch shuts', async () => {
    expect(await slacksAt(-0.2)).toEqual({ 'l/D': near(0.2), 'r/D': near(ONWARD) });
    expect(await slacksAt(0.5)).toEqual({ 'l/D': 0, 'r/D': near(ONWARD - 0.5) });
    expect(await slacksAt(1.5)).toEqual({ 'l/D': near(1 - 0.07 - 1.5), 'r/D': near(ONWARD - 0.93) });
    expect(await slacksAt(0.5, 'set_max_time_borrow 0.1 l')).toEqual({
      'l/D': near(-0.4),
      'r/D': near(ONWARD - 0.1),
    });
  });

  it('passes data through one that is held open', async () => {
    expect(await slacksAt(0.5, 'set_case_analysis 1 l/CK')).toEqual({ 'r/D': near(ONWARD - 0.5) });
  });
});

it('takes each check from its worst corner', async () => {
  const { timer } = await editedDesign(
    PIPE,
    CLOCK,
    { wires: 'none' },
    { 'a.lib': SIGN_OFF_LIB, 'b.lib': SLOW_LIB },
  );
  expect(timer.corners).toEqual(['tiny', 'slow']);
  expect(timer.endpoints('setup')).toMatchObject([{ slack: near(SETUP - 0.2), corner: 1 }]);
  expect(timer.endpoints('hold')).toMatchObject([{ slack: near(HOLD), corner: 0 }]);
});

it('finds the pins over the limits of the library and of the constraints', async () => {
  const { timer, pin } = await editedDesign(
    PIPE,
    `${CLOCK}set_load 0.2 y\nset_max_transition 0.055 g/Y\nset_max_fanout 0.5 r1\nset_max_capacitance 0.15 y`,
  );
  expect(timer.limitViolations().toSorted((a, b) => a.value - b.value || a.limit - b.limit)).toMatchObject([
    { kind: 'slew', pin: pin('g/Y'), value: near(0.06), limit: 0.055 },
    { kind: 'capacitance', pin: pin('r2/Y'), value: 0.2, limit: 0.1 },
    { kind: 'capacitance', pin: pin('y'), value: 0.2, limit: 0.15 },
    { kind: 'slew', pin: pin('r2/Y'), value: near(0.62), limit: 0.3 },
    { kind: 'fanout', pin: pin('r1/Y'), value: 1, limit: 0.5 },
  ]);
});

it('knows what must be left alone', async () => {
  const sdc = `${CLOCK}set_dont_use [get_lib_cells tiny/B*]\nset_dont_touch [get_cells g]\nset_dont_touch [get_nets q]\nset_false_path -to r1/D`;
  const { timer, editor, design } = await editedDesign(PIPE, sdc);
  expect(design.library.masters.filter((_, master) => timer.dontUse(master))).toMatchObject([
    { name: 'BUF' },
  ]);
  expect(design.cells.names.filter((_, cell) => timer.dontTouch('cell', cell))).toEqual(['g']);
  expect(design.nets.names.filter((_, net) => timer.dontTouch('net', net))).toEqual(['q']);
  expect(['r1', 'r2'].map((name) => timer.isNamed(editor.findCell(name)))).toEqual([true, false]);
});

it('keeps the constraints through a committed edit', async () => {
  const source = netlist('ck a', 'y', ['BUF spare unused a', 'DFF r1 q a ck', 'INV g n q', 'DFF r2 y n ck']);
  const sdc = `${CLOCK}set_multicycle_path 2 -through g/Y\nset_timing_derate -late 2 g\nset_input_delay 0.1 -clock c a`;
  const { editor, timer, engine, artifacts } = await editedDesign(source, sdc);
  editor.removeCell(editor.findCell('spare'));
  editor.swapMaster(editor.findCell('g'), 'NAND');
  const { design, placement, edit } = editor.commit();
  const followed = CONSTRAINTS.holding(CONSTRAINTS.follow(CONSTRAINTS.of({ artifacts }), edit));
  const after = engine.openSignOff(
    new NetlistEditor(design, placement),
    { ...artifacts, ...followed },
    { wires: 'none' },
  );
  for (const check of ['setup', 'hold'])
    expect(after.endpoints(check).map(({ slack }) => slack)).toEqual(
      timer.endpoints(check).map(({ slack }) => slack),
    );
  expect(after.summary('hold').wns).toBeLessThan(-1);
});

it('says which registers no clock reaches', async () => {
  const { timer } = await editedDesign(netlist('ck a', 'y', ['DFF r1 q a ck', 'DFF r2 y a q']), CLOCK);
  expect(timer.caveats).toEqual([expect.stringMatching(/No clock reaches r2\/CK/)]);
});

describe('wires', () => {
  it('uses parasitics until a pin of the net moves, and loads a gate less behind a resistance', async () => {
    const { design, editor, open, pin } = await editedDesign(PIPE, CLOCK);
    const net = editor.findNet('q');
    const root = pin('r1/Y') - design.nets.pinStart[net];
    const at = (own: number, other: number) => (root === 0 ? [own, other] : [other, own]);
    const tree = { parent: at(-1, root), resistance: at(0, 2), capacitance: at(0.01, 0.05), couplings: [] };
    const parasitics = PARASITICS.holding({
      nets: design.nets.names.map((_, own) => (own === net ? tree : undefined)),
    });
    const [effective, lumped] = ['effective', 'lumped'].map((delays) => open({ delays }, parasitics));
    expect([lumped.load(net), lumped.wireDelay(pin('g/A')), lumped.arrival('setup', pin('r1/Y'), 0)]).toEqual(
      [0.07, 0.12, 0.44].map(near),
    );
    expect(effective.arrival('setup', pin('r1/Y'), 0)).toBeLessThan(0.42);
    editor.updateCell(editor.findCell('g'), { x: 0 });
    expect(lumped.load(net)).toBe(open({ wires: 'estimated' }).load(net));
    editor.rollBack(0);
    expect(lumped.load(net)).toEqual(near(0.07));
  });

  it('reduces a tree from whichever node drives it', () => {
    const reducer = new Reducer();
    reducer.hang({ parent: [-1, 2, 0], resistance: [0, 1, 2], capacitance: [3, 1, 0], couplings: [] }, 1);
    expect(reducer.reduce([1, 0])).toEqual({
      total: 5,
      far: near(4),
      resistance: near(3),
      elmore: [near(12), 0],
    });
  });

  it('crosses thresholds when a simulated ramp through two poles does', () => {
    const waveform = new Waveform(2, 0.7).after(0.4);
    let [time, first, second] = [0, 0, 0];
    for (const level of [0.1, 0.5, 0.9]) {
      for (; second < level; time += 1e-4) {
        first += (1e-4 * (Math.min(1, time / 2) - first)) / 0.7;
        second += (1e-4 * (first - second)) / 0.4;
      }
      expect(waveform.crossing(level, 50)).toBeCloseTo(time, 2);
    }
  });
});
