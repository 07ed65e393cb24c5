import { contains, coreRect, rectArea } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readWith, saved } from '../../../../test/support/readers.js';
import { LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

function netlist(types: string[], die = '', padding = 0) {
  const def = `UNITS DISTANCE MICRONS 1000 ;\n${die}${section(
    'COMPONENTS',
    types.map((type, at) => `c${at} ${type}`),
  )}END DESIGN\n`;
  return readWith([lefdef], saved({ ...LEFS, 'chip.def': def }), { lefdef: { padding } });
}
const buffers = Array<string>(2000).fill('BUF');

testPlugin(plugin, { designs: [await netlist(['INV', 'TALL', 'RAM'])] });

test.each([
  [0.5, 1, 0],
  [0.9, 3, 0],
  [0.3, 0.25, 2],
])('utilisation %d, aspect %d, padding %d', async (utilisation, aspect, padding) => {
  const { design } = await runPlugin(plugin, await netlist(buffers, '', padding), {
    options: { utilisation, aspect, margin: 3 },
  });
  const core = coreRect(design);
  const full = (2000 * (1000 + 400 * padding) * 2000) / rectArea(core);
  expect(full).toBeLessThanOrEqual(utilisation);
  expect(full).toBeGreaterThan(0.99 * utilisation);
  expect((core.y1 - core.y0) / (core.x1 - core.x0) / aspect).toBeCloseTo(1, 1);
  expect(design.die).toEqual({ x0: 0, y0: 0, x1: core.x1 + 3000, y1: core.y1 + 4000 });
  expect(design.rows.slice(0, 3).map(({ orientation, site }) => `${orientation} ${site}`)).toEqual([
    '0 unit',
    '2 unit',
    '0 unit',
  ]);
});

test('the core holds the largest cell whatever the aspect', async () => {
  const { design } = await runPlugin(plugin, await netlist(['RAM']), { options: { aspect: 50 } });
  expect(design.rows[0].sites).toBe(30);
});

test('a given die is filled, gets tracks inside it, and is written', async () => {
  const input = await netlist(['INV'], 'DIEAREA ( 1000 0 ) ( 21000 15000 ) ;\n');
  const { design } = await runPlugin(plugin, input);
  expect(design.rows).toHaveLength(3);
  expect(contains(input.design.die, coreRect(design))).toBe(true);
  expect(design.tracks).toContainEqual({ axis: 'y', start: 100, step: 400, count: 38, layers: ['m3'] });
  const back = await readWith(
    [lefdef],
    saved({ ...LEFS, 'out.def': await input.write(input.placement, design) }),
  );
  expect(back.design).toEqual(design);
});

test.each([
  ['no-netlist', [], '', {}],
  ['unknown-site', ['INV'], '', { site: 'none' }],
  ['bad-die', ['INV'], 'DIEAREA ( 0 0 ) ( 5000 5000 ) ;\n', {}],
])('%s', async (code, types, die, options) => {
  await expect(runPlugin(plugin, await netlist(types, die), { options })).rejects.toMatchObject({ code });
});

test('core.die and core.area are in microns, and the core shrinks to whole sites', async () => {
  const input = await netlist(['INV']);
  const { design } = await runPlugin(plugin, input, {
    options: { die: [0, 0, 30.5, 20], area: [1.1, 1.1, 29.1, 19] },
  });
  expect(design.die).toEqual({ x0: 0, y0: 0, x1: 30_500, y1: 20_000 });
  expect(coreRect(design)).toEqual({ x0: 1200, y0: 2000, x1: 29_000, y1: 18_000 });
  await expect(
    runPlugin(plugin, input, { options: { die: [0, 0, 9, 9], area: [1, 1, 10, 8] } }),
  ).rejects.toThrow(/inside the die/);
});
