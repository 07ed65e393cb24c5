import { Grid } from '@cellwright/gcells';
import { CellKind, cellRect, cellsWhere, movableCells, overlaps } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import fm from '@cellwright/plugin-fm';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugins from '../src/index.js';
import { channelOverflows, smoothedOverflow } from '../src/overflow.js';

const [plugin, release] = plugins;
const services = [fm];
const quick = { starts: 2, refinements: 1 };
const tight = { ...quick, capacity: 0.1, gridCells: 8 };

testPlugin(plugin, { services, options: tight });
testPlugin(release, {
  services,
  before: [{ plugin, options: tight }],
  designs: [sampleDesign({ cells: 60 })],
});

test("the paper's Figure 2", () => {
  expect(smoothedOverflow([10, 40, 20, 30, 10], [20, 20, 20, 20, 20])).toEqual([5, 20, 15, 10, 0]);
});

test.each([0, 1])('channels of axis %d are smoothed along their own line only', (axis) => {
  const edges = [0, 1, 2, 3, 4, 5, 6];
  const grid = new Grid({ xEdges: edges, yEdges: edges });
  const line = [0, 1, 2, 3, 4].map((at) => 2 * (axis === 0 ? 12 + at : 2 + 6 * at) + axis);
  const density = new Array(72).fill(20);
  [10, 40, 20, 30, 10].forEach((wires, at) => (density[line[at]] = wires));
  const overflow = channelOverflows(grid, density, new Array(72).fill(20));
  expect(line.map((edge) => overflow[edge])).toEqual([5, 20, 15, 10, 0]);
  expect(overflow.reduce((a, b) => a + b)).toBe(50);
});

test('with room for all wires nothing is reserved', async () => {
  const { design } = await runPlugin(plugin, sampleDesign({ obstacles: 0 }), { services, options: quick });
  expect(design.blockages).toEqual([]);
});

test.each([
  { utilisation: 0.6, seed: 1 },
  { utilisation: 0.7, seed: 2, rowGaps: true, subrows: true },
  { utilisation: 0.88, seed: 3, doubleHeight: true, alternateRows: true },
])('strips keep within the limit, and legal cells out of them: %j', async (recipe) => {
  const sample = sampleDesign({ cells: 300, obstacles: 0, ...recipe });
  const before = [{ plugin, options: { ...tight, limit: 0.2 } }];
  const { design, state, history, legal } = await runPlugin(abacus, sample, { services, before });
  expect(history[0].metrics.reserved.value).toBeGreaterThan(0.02);
  expect(history[0].metrics.reserved.value).toBeLessThan(0.21);
  expect([legal, design.blockages.length > 0]).toEqual([true, true]);
  expect((await runPlugin(release, { design, ...state })).design.blockages).toEqual([]);
});

test('cells stay two rows from macros, unless the rows are too full for that', async () => {
  const place = (utilisation: number) =>
    runPlugin(abacus, sampleDesign({ cells: 300, utilisation }), {
      services,
      before: [{ plugin, options: quick }],
    });
  const { design, state } = await place(0.5);
  const macros = cellsWhere(design, (cell) => design.cells.kind[cell] === CellKind.Macro);
  expect(macros).toHaveLength(2);
  for (const macro of macros) {
    const { x0, y0, x1, y1 } = cellRect(design, state.placement, macro);
    const halo = { x0: x0 - 32, y0: y0 - 32, x1: x1 + 32, y1: y1 + 32 };
    expect(
      [...movableCells(design)].filter((cell) => overlaps(halo, cellRect(design, state.placement, cell))),
    ).toEqual([]);
  }
  const full = await place(0.92);
  expect([full.legal, full.history[0].warnings]).toEqual([
    true,
    [expect.stringContaining('no room for halos')],
  ]);
});
