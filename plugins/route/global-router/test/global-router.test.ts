import { WiringBuilder } from '@cellwright/model';
import type { PlacedDesign, Wiring } from '@cellwright/model';
import pinAccess from '@cellwright/plugin-pin-access';
import { metalStack, PIN_ACCESS, ROUTE_GUIDES } from '@cellwright/routing';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { guideFaults, parseGuides } from '../../../../test/support/guides.js';
import { M3, madeUpChip } from '../../../../test/support/made-up-chip.js';
import { freeTracks } from '../src/capacity.js';
import plugin from '../src/index.js';
import { Tiles } from '../src/tiles.js';

const chip = madeUpChip({ rows: 8, sites: 80, locality: 40 });
const before = [pinAccess];
testPlugin(plugin, { designs: [madeUpChip()], before });

const route = (input: PlacedDesign, options = {}) => runPlugin(plugin, input, { before, options });
const overflow = async (input: PlacedDesign, options = {}) =>
  (await route(input, options)).history[1].metrics['routing.overflow'].value;

test.each([1, 0.2])(
  'at capacity %d the guides of each net are in one piece and reach its pins on their own layer',
  async (capacity) => {
    const { files, state } = await route(chip, { capacity, guides: true });
    const guides = parseGuides(Buffer.from(files[0].content).toString());
    const { start, contactX: x, contactY: y, pinLayer: layer } = PIN_ACCESS.of(state)!;
    const { nets, library } = chip.design;
    for (const [net, name] of nets.names.entries()) {
      if (nets.pinStart[net + 1] - nets.pinStart[net] < 2) continue;
      const pins = [...start.subarray(nets.pinStart[net], nets.pinStart[net + 1])].map((at) => [
        { x0: x[at], y0: y[at], x1: x[at], y1: y[at], layer: library.layers[layer[at]].name },
      ]);
      expect(guideFaults(guides.get(name) ?? [], pins, ['m1', 'm2', 'm3', 'm4']), name).toEqual([]);
    }
  },
);

test('a power strap takes the tracks under it and beside it', () => {
  const strap = new WiringBuilder();
  // Tracks lie at 200 + 400 k. With its spacing of 240, the strap closes those from 2200 to 3800.
  strap.addSegment({ net: 0, layer: M3, x0: 0, y0: 3000, x1: chip.design.die.x1, y1: 3000, width: 1000 });
  const design = { ...chip.design, special: { ...chip.design.special!, wiring: strap.build() } };
  const tiles = new Tiles(design.die, 6000);
  const [without, under] = [chip.design, design].map(
    (one) => freeTracks({ ...chip, design: one }, metalStack(one), tiles)[1],
  );
  expect(without[2] - under[2]).toBe(5);
  expect(under[2 + tiles.columns]).toBe(without[2 + tiles.columns]);
});

test('tighter capacities overflow, and rip-up takes some of that away', async () => {
  expect(await overflow(madeUpChip())).toBe(0);
  const direct = await overflow(chip, { capacity: 0.45, passes: 0 });
  expect(direct).toBeGreaterThan(0);
  expect(await overflow(chip, { capacity: 0.45 })).toBeLessThan(direct);
});

test('its last picture has a wire within the die for each net that leaves a tile', async () => {
  let picture: Wiring | undefined;
  const onEvent = (event) => (picture = event.wiring?.() ?? picture);
  const { state } = await runPlugin(plugin, chip, { before, onEvent });
  const { net, x0, x1, y0, y1 } = picture!.segments;
  const spread = ROUTE_GUIDES.of(state)!.flatMap((guides, index) =>
    new Set(guides.map((box) => `${box.x0} ${box.y0} ${box.x1} ${box.y1}`)).size > 1 ? [index] : [],
  );
  expect([...new Set(net)]).toEqual(expect.arrayContaining(spread));
  expect(spread.length).toBeGreaterThan(10);
  expect(Math.max(...x0, ...x1)).toBeLessThanOrEqual(chip.design.die.x1);
  expect(Math.min(...y0, ...y1)).toBeGreaterThanOrEqual(chip.design.die.y0 - 1);
});
