import {
  checkMetal,
  DesignBuilder,
  instanceSpec,
  EARLIER_ROUTES,
  netDegree,
  NetlistEditor,
  ROUTES,
  WiringBuilder,
} from '@cellwright/model';
import type { Design, Wiring } from '@cellwright/model';
import globalRouter from '@cellwright/plugin-global-router';
import pinAccess from '@cellwright/plugin-pin-access';
import { ROUTE_GUIDES, ROUTING_LAYERS } from '@cellwright/routing';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import type { RunSetup, TestInput } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FULL } from '../../../../test/support/full.js';
import { M1, M2, M3, M4, madeUpChip } from '../../../../test/support/made-up-chip.js';
import plugin from '../src/index.js';

const before = [pinAccess, globalRouter];
const chip = madeUpChip();
testPlugin(plugin, { designs: [chip], before });

async function route(input: TestInput, setup: RunSetup = {}) {
  const outcome = await runPlugin(plugin, input, { before, ...setup });
  const routes = ROUTES.of(outcome.state)!;
  const { faults } = checkMetal(input, routes);
  return { outcome, routes, faults, stage: outcome.history.at(-1)! };
}

const withDesign = (more: Partial<Design>, input: TestInput = chip): TestInput => ({
  ...input,
  design: { ...input.design, ...more },
});
const wiresOf = (wiring: Wiring, ...nets: number[]) =>
  new WiringBuilder().addWiring(wiring, (net) => (nets.includes(net) ? net : -1)).build();
const wiredNets = ({ design }: TestInput) =>
  [...design.nets.names.keys()].filter((net) => netDegree(design, net) > 1);
const first = route(chip);

test('random designs route clean, on the layers that they are given', async () => {
  const limits = fc.constantFrom({}, { lowest: 'm1' }, { highest: 'm3' }, { lowest: 'm1', highest: 'm3' });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(0.2, 0.5),
      limits,
      async (seed, rows, fill, layers) => {
        const input = {
          ...madeUpChip({ seed, rows, fill, locality: 6 }),
          artifacts: ROUTING_LAYERS.holding(layers),
        };
        const { faults, routes } = await route(input);
        expect(faults).toEqual([]);
        if (!('lowest' in layers)) expect(routes.segments.layer).not.toContain(M1);
        if ('highest' in layers) expect(routes.segments.layer).not.toContain(M4);
      },
    ),
    { numRuns: FULL ? 400 : 25, seed: 18, endOnFailure: true },
  );
});

test('pins below the lowest layer are reached by stacks of vias', async () => {
  const sparse = madeUpChip({ fill: 0.1, rows: 2 });
  const { faults, routes } = await route({ ...sparse, artifacts: ROUTING_LAYERS.holding({ lowest: 'm3' }) });
  expect(faults).toEqual([]);
  expect(routes.segments.layer).not.toContain(M2);
});

test('three threads give the bytes of one', async () => {
  const large = madeUpChip({ rows: 10, sites: 50, locality: 6 });
  const [one, three] = [await route(large), await route(large, { threads: 3 })];
  expect(one.faults).toEqual([]);
  expect(three.routes).toEqual(one.routes);
});

test('it needs no guides, and gets past guides that lead nowhere', async () => {
  const useless = chip.design.nets.names.map(() => [{ x0: 0, y0: 0, x1: 10, y1: 10, layer: M4 }]);
  for (const artifacts of [{}, ROUTE_GUIDES.holding(useless)])
    expect((await route({ ...chip, artifacts }, { before: [pinAccess] })).faults).toEqual([]);
});

test('nets under a non-default rule get its width and its spacing', async () => {
  const rule = new Int32Array(chip.design.nets.count).map((_, net) => (net % 8 === 0 ? 0 : -1));
  const { faults, routes } = await route(withDesign({ nets: { ...chip.design.nets, rule } }));
  expect(faults).toEqual([]);
  const widths = (ruled: number) =>
    new Set(routes.segments.width.filter((_, at) => rule[routes.segments.net[at]] === ruled));
  expect([widths(0).has(280), widths(-1)]).toEqual([true, new Set([140])]);
});

test('fixed wires are kept clear of, and count towards their own nets', async () => {
  const [whole, partial] = wiredNets(chip);
  const fixed = new WiringBuilder().addWiring(wiresOf((await first).routes, whole));
  fixed.addSegment({ net: partial, layer: M3, x0: 3000, y0: 15_630, x1: 16_000, y1: 15_630, width: 140 });
  const { faults, routes } = await route(withDesign({ fixedWiring: fixed.build() }));
  expect(faults).toEqual([]);
  expect(routes.vias.net).not.toContain(whole);
  expect(Math.max(...wiresOf(routes, partial).segments.y1)).toBeGreaterThan(15_000);
});

test('after an edit, only the nets that it touched are routed again', async () => {
  const { routes } = await first;
  const again = await route({ ...chip, artifacts: EARLIER_ROUTES.holding(routes) });
  expect(again.routes).toEqual(routes);

  const editor = new NetlistEditor(chip.design, chip.placement);
  const cell = 10;
  editor.updateCell(cell, { orientation: chip.placement.orientation[cell] ^ 1 });
  const touched = editor.pinsOfCell(cell).map((pin) => editor.pin(pin).net);
  const after = await route({ ...editor.commit(), artifacts: EARLIER_ROUTES.holding(routes) });
  expect(after.faults).toEqual([]);
  const changed = wiredNets(chip).filter(
    (net) => JSON.stringify(wiresOf(routes, net)) !== JSON.stringify(wiresOf(after.routes, net)),
  );
  expect(changed.length).toBeGreaterThan(0);
  expect(changed.filter((net) => !touched.includes(net)).length).toBeLessThanOrEqual(3);
});

test('earlier wires of another placement do no harm', async () => {
  const { routes } = await first;
  const x = chip.placement.x.map((at, cell) => (chip.design.cells.fixed[cell] ? at : at + 400));
  const rows = chip.design.rows.map((row) => ({ ...row, x: row.x + 400 }));
  const moved = withDesign({ rows }, { ...chip, placement: { ...chip.placement, x } });
  expect((await route({ ...moved, artifacts: EARLIER_ROUTES.holding(routes) })).faults).toEqual([]);
});

test('a design that does not close fails with its best attempt, a map, and advice that works', async () => {
  const crowded = madeUpChip({ rows: 5, sites: 30, fill: 1, locality: 100 });
  const options = { onViolations: 'fail', passes: 40 };
  const { outcome, faults } = await route(
    { ...crowded, artifacts: ROUTING_LAYERS.holding({ highest: 'm2' }) },
    { options },
  );
  expect(outcome.failure).toMatchObject({ code: 'routing-not-closed', exitCode: 1 });
  expect(outcome.failure?.remedy).toContain('routing-layers.highest=m4');
  expect(faults.length).toBeGreaterThan(0);
  expect(faults.map(({ kind }) => kind)).not.toContain('open');
  expect(outcome.figures.map(({ title }) => title)).toContain('Routing violations');
  expect((await route(crowded)).faults).toEqual([]);
});

test('a pin that is walled in is an open, and the other nets are routed', async () => {
  const net = wiredNets(chip)[0];
  const y = chip.placement.y[chip.design.pins.cell[chip.design.nets.pinStart[net]]];
  const obstructions = ['m2', 'm3', 'm4'].flatMap((layer) => [
    { layer, x0: 1200, y0: y - 900, x1: 1400, y1: y + 900 },
    { layer, x0: 0, y0: y - 900, x1: 1400, y1: y - 700 },
    { layer, x0: 0, y0: y + 700, x1: 1400, y1: y + 900 },
  ]);
  const { outcome, faults } = await route(withDesign({ obstructions }), {
    options: { onViolations: 'fail' },
  });
  expect(outcome.failure).toMatchObject({
    code: 'routing-open',
    message: expect.stringContaining(`"n${net}"`),
  });
  expect(faults.map(({ kind, nets }) => [kind, nets])).toEqual([['open', [net]]]);
});

test.each([0, 130, 270])(
  "a macro's pins are reached between its obstructions, %d off the tracks",
  async (shift) => {
    const { library } = chip.design;
    const wall = (layer: string, x0: number, y0: number, x1: number, y1: number) => ({
      layer,
      x0,
      y0,
      x1,
      y1,
    });
    const pins = [0, 1, 2].map((at) => ({
      ...library.masters[0].pins[0],
      name: `P${at}`,
      shapes: [wall('m3', 0, 1000 * at + 860, 140, 1000 * at + 1000)],
    }));
    const obstructions = [
      ...['m1', 'm2', 'm4'].map((layer) => wall(layer, 0, 0, 4000, 3860)),
      wall('m3', 140, 0, 4000, 3860),
      ...[0, 1, 2, 3].map((at) => wall('m3', 0, 1000 * at, 140, 1000 * at + 860)),
    ];
    const masters = [
      { name: 'ram', kind: 'block', width: 4000, height: 3860, symmetry: 3, pins, obstructions } as const,
    ];
    const builder = new DesignBuilder();
    for (const [at, x] of [3000 + shift, 9000].entries())
      builder.addCell(
        instanceSpec({ ...library, masters }, 0, `ram${at}`, {
          x,
          y: 3000 + shift,
          orientation: at,
          fixed: true,
        }),
      );
    for (const masterPin of pins.keys()) {
      builder.addNet(`n${masterPin}`);
      for (const cell of [0, 1]) builder.addPin({ cell, masterPin });
    }
    const input = builder.build({
      library: { ...library, masters },
      die: { x0: 0, y0: 0, x1: 16_000, y1: 10_000 },
    });
    expect((await route(input)).faults).toEqual([]);
  },
);

test('its pictures grow into the result, and asking for them changes nothing', async () => {
  const pictures: Wiring[] = [];
  const onEvent = (event) => event.stage === plugin.id && event.wiring && pictures.push(event.wiring());
  const watched = await route(chip, { options: { polish: 0 }, onEvent });
  expect(pictures[0].segments.count).toBeLessThan(watched.routes.segments.count);
  expect(pictures.at(-1)).toEqual(watched.routes);
  expect(watched.routes).toEqual((await route(chip, { options: { polish: 0 } })).routes);
});
