import { netHpwl, netLimitsOf, pinX, pinY } from '@cellwright/model';
import {
  openToyTimer,
  runPlugin,
  sampleDesign,
  testPlugin,
  toyConstraints,
  toySummary,
  toyTimer,
} from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { boundingPins } from '../src/bounding-weights.js';
import plugin from '../src/index.js';
import { Limits } from '../src/limits.js';

const timed = { services: [toyTimer], before: [toyConstraints] };
const input = sampleDesign({ cells: 200, utilisation: 0.85, start: 'legal' });
const { design, placement } = input;

testPlugin(plugin, { ...timed, options: { growth: 1.5, maxIterations: 12, interval: 4 } });

test('the bounding pins alone have the box of their net', () => {
  for (let net = 0; net < design.nets.count; net++) {
    const pins = [...boundingPins(design, placement, net)];
    const spans = [pinX, pinY].map((position) => {
      const places = pins.map((pin) => position(design, placement, pin));
      return Math.max(...places) - Math.min(...places);
    });
    expect(pins.length).toBeLessThanOrEqual(4);
    expect(spans[0] + spans[1]).toBeCloseTo(netHpwl(design, placement, net));
  }
});

test('a path that may have 0.6 of its wire limits its nets, and no others, to 0.6 of theirs', async () => {
  const { state } = await runPlugin(toyConstraints, input, { options: { paths: 1 } });
  const timer = openToyTimer(design, state.artifacts);
  const limits = new Limits(design, timer, 0);
  limits.renew(placement);
  const onPath = new Set(timer.worstPaths(1)[0].pins.map((pin) => design.pins.net[pin]));
  limits.limit.forEach((limit, net) =>
    expect(limit).toBeCloseTo(onPath.has(net) ? 0.6 * netHpwl(design, placement, net) : Infinity),
  );
});

test('weight on the bounding cells halves the negative slack, and the limits are handed on', async () => {
  const before = [{ plugin: toyConstraints, options: { share: 0.35 } }];
  const place = (weight: number) =>
    runPlugin(plugin, input, { ...timed, before, options: { weight, growth: 1.06 } });
  const [plain, driven] = [await place(0), await place(10)];
  expect(toySummary(design, driven.state).tns).toBeGreaterThan(toySummary(design, plain.state).tns / 2);
  expect(netLimitsOf(design, driven.state.artifacts)?.some(Number.isFinite)).toBe(true);
});
