import { copyPlacement, pinName, pinX, pinY } from '@cellwright/model';
import { createService, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { netlist, RANDOM_SDC, randomNetlist, timedDesign } from '../../../../test/support/timing.js';
import sta from '../src/index.js';

const CLOCK = 'create_clock -name c -period 2 ck\n';
const PORTS = 'set_input_delay 0 -clock c a\nset_output_delay 0 -clock c y\n';
const PIPE = netlist('ck a', 'y', ['DFF r1 q a ck', 'INV g n q', 'DFF r2 y n ck']);
/** r1 rises in 0.3 + 0.02 with slew 0.05, g falls in 0.11 + 0.005 + 0.02 with slew 0.06, and setup takes 0.07 + 0.03. */
const PIPE_SLACK = 2 - 0.32 - 0.135 - 0.1;
const near = (value: number) => expect.closeTo(value, 5);

const random = await timedDesign(
  randomNetlist(3, 120),
  `${RANDOM_SDC}set_multicycle_path 2 -through g20/Y\nset_false_path -from r1 -to r2\nset_driving_cell -lib_cell INV i1`,
);
testPlugin(sta, {
  designs: [{ design: random.design, placement: random.placement, artifacts: random.artifacts }],
});

describe('without wires', () => {
  it('adds up rises, falls, slews and setup', async () => {
    const { timer, design, slacks } = await timedDesign(PIPE, CLOCK);
    expect(slacks()).toEqual({ 'r2/D': near(PIPE_SLACK) });
    const [path] = timer.worstPaths(5);
    expect(path.pins.map((pin) => pinName(design, pin))).toEqual(['r1/Y', 'g/A', 'g/Y', 'r2/D']);
    expect(path).toMatchObject({
      rising: [true, true, false, false],
      arrivals: [0.32, 0.32, 0.455, 0.455].map(near),
    });
    const byName = Object.fromEntries(design.nets.names.map((name, net) => [name, timer.netSlacks()[net]]));
    expect(byName).toEqual({
      ck: Infinity,
      a: Infinity,
      y: Infinity,
      q: near(PIPE_SLACK),
      n: near(PIPE_SLACK),
    });
  });

  it.each([
    ['set_clock_uncertainty 0.1 c', -0.1],
    ['set_clock_latency 0.5 c', 0],
    ['set_clock_transition 0.1 c', -0.01 - 0.002 - 0.002 + -0.03],
    ['set_multicycle_path 3 -from r1', 4],
    ['set_max_delay 0.5 -through g/A', -1.5],
    ['set_max_delay 0.5 -to r2\nset_multicycle_path 3 -from r1 -to r2', -1.5],
    ['set_max_delay 0.5 -to c\nset_max_delay 1 -to r2/D', -1],
    ['set_false_path -through g/Y -through g/A', 0],
    ['set_false_path -fall_to r2/D', 0.02],
    ['set_false_path -through g/A -through g/Y', undefined],
    ['set_disable_timing -from A -to Y g', undefined],
  ])('follows %s', async (line, change) => {
    const { slacks } = await timedDesign(PIPE, CLOCK + line);
    expect(slacks()['r2/D']).toEqual(change === undefined ? undefined : near(PIPE_SLACK + change));
  });

  it('sums up the failing endpoints', async () => {
    const { timer, slacks } = await timedDesign(PIPE, `create_clock -name c -period 0.2 ck\n${PORTS}`);
    const [early, late] = [0.2 - 0.31, PIPE_SLACK - 1.8];
    expect(slacks()).toEqual({ 'r1/D': near(0.13), 'r2/D': near(late), y: near(early) });
    expect(timer.summary()).toEqual({
      wns: near(late),
      tns: near(early + late),
      squares: near(early ** 2 + late ** 2),
      violating: 2,
    });
  });

  it('takes the closest edges of two clocks', async () => {
    const source = netlist('ck ck2 a', 'y', ['DFF r1 q a ck', 'INV g n q', 'DFFN r2 y n ck2']);
    const { slacks } = await timedDesign(source, `${CLOCK}create_clock -name d -period 3 ck2`);
    expect(slacks()['r2/D']).toEqual(near(PIPE_SLACK - 2 + 0.5));
  });

  it('drops the arcs that a constant shuts', async () => {
    const slackWith = async (type: string, tie: string) =>
      (
        await timedDesign(netlist('ck a', 'y', ['TIE0 t zero', `${type} g y a ${tie}`]), CLOCK + PORTS)
      ).slacks().y;
    expect(await slackWith('NAND', 'zero')).toBeUndefined();
    expect([await slackWith('XOR', 'zero'), await slackWith('XOR', "1'b1")]).toEqual([
      near(2 - 0.21),
      near(2 - 0.41),
    ]);
  });

  it('breaks a loop where it feeds back, and says so', async () => {
    const { timer, slacks } = await timedDesign(
      netlist('ck a', 'y', ['INV back m y', 'NAND g y a m']),
      CLOCK + PORTS,
    );
    expect(timer.warnings).toEqual([expect.stringMatching(/loop was broken .* from g\/B to g\/Y/)]);
    expect(slacks()).toEqual({ y: near(2 - 0.15) });
  });

  it('sees no loop in a register that feeds itself, or in an inout port', async () => {
    const source = netlist('ck a', 'y', ['INV g n y', 'DFF r y n ck']).replace('output y', 'inout y');
    const { timer, slacks } = await timedDesign(source, CLOCK + PORTS);
    expect([timer.warnings, Object.keys(slacks()).sort()]).toEqual([[], ['r/D', 'y']]);
  });

  it('wants data at a latch when it opens, and says so', async () => {
    const { timer, slacks } = await timedDesign(PIPE.replace('DFF r2', 'LATCH r2'), CLOCK);
    expect([timer.warnings, slacks()]).toEqual([
      [expect.stringMatching(/borrow no time/)],
      { 'r2/D': near(-0.455) },
    ]);
  });

  it("can use the library's wire-load model", async () => {
    const { timer } = await timedDesign(PIPE, CLOCK, { wireLoad: true });
    expect(timer.worstPaths(1)[0].arrivals.slice(0, 2)).toEqual([near(0.34), near(0.34 + 1 * 0.02)]);
  });

  it('has nothing to report without a clock', async () => {
    const { timer } = await timedDesign(PIPE, 'set_load 1 y');
    expect([timer.summary(), timer.worstPaths(1)]).toEqual([
      { wns: Infinity, tns: 0, squares: 0, violating: 0 },
      [],
    ]);
  });
});

describe('with wires', () => {
  it.each([
    [{ resistance: 2, capacitance: 0.1 }, 0.002, 0.0001],
    [{ layers: ['m1'] }, 0.005, 0.0004],
  ])('gives a wire its Elmore delay with %o', async (options, r, c) => {
    const { timer, design, placement } = await timedDesign(PIPE, CLOCK, options);
    timer.update(placement);
    const [{ pins, arrivals, rising }] = timer.worstPaths(1);
    const span = (at: typeof pinX) =>
      Math.abs(at(design, placement, pins[0]) - at(design, placement, pins[1]));
    const length = (span(pinX) + span(pinY)) / design.units.scale;
    expect(arrivals[0]).toEqual(near((rising[0] ? 0.3 : 0.31) + 2 * (0.01 + c * length)));
    expect(arrivals[1] - arrivals[0]).toEqual(near(r * length * (0.01 + (c * length) / 2)));
  });

  it('agrees on a branching wire with the sum over shared resistances', async () => {
    const gates = Array.from({ length: 9 }, (_, at) => `INV g${at} y${at} a`);
    const { timer, design, placement } = await timedDesign(
      netlist('ck a', gates.map((_, at) => `y${at}`).join(' '), gates),
      CLOCK + PORTS.replace(' y', ' y*'),
    );
    timer.update(placement);
    const net = design.nets.names.indexOf('a');
    const { parent, resistance, capacitance } = timer.wire(placement, net);
    const above = (node: number): number[] => (parent[node] < 0 ? [] : [node, ...above(parent[node])]);
    const common = (a: number, b: number) =>
      above(a).reduce((sum, node) => sum + (above(b).includes(node) ? resistance[node] : 0), 0);
    expect.assertions(9);
    for (const { pins, arrivals } of timer.worstPaths(9)) {
      const sink = pins[1] - design.nets.pinStart[net];
      const terms = parent.map((up, node) =>
        up < 0
          ? 0
          : (capacitance[node] * (common(sink, node) + common(sink, up))) / 2 +
            (node < 10 ? 0.01 * common(sink, node) : 0),
      );
      expect(arrivals[1]).toEqual(near(terms.reduce((a, b) => a + b)));
    }
  });

  it('gives gradients that predict a small move', async () => {
    const { timer, design, placement } = await timedDesign(PIPE, CLOCK, { resistance: 0, capacitance: 0.2 });
    timer.update(placement);
    const [net, cell, before] = [
      design.nets.names.indexOf('q'),
      design.cells.names.indexOf('r1'),
      timer.summary().wns,
    ];
    const [gradient, sensitivity] = [timer.netGradients([1], 1e-4)[net], timer.netSensitivities()[net]];
    placement.x[cell] += 20_000;
    timer.move(placement, [cell]);
    // The driver's 2 ns/pF, and its slew's 3 ns/pF through g's delay and r2's setup.
    expect(gradient / sensitivity).toBeCloseTo((2 + 3 * (0.1 + 0.2 * 0.5)) / 2, 4);
    expect(Math.abs(timer.summary().wns - before)).toEqual(near(20_000 * gradient));
  });

  it('warns when the LEF has no figures for wires, and refuses a layer that it lacks', async () => {
    const { timer, placement } = await timedDesign(PIPE, CLOCK);
    expect(timer.warnings).toEqual([]);
    timer.update(placement);
    expect(timer.warnings.join()).toMatch(/no resistance.*no capacitance/);
    await expect(timedDesign(PIPE, CLOCK, { layers: ['m9'] })).rejects.toMatchObject({
      code: 'unknown-layer',
    });
  });
});

it('asks for its inputs', async () => {
  const engine = await createService('timing-engine', sta);
  expect(() => engine.open(random.design, {})).toThrow(/needs a timing library/);
});

it('has the same bits as a full update after any moves and undos', () => {
  const { design, open } = random;
  const figures = (timer) => [timer.summary(), timer.endpoints(), timer.pinSlacks(), timer.worstPaths(3)];
  const move = fc.array(fc.tuple(fc.nat(design.cells.count - 1), fc.nat(1e6), fc.nat(1e6)), { maxLength: 3 });
  const property = fc.property(
    fc.array(fc.option(move, { freq: 3 }), { maxLength: 30, size: 'max' }),
    (steps) => {
      const [timer, fresh, history] = [open(), open(), [random.placement]];
      timer.update(random.placement);
      for (const step of steps) {
        if (step) {
          const next = copyPlacement(history.at(-1));
          for (const [cell, x, y] of step) [next.x[cell], next.y[cell]] = [x, y];
          timer.move(
            next,
            step.map(([cell]) => cell),
          );
          history.push(next);
        } else if (history.length > 1 && history.pop()) timer.undo();
      }
      fresh.update(history.at(-1));
      expect(figures(timer)).toEqual(figures(fresh));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('takes back 32 moves however many came before', () => {
  const [timer, placement, summaries] = [random.open(), copyPlacement(random.placement), []];
  timer.update(placement);
  expect(() => timer.undo()).toThrow(/no move/);
  for (let cell = 0; cell < 129; cell++) {
    summaries.push(timer.endpoints());
    placement.x[cell] += 9000;
    timer.move(placement, [cell]);
  }
  for (let back = 0; back < 32; back++) {
    timer.undo();
    expect(timer.endpoints()).toEqual(summaries.pop());
  }
});
