import { routingRules } from '@cellwright/channels';
import { checkWires, parseWires, wiresOf } from '@cellwright/model';
import { channelSample, runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import globalRouter from '../../channel-global-router/src/index.js';
import reroute from '../../channel-reroute/src/index.js';
import pinOrder from '../../pin-order-router/src/index.js';
import plugin from '../src/index.js';

const options = { effort: 20 };

testPlugin(plugin, {
  before: [globalRouter],
  options,
  designs: [channelSample({ rows: 3, cellsPerRow: 5 })],
});

test('after any global router, on two layers or three, the geometry passes the check', async () => {
  const sample = fc.record({
    seed: fc.nat(),
    rows: fc.integer({ min: 1, max: 5 }),
    cellsPerRow: fc.integer({ min: 1, max: 7 }),
    ports: fc.nat(4),
  });
  const routers = fc.constantFrom(
    [globalRouter],
    [pinOrder],
    [{ plugin: pinOrder, options: { pins: 'centre' } }],
    [globalRouter, { plugin: reroute, options: { passes: 2 } }],
  );
  const property = fc.asyncProperty(
    sample,
    routers,
    fc.constantFrom(2, 3),
    async (recipe, before, layers) => {
      const { violations, failure } = await runPlugin(plugin, channelSample(recipe), {
        before,
        options: { ...options, layers },
      });
      expect({ violations, failure }).toEqual({ violations: [] });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('wires.json holds the feedthrough cells and the exchanged pins', async () => {
  const input = channelSample();
  const before = [{ plugin: globalRouter, options: { equivalentPins: { NAND2: [['A', 'B']] } } }];
  const { design, files, routing } = await runPlugin(plugin, input, { before, options });
  expect(design.cells.count).toBeGreaterThan(input.design.cells.count);
  expect(design.pins.masterPin).not.toEqual(input.design.pins.masterPin);
  expect(checkWires(parseWires(String(files[0].content), input.design))).toEqual({
    routing,
    faults: [],
    violations: [],
  });
});

test('an array with too few tracks keeps to them, and names the nets that are left out', async () => {
  const input = channelSample();
  const style = { kind: 'gate-array', ...routingRules(input.design, {}), tracks: 4, feedthroughs: 1 };
  const outcome = await runPlugin(
    plugin,
    { ...input, artifacts: { 'layout-style': style } },
    { before: [globalRouter], options },
  );
  expect(outcome.violations.map(({ kind }) => kind)).toEqual(['open']);
  expect(outcome.failure).toMatchObject({ code: 'unrouted-nets', exitCode: 1 });
  for (const name of outcome.violations[0].examples)
    expect(outcome.failure!.message).toMatch(new RegExp(`${name}\\b`));
  expect(wiresOf(outcome.state.artifacts)!.segments.length).toBeGreaterThan(20);
});

test.each([globalRouter, pinOrder, reroute])('$id can be stopped between any two nets', async (router) => {
  let asked = 0;
  const counting = {
    ...router,
    run: (context) => router.run({ ...context, proceed: () => (asked++, context.proceed()) }),
  };
  const input = channelSample({ rows: 6, cellsPerRow: 12 });
  await runPlugin(counting, input, { before: router === reroute ? [globalRouter] : [] });
  const { pinStart, names } = input.design.nets;
  expect(asked).toBeGreaterThanOrEqual(
    names.filter((_, net) => pinStart[net + 1] - pinStart[net] > 1).length,
  );
});
