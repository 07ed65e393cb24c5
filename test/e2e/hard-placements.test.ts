import { join } from 'node:path';
import { definePlugin, Random, runFlow, snapshotOf } from '@cellwright/kernel';
import { CellKind, copyPlacement, coreRect, DesignBuilder, movableCells, rowHeight } from '@cellwright/model';
import { sampleDesign } from '@cellwright/testkit';
import { check, loadConfig, run } from 'cellwright';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';

const filesOf = (name: string, def = 'd.def') =>
  ['d.lef', def].map((file) => join(ROOT, 'test/cases', name, file));
const after = ({ history }, stage: string) => history.find(({ name }) => name === stage);

async function runOn({ design, placement }, config) {
  const { plan } = await loadConfig({ config: { ...config, finish: [] } });
  return runFlow(plan, { threads: 1 }, snapshotOf(design, placement));
}

test('cells of three heights end within 10% of their global placement', async () => {
  const result = await run({ files: filesOf('multi-height'), config: { finish: [] }, threads: 1 });
  expect(result.legal).toBe(true);
  expect(result.hpwl).toBeLessThan(1.1 * after(result, 'nesterov').hpwl);
});

test('a few cells on a vast die end as short as when placed by hand', async () => {
  const result = await run({ files: filesOf('sparse-die'), config: { finish: [] }, threads: 1 });
  const byHand = await check({ files: filesOf('sparse-die', 'better.def') });
  expect(result.legal).toBe(true);
  expect(result.hpwl).toBeLessThan(1.1 * byHand.hpwl);
});

/** Boxes on a square mesh of nets, in a square core that they fill to `utilisation`. */
function meshOfBoxes(side: number, utilisation: number, sizeOf: () => [number, number]) {
  const builder = new DesignBuilder();
  let area = 0;
  for (let cell = 0; cell < side * side; cell++) {
    const [width, height] = sizeOf();
    builder.addCell({
      name: `c${cell}`,
      width,
      height,
      kind: height > 10 ? CellKind.Macro : CellKind.Standard,
    });
    area += width * height;
    for (const other of [cell % side > 0 ? cell - 1 : -1, cell - side].filter((one) => one >= 0)) {
      builder.addNet(`n${cell}-${other}`);
      for (const end of [cell, other]) builder.addPin({ cell: end });
    }
  }
  const count = Math.ceil(Math.sqrt(area / utilisation) / 10);
  const rows = Array.from({ length: count }, (_, row) => ({
    x: 0,
    y: 10 * row,
    height: 10,
    siteWidth: 1,
    sites: 10 * count,
  }));
  return builder.build({ rows, rules: { macrosOnRows: true } });
}

test('hundreds of macros in a full core end within 30% of their global placement', async () => {
  const random = new Random(1);
  const input = meshOfBoxes(18, 0.85, () => [30 + random.int(90), 10 * (5 + random.int(8))]);
  const result = await runOn(input, {});
  expect(result.legal).toBe(true);
  expect(result.hpwl).toBeLessThan(1.3 * after(result, 'nesterov').hpwl);
});

test('far more room does not lengthen the wires', async () => {
  const config = { options: { 'cold-annealing': { moves: 20 } } };
  const [snug, vast] = await Promise.all(
    [0.5, 0.005].map((utilisation) =>
      runOn(
        meshOfBoxes(24, utilisation, () => [10, 10]),
        config,
      ),
    ),
  );
  expect(vast.hpwl).toBeLessThan(1.03 * snug.hpwl);
});

test('a target density holds to the end of the flow', async () => {
  const input = meshOfBoxes(30, 0.4, () => [10, 10]);
  const { state, design } = await runOn(input, {
    options: { nesterov: { density: 0.6 }, 'cold-annealing': { moves: 60 } },
  });
  const bins = new Map();
  for (const cell of movableCells(design)) {
    const key = [state.placement.x, state.placement.y].map((at) => Math.floor((at[cell] + 5) / 100)).join();
    bins.set(key, (bins.get(key) ?? 0) + 0.01);
  }
  expect(Math.max(...bins.values())).toBeLessThan(0.72);
});

test('so does a low one, at which a bin holds only a few cells', async () => {
  const { state, design } = await runOn(sampleDesign({ cells: 3000, utilisation: 0.13 }), {
    flow: [{ use: 'nesterov', options: { density: 0.2 } }, 'abacus', 'cold-annealing'],
  });
  const { width, height } = design.cells;
  const side = 12 * rowHeight(design);
  const bins = new Map();
  for (const cell of movableCells(design)) {
    const key = [state.placement.x, state.placement.y].map((at) => Math.floor(at[cell] / side)).join();
    bins.set(key, (bins.get(key) ?? 0) + (width[cell] * height[cell]) / side ** 2);
  }
  expect(Math.max(...bins.values())).toBeLessThan(0.28);
});

describe('a placer that knows no fences, macros or tall cells', () => {
  const input = sampleDesign({
    cells: 120,
    fences: true,
    macros: true,
    doubleHeight: true,
    blockages: true,
    start: 'unplaced',
  });

  test.each(['min-cut', 'trunk-b', 'quadrisection', 'routing-regions'])(
    '%s takes them all the same',
    async (preset) => {
      const result = await runOn(input, { extends: preset });
      expect(result.legal).toBe(true);
      expect(after(result, 'lock-macros')).toBeDefined();
    },
  );

  test("a stranger's is never shown one, and is told when its result is costly to legalize", async () => {
    const seen = [];
    const pile = definePlugin({
      id: 'pile',
      kind: 'global-placer',
      summary: 'Puts every cell in the corner of the rows.',
      unsupported: ['fences', 'movable-macros', 'multi-row-cells'],
      run({ design, state }) {
        const placement = copyPlacement(state.placement);
        const cells = movableCells(design);
        const { x0, y0 } = coreRect(design);
        for (const cell of cells) [placement.x[cell], placement.y[cell]] = [x0, y0];
        seen.push({
          fences: design.regions.some(({ kind }) => kind === 'fence'),
          tall: cells.some((cell) => design.cells.height[cell] > rowHeight(design)),
        });
        return { placement };
      },
    });
    const result = await runOn(input, { plugins: [pile], flow: ['pile', 'abacus'] });
    expect(result.legal).toBe(true);
    expect(seen).toEqual([0, 1].map(() => ({ fences: false, tall: false })));
    expect(result.history.map(({ name }) => name)).toEqual(['place-macros', 'lock-macros', 'pile', 'abacus']);
    expect(after(result, 'abacus').warnings).toEqual([expect.stringMatching(/lengthened the wires by \d+%/)]);
  });
});
