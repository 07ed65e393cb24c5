import { usageOf, NetGraph, routingRules } from '@cellwright/channels';
import { channelSample, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const input = channelSample({ rows: 6 });
const asArray = (style: object) => {
  const described = { kind: 'gate-array', ...routingRules(input.design, {}), feedthroughs: 1, ...style };
  return { ...input, artifacts: { 'layout-style': described } };
};
async function route(given: typeof input, options = {}) {
  const outcome = await runPlugin(plugin, given, { options });
  return {
    ...outcome,
    usage: usageOf(outcome),
    metric: (name: string) => outcome.history[0].metrics[name].value,
  };
}

testPlugin(plugin, { designs: [input, channelSample({ rows: 1, ports: 0 }), asArray({ tracks: 12 })] });

test('connects every net, and gives no feedthrough to two', async () => {
  const { fabric, routes, load } = (await route(input)).usage;
  fabric.terminals.forEach((terminals, net) => {
    expect(new Set(new NetGraph(fabric, terminals, routes[net]).groupsOf(terminals).map(String)).size).toBe(
      1,
    );
  });
  expect(
    load.every((nets, crossing) => fabric.isSide(crossing) || nets <= (fabric.feedthrough[crossing] ?? 0)),
  ).toBe(true);
});

test('raises f when feedthroughs are short, and so lengthens the rows less', async () => {
  const [held, raised] = [
    await route(input, { f: 0.01, maxF: 0.01 }),
    await route(input, { f: 0.01, maxF: 10 }),
  ];
  expect(raised.metric('f')).toBeGreaterThan(5);
  expect(raised.design.rows[0].sites).toBeLessThan(held.design.rows[0].sites);
});

test('leaves the rows of a gate array alone, and detours round full channels', async () => {
  const wide = {
    ...input.design,
    rows: input.design.rows.map((row) => ({ ...row, sites: 2 * row.sites })),
    die: { ...input.design.die, x1: 1000 },
  };
  const free = await route({ ...asArray({}), design: wide });
  const tracks = free.metric('routing.maxDensity') - 3;
  const tight = await route({ ...asArray({ tracks }), design: wide });
  const overflow = ({ usage }) => usage.density.reduce((sum, nets) => sum + Math.max(0, nets - tracks), 0);
  expect(tight.design.rows).toEqual(wide.rows);
  expect(tight.metric('detours')).toBeGreaterThan(free.metric('detours'));
  expect(overflow(tight)).toBeLessThan(overflow(free));
});

test('exchanges only the inputs that are named as equivalent, and shortens the trunks', async () => {
  const [plain, swapped] = [
    await route(input),
    await route(input, { equivalentPins: { NAND3: [['A', 'C']] } }),
  ];
  const { pins, cells, library } = swapped.design;
  const changed = [...pins.masterPin.keys()].filter(
    (pin) => pins.masterPin[pin] !== input.design.pins.masterPin[pin],
  );
  const names = changed.map(
    (pin) => library.masters[cells.master[pins.cell[pin]]].pins[pins.masterPin[pin]].name,
  );
  expect(new Set(names)).toEqual(new Set(['A', 'C']));
  expect(swapped.metric('exchangedPins')).toBe(changed.length);
  expect(swapped.hpwl).toBeLessThan(plain.hpwl);
  await expect(route(input, { equivalentPins: { NAND3: [['A', 'Y']] } })).rejects.toMatchObject({
    code: 'unknown-pin',
  });
});
