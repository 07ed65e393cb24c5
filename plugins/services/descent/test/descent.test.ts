import { Random } from '@cellwright/kernel';
import { displacement, netHpwl } from '@cellwright/model';
import { createService, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import nesterov from '../../../place/nesterov/src/index.js';
import plugins from '../src/index.js';

const part = (name: string) => plugins.find(({ id }) => id === `descent/${name}`);
const input = sampleDesign({ cells: 200 });
const placeWith = (...services) => runPlugin(nesterov, input, { services });

for (const plugin of plugins) testPlugin(plugin);

test('naming the defaults changes no byte', async () => {
  const defaults = ['weighted-average', 'electrostatic', 'nesterov', 'adaptive', 'no-hook'].map(part);
  expect((await placeWith(...defaults)).state.placement).toEqual((await placeWith()).state.placement);
});

test.each([
  ['log-sum-exp'],
  ['pyramid'],
  ['adam'],
  ['geometric'],
  ['log-sum-exp', 'pyramid', 'adam', 'geometric'],
])('the placer spreads cells with %s', async (...names) => {
  const usual = await placeWith();
  const { hpwl, history } = await placeWith(...names.map(part));
  expect(history[0].metrics.overflow.value).toBeLessThan(0.15);
  expect(hpwl).not.toBe(usual.hpwl);
  expect(hpwl).toBeLessThan(1.25 * usual.hpwl);
});

test('the gradient of log-sum-exp is that of its formula, by finite differences', async () => {
  const random = new Random(1);
  const position = Float32Array.from({ length: 6 }, () => random.between(-3, 3));
  const pinNode = Int32Array.of(0, 1, -1, 2);
  const offsets = [0.5, 0, 2, -0.25];
  const netlist = {
    nodes: 3,
    netStart: Int32Array.of(0, 4),
    netWeight: [2],
    pinNode,
    pinX: offsets,
    pinY: offsets,
  };
  const wires = (await createService('smooth-wirelength', part('log-sum-exp'))).open(netlist);
  const pinsAt = (point, axis) =>
    Array.from(pinNode, (node, pin) => offsets[pin] + (node < 0 ? 0 : point[2 * node + axis]));
  const soft = (values) => 1.5 * Math.log(values.reduce((sum, value) => sum + Math.exp(value / 1.5), 0));
  const overAxes = (point, span) => span(pinsAt(point, 0)) + span(pinsAt(point, 1));
  const cost = (point) => 2 * overAxes(point, (at) => soft(at) + soft(at.map((value) => -value)));
  expect(wires.evaluate(position, 1.5)).toBeCloseTo(
    overAxes(position, (at) => Math.max(...at) - Math.min(...at)),
    5,
  );
  for (const [at, value] of position.entries()) {
    const slope =
      (cost([...position].with(at, value + 1e-4)) - cost([...position].with(at, value - 1e-4))) / 2e-4;
    expect(wires.gradient[at]).toBeCloseTo(slope, 4);
  }
});

test("a hook's weights shorten the longest nets, and its forces hold cells near their start", async () => {
  const longest = ({ design, state }) =>
    design.nets.weight
      .map((_, net) => netHpwl(design, state.placement, net))
      .sort()
      .slice(-4)
      .reduce((a, b) => a + b);
  expect(longest(await placeWith(part('long-nets')))).toBeLessThan(longest(await placeWith()));

  const placed = sampleDesign({ cells: 200, start: 'legal' });
  const moved = async (...services) =>
    displacement(
      placed.design,
      placed.placement,
      (await runPlugin(nesterov, placed, { services })).state.placement,
    ).mean;
  const anchors = { ...part('anchors'), create: () => part('anchors').create({ options: { strength: 3 } }) };
  expect(await moved(anchors)).toBeLessThan(0.9 * (await moved()));
});

test('a hook that gives too few weights is a clear error', async () => {
  const short = { ...part('no-hook'), create: () => ({ open: () => () => ({ netWeights: [1] }) }) };
  await expect(placeWith(short)).rejects.toMatchObject({ code: 'broken-contract' });
});

test('what a hook asks for once holds for an attempt that is finished later', async () => {
  const netWeights = input.design.nets.weight.map((_, net) => (net < 5 ? 30 : 1));
  const hook = (due) => ({
    ...part('no-hook'),
    create: () => ({
      open:
        () =>
        ({ index }) =>
          due(index) ? { netWeights } : undefined,
    }),
  });
  const heavyLength = async (due) => {
    const { state } = await runPlugin(nesterov, input, {
      services: [hook(due)],
      options: { clouds: 2, growth: 1.2 },
    });
    return [0, 1, 2, 3, 4].reduce((sum, net) => sum + netHpwl(input.design, state.placement, net), 0);
  };
  expect(await heavyLength((index) => index === 0)).toBeLessThan(0.6 * (await heavyLength(() => false)));
});
