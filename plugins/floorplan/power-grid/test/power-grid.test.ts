import { checkMetal, POWER_GRID, WiringBuilder } from '@cellwright/model';
import type { Layout, Wiring } from '@cellwright/model';
import cutRows from '@cellwright/plugin-cut-rows';
import taps from '@cellwright/plugin-taps';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demoFloor, MACRO_LEF, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const floor = await through(await demoFloor(100, 80, [[40, 30]]), cutRows, taps);
const powerPorts = ({ design }: Layout) =>
  [...(design.ports?.values() ?? [])].filter(({ specialNet }) => specialNet);

testPlugin(plugin, { designs: [floor] });

test('it reaches every row and macro and breaks no rule, whatever the die, the macro and the pitch', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 60, max: 120 }),
      fc.integer({ min: 2, max: 38 }),
      fc.integer({ min: 8, max: 200 }),
      async (side, at, pitch) => {
        const straps = [
          { layer: 'm4', width: 1, pitch },
          { layer: 'm5', width: 2, pitch },
        ];
        const powered = await through(await demoFloor(side, side, [[at, 25]]), cutRows, taps, [
          plugin,
          { straps },
        ]);
        expect(checkMetal(powered)).toMatchObject({ faults: [], supplyOpens: [] });
        expect(
          powerPorts(powered).map(({ specialNet, shapes }) => `${specialNet} ${shapes[0].layer}`),
        ).toEqual(['VDD m5', 'VSS m5']);
      },
    ),
    { seed: 1, numRuns: 12 },
  ));

test("straps end short of a macro's signal pin, wherever it is", async () => {
  const pins = [2, 6, 10, 14, 18].map(
    (x) => `PIN p${x} DIRECTION INPUT ; PORT LAYER m4 ; RECT ${x} 19 ${x + 0.4} 20 ; END END p${x}`,
  );
  const lef = MACRO_LEF.replaceAll('LAYER m3', 'LAYER m4').replace('  OBS', `${pins.join('\n')}\n  OBS`);
  const straps = [
    { layer: 'm4', width: 1, pitch: 8 },
    { layer: 'm5', width: 2, pitch: 30 },
  ];
  const { design } = await through(await demoFloor(100, 80, [[40, 30]], lef), cutRows, taps, [
    plugin,
    { straps },
  ]);
  const { x0, y0, layer } = design.special?.wiring.segments as Wiring['segments'];
  const m4 = design.library.layers.findIndex(({ name }) => name === 'm4');
  const above = [...y0].filter(
    (y, at) => layer[at] === m4 && x0[at] > 42_000 && x0[at] < 58_000 && y > 50_000,
  );
  expect(above.length).toBeGreaterThan(0);
  expect(Math.min(...above)).toBeGreaterThan(50_000 + 2 * (design.library.layers[m4].pitch ?? NaN));
});

test('parts of the grid that a macro keeps apart are bridged, or else named', async () => {
  const straps = [
    { layer: 'm4', width: 1, pitch: 200, offset: 20 },
    { layer: 'm5', width: 2, pitch: 20 },
  ];
  const caveatsBeside = async (width: number) => {
    const lef = MACRO_LEF.replace('SIZE 20', `SIZE ${width}`).replaceAll('LAYER m3', 'LAYER m4');
    const cut = await through(await demoFloor(100, 80, [[2, 30]], lef), cutRows, taps);
    const { design, state, history } = await runPlugin(plugin, cut, { options: { straps } });
    expect(checkMetal({ design, ...state }).faults).toEqual([]);
    return history[0].caveats ?? [];
  };
  expect(await caveatsBeside(80)).toEqual([]);
  expect(await caveatsBeside(96)).toEqual([expect.stringContaining('VDD'), expect.stringContaining('VSS')]);
});

test('the verdict names a supply pin that the grid misses', async () => {
  const powered = await through(floor, plugin);
  const { nets = [], wiring } = powered.design.special ?? {};
  const groundOnly = new WiringBuilder().addWiring(wiring as never, (net) => (net === 1 ? 1 : -1)).build();
  const broken = { ...powered, design: { ...powered.design, special: { nets, wiring: groundOnly } } };
  expect(POWER_GRID.check?.({ power: 'VDD', ground: 'VSS' }, broken)).toMatchObject({
    violations: [
      {
        kind: 'supply-open',
        examples: expect.arrayContaining([expect.stringContaining('VDD / TAP_1/VDD on m1 at (26, 9.7)')]),
      },
    ],
  });
});

test("the input's own grid is kept, and its own power pins are used", async () => {
  const powered = await through(floor, plugin);
  expect((await through(powered, plugin)).design).toBe(powered.design);
  const special = { nets: powered.design.special?.nets ?? [], wiring: new WiringBuilder().build() };
  const again = await through({ ...powered, design: { ...powered.design, special } }, plugin);
  expect(powerPorts(again)).toEqual(powerPorts(powered));
  expect(checkMetal(again)).toMatchObject({ faults: [], supplyOpens: [] });
});

test.each([
  [{ layer: 'm1', width: 1, pitch: 50 }, /do not lie above m1/],
  [{ layer: 'm4', width: 1, pitch: 2 }, /too close/],
  [{ layer: 'v1', width: 1, pitch: 50 }, /routing layer "v1"/],
])('refuses the straps %o', async (strap, message) => {
  await expect(through(floor, [plugin, { straps: [strap] }])).rejects.toThrow(message);
});

test('rails take the highest layer on which the cells have theirs', async () => {
  const { library } = floor.design;
  const doubled = (pin) => ({
    ...pin,
    shapes: pin.shapes.flatMap((shape) => [shape, { ...shape, layer: 'm2' }]),
  });
  const masters = library.masters.map((master, at) =>
    at < 3 ? master : { ...master, pins: master.pins.map(doubled) },
  );
  const { design } = await through(
    { ...floor, design: { ...floor.design, library: { ...library, masters } } },
    plugin,
  );
  expect(library.layers[design.special?.wiring.segments.layer[0] ?? -1].name).toBe('m2');
});
