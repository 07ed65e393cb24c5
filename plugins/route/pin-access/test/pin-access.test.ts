import { checkMetal, netDegree, WiringBuilder } from '@cellwright/model';
import {
  AccessMetal,
  accessPoint,
  metalStack,
  PIN_ACCESS,
  placeShape,
  shapesOfPin,
  touches,
} from '@cellwright/routing';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { madeUpChip } from '../../../../test/support/made-up-chip.js';
import plugin from '../src/index.js';

const chip = madeUpChip({ rows: 2, sites: 24, fill: 1 });
testPlugin(plugin, { designs: [chip] });

/** Each signal pin is a thin arm beside a block that is wide only as the sum of two boxes. */
function withCompoundPins({ design, placement }: typeof chip, shift: number) {
  const box = (x0: number, y0: number, x1: number, y1: number) => ({ layer: 'm1', x0, y0, x1, y1 });
  const masters = design.library.masters.map((master) => ({
    ...master,
    obstructions: [],
    pins: master.pins.map((pin, at) => {
      const y = 600 + 900 * at;
      const shapes = [
        box(shift, y, shift + 200, y + 400),
        box(shift + 200, y, shift + 340, y + 500),
        box(shift, y, master.width - 200, y + 140),
      ];
      return pin.use === 'signal' ? { ...pin, shapes } : pin;
    }),
  }));
  return { design: { ...design, library: { ...design.library, masters } }, placement };
}

test.each([
  ['as drawn', chip],
  ...[150, 250, 350].map((shift) => [`of several boxes at ${shift}`, withCompoundPins(chip, shift)] as const),
])('every pin %s that needs a wire has ways onto it, and the layout check passes each', async (_, chip) => {
  const { design } = chip;
  const access = PIN_ACCESS.of((await runPlugin(plugin, chip)).state)!;
  const metal = new AccessMetal(design.library, metalStack(design));
  for (let pin = 0; pin < design.pins.count; pin++) {
    const net = design.pins.net[pin];
    expect(access.start[pin + 1] > access.start[pin]).toBe(netDegree(design, net) > 1);
    for (let at = access.start[pin]; at < access.start[pin + 1]; at += 3) {
      const point = accessPoint(access, at);
      const contact = { x0: point.contactX, y0: point.contactY, x1: point.contactX, y1: point.contactY };
      expect(
        shapesOfPin(design, pin).some((shape) =>
          touches(placeShape(chip, design.pins.cell[pin], shape), contact),
        ),
      ).toBe(true);
      const wiring = new WiringBuilder();
      metal.forEachShape(point, (layer, box) => wiring.addPatch({ ...box, layer, net }));
      const { faults } = checkMetal(chip, wiring.build());
      // The router adds area, and fills the notch between a pad and a stub that bends.
      const bends = metal.stub(point).length === 2;
      const isMended = ({ kind, names }: (typeof faults)[number]) =>
        kind === 'area' || (bends && (kind === 'spacing' || kind === 'line-end') && names.length === 1);
      expect(faults.filter((fault) => fault.kind !== 'open' && !isMended(fault))).toEqual([]);
    }
  }
});

test('cells that lie alike on the tracks share their patterns', async () => {
  const large = madeUpChip({ rows: 12, sites: 100 });
  const { metrics } = (await runPlugin(plugin, large)).history[0];
  expect(metrics['access.patterns'].value).toBeLessThan(large.design.pins.count / 3);
});

test('pins under an obstruction are named', async () => {
  const design = { ...chip.design, obstructions: [{ layer: 'm2', x0: 1500, y0: 1500, x1: 6000, y1: 5500 }] };
  const [{ warnings, metrics }] = (await runPlugin(plugin, { ...chip, design })).history;
  expect(metrics['access.blockedPins'].value).toBeGreaterThan(0);
  expect(warnings).toEqual([expect.stringMatching(/No legal way leads onto .*u\d+\/[ABY]/)]);
});
