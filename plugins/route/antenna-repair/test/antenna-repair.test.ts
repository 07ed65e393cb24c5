import { checkMetal, ROUTES } from '@cellwright/model';
import detailedRouter from '@cellwright/plugin-detailed-router';
import pinAccess from '@cellwright/plugin-pin-access';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { madeUpChip } from '../../../../test/support/made-up-chip.js';
import plugins from '../src/index.js';

const [jumpers, diodes] = plugins;
const before = [pinAccess, detailedRouter];
const chip = (seed: number) =>
  madeUpChip({ seed, rows: 12, sites: 24, fill: 0.15, locality: 20, antennaRatio: 25 });
for (const plugin of plugins) testPlugin(plugin, { designs: [chip(1)], before });

type Outcome = Awaited<ReturnType<typeof runPlugin>>;
const inputOf = ({ design, state }: Outcome) => ({ design, ...state });
const faultsOf = ({ design, state }: Outcome) =>
  checkMetal({ design, placement: state.placement }, ROUTES.of(state)).faults;
const route = (input: Parameters<typeof runPlugin>[1]) =>
  runPlugin(detailedRouter, input, { before: [pinAccess] });

test.each([1, 2, 3])('jumpers take away most antennas of chip %d, and break no rule', async (seed) => {
  const routed = await route(chip(seed));
  const repaired = await runPlugin(jumpers, inputOf(routed));
  expect(faultsOf(routed).length).toBeGreaterThan(2);
  expect(faultsOf(repaired).length).toBeLessThan(faultsOf(routed).length / 2);
  expect(faultsOf(repaired).filter(({ kind }) => kind !== 'antenna')).toEqual([]);
  const vias = (outcome: Outcome) => ROUTES.of(outcome.state)!.vias.count;
  expect(vias(repaired) - vias(routed)).toBe(2 * repaired.history[0].metrics['antenna.jumpers'].value);
});

test("a jumper has the width and the spacing of its net's rule", async () => {
  const { design, placement } = chip(1);
  const rule = new Int32Array(design.nets.count).map((_, net) => (net % 2) - 1);
  const routed = await route({ design: { ...design, nets: { ...design.nets, rule } }, placement });
  const repaired = await runPlugin(jumpers, inputOf(routed));
  // Wires taper near their pins, so some are narrow already.
  const narrowLength = (outcome: Outcome) => {
    const { net, width, layer, x0, y0, x1, y1 } = ROUTES.of(outcome.state)!.segments;
    const [{ layers }] = design.library.nonDefaultRules!;
    const isNarrow = (at: number) => rule[net[at]] === 0 && width[at] < layers.get(layer[at])!.width;
    return [...net.keys()]
      .filter(isNarrow)
      .reduce((sum, at) => sum + Math.hypot(x1[at] - x0[at], y1[at] - y0[at]), 0);
  };
  const vias = (outcome: Outcome) =>
    ROUTES.of(outcome.state)!.vias.net.filter((net) => rule[net] === 0).length;
  expect(vias(repaired)).toBeGreaterThan(vias(routed));
  expect(narrowLength(repaired)).toBeLessThanOrEqual(narrowLength(routed));
  expect(faultsOf(repaired).filter(({ kind }) => kind !== 'antenna')).toEqual([]);
});

test('diodes alone take away all antennas, and stand on free sites', async () => {
  let outcome = await route(chip(1));
  for (let round = 0; round < 4 && faultsOf(outcome).length > 0; round++)
    outcome = await route(inputOf(await runPlugin(diodes, inputOf(outcome))));
  expect([faultsOf(outcome), outcome.legal]).toEqual([[], true]);
  expect(outcome.design.cells.names).toContainEqual(expect.stringMatching(/^diode/));
});

test('a cell that is no diode is refused', async () => {
  const outcome = await runPlugin(diodes, chip(1), { before, options: { diode: 'nand' } }).catch(
    (failure) => ({ failure }),
  );
  expect(outcome.failure).toMatchObject({ code: 'bad-diode' });
});
