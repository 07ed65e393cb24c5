import { Random } from '@cellwright/kernel';
import { copyPlacement, hpwl, isPlaced, overlaps } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readWith, saved } from '../../../../test/support/readers.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';
import { matchToSlots } from '../src/match.js';
import { costAt } from '../src/targets.js';

/** Port i is wired to cell i. The die is 24 by 16 microns, and the left edge is closed on m3. */
function chip(ports: number, at: (index: number) => string = () => '', nets: string[] = []) {
  const each = (item: (index: number) => string) => Array.from({ length: ports }, (_, index) => item(index));
  const body =
    section(
      'COMPONENTS',
      each((i) => `c${i} NAND ${at(i)}`),
    ) +
    section('PINS', [
      ...each((i) => `p${i} + NET n${i}`),
      'given + NET x + LAYER m2 ( -900 0 ) ( 900 400 ) + FIXED ( 12000 0 ) N',
    ]) +
    section('BLOCKAGES', ['LAYER m3 RECT ( 0 0 ) ( 100 16000 )']) +
    section('NETS', [...each((i) => `n${i} ( c${i} B )`), ...nets]);
  return readWith([lefdef], saved({ ...LEFS, 'chip.def': defWith(6, 100, body) }));
}

testPlugin(plugin, { designs: [await chip(10), await chip(10, (i) => `+ PLACED ( ${2000 * i} 4000 ) N`)] });

test.each([20, 246])(
  '%i ports are on tracks at the edge, clear of each other and of what was there',
  async (count) => {
    const { design, state } = await runPlugin(plugin, await chip(count, () => '+ PLACED ( 9000 4000 ) N'));
    const metal = [...design.ports!].map(
      ([
        cell,
        {
          shapes: [{ layer, x0, y0, x1, y1 }],
        },
      ]) => {
        const [x, y] = [state.placement.x[cell], state.placement.y[cell]];
        return { layer, x, y, x0: x + x0, y0: y + y0, x1: x + x1, y1: y + y1 };
      },
    );
    for (const [index, port] of metal.slice(0, count).entries()) {
      if (port.layer === 'm2')
        expect([port.x % 200, port.y0 === 0 || port.y1 === 16000, port.y1 - port.y0]).toEqual([
          100,
          true,
          500,
        ]);
      else expect([port.layer, port.y % 400, port.x1]).toEqual(['m3', 100, 24000]);
      expect(metal.slice(index + 1).filter((other) => overlaps(port, other, -90))).toEqual([]);
    }
  },
);

test('a second pass moves the ports that the first placed, and no others', async () => {
  const first = await runPlugin(plugin, await chip(4, () => '+ PLACED ( 5000 2000 ) N'));
  const placement = copyPlacement(first.state.placement);
  placement.y.fill(12000, 0, 4);
  const { state } = await runPlugin(plugin, { design: first.design, ...first.state, placement });
  expect([...state.placement.y.slice(4)]).toEqual([15750, 15750, 15750, 15750, 200]);
});

test('before any placement, ports of connected cells end up near each other', async () => {
  const count = 60;
  const stride = (i: number) => (i * 23) % count;
  const chain = Array.from(
    { length: count - 1 },
    (_, i) => `w${i} ( c${stride(i)} Y ) ( c${stride(i + 1)} A )`,
  );
  const { design, state } = await runPlugin(plugin, await chip(count, undefined, chain));
  expect(isPlaced(state.placement, 0)).toBe(false);
  const atPorts = copyPlacement(state.placement);
  for (const axis of [atPorts.x, atPorts.y]) axis.copyWithin(0, count, 2 * count);
  // Ports in a random order would be about 16 microns apart.
  expect(hpwl(design, atPorts) / count).toBeLessThan(7);
});

test('too many ports, or an unknown layer, is an error', async () => {
  const input = await chip(60);
  await expect(runPlugin(plugin, input, { options: { edges: ['right'] } })).rejects.toMatchObject({
    code: 'too-many-ports',
  });
  await expect(runPlugin(plugin, input, { options: { verticalLayer: 'v1' } })).rejects.toMatchObject({
    code: 'unknown-layer',
  });
});

const random = new Random(1);
const problem = (ports: number, slots: number) => ({
  slots: Array.from({ length: slots }, (_, x) => ({ x, y: 0 })),
  targets: Array.from({ length: ports }, () => {
    const [x0, y0] = [random.int(slots), random.int(4)];
    return [{ x0, y0, x1: x0 + random.int(2), y1: y0, weight: 1 + random.int(3) }];
  }),
});

test('the matching is the cheapest of all', async () => {
  for (let run = 0; run < 20; run++) {
    const { slots, targets } = problem(4, 6);
    const best = (port: number, free: typeof slots): number =>
      port === 4
        ? 0
        : Math.min(
            ...free.map(
              (slot) =>
                costAt(targets[port], slot) +
                best(
                  port + 1,
                  free.filter((other) => other !== slot),
                ),
            ),
          );
    const slotOf = await matchToSlots(targets, slots, async () => true);
    expect(targets.reduce((sum, own, port) => sum + costAt(own, slots[slotOf[port]]), 0)).toBeCloseTo(
      best(0, slots),
      9,
    );
  }
});

test('a problem that is split still gives every port its own slot', async () => {
  const { slots, targets } = problem(500, 500);
  expect(new Set(await matchToSlots(targets, slots, async () => true)).size).toBe(500);
});
