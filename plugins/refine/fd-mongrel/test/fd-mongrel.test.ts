import { BinGrid, BinnedCells, binNets, binUnder, Rippler } from '@cellwright/bins';
import { coreRect, movableCells, NET_LIMITS, netHpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { ForceGrid } from '../src/force-grid.js';
import plugin from '../src/index.js';
import { Spreader } from '../src/spread.js';

testPlugin(plugin);

/** All cells drawn a fifth of the way towards the lower-left corner. */
function crowded() {
  const { design, placement } = sampleDesign({
    cells: 600,
    utilisation: 0.85,
    obstacles: 0,
    start: 'global',
  });
  const core = coreRect(design);
  for (const cell of movableCells(design)) {
    placement.x[cell] -= (placement.x[cell] - core.x0) / 5;
    placement.y[cell] -= (placement.y[cell] - core.y0) / 5;
  }
  return { design, placement };
}

test('forces point away from the crowd, and a round takes at most a tenth of a block', () => {
  const { design, placement } = crowded();
  const grid = new BinGrid(design, placement, 4);
  const cells = new BinnedCells(
    grid,
    binNets(design, placement, grid),
    { binSlack: 0.2, rowSlack: 0.03, density: 1 },
    (cell) => binUnder(grid, design, placement, cell),
  );
  const blocks = new ForceGrid(cells, 50);
  const rippler = new Rippler(cells);
  const spreader = new Spreader(cells, blocks, rippler, 1);
  const [congestion, inCorner] = [spreader.congestion(), blocks.population(0)];
  expect(blocks.targets()[0]).toBeGreaterThan(1);
  spreader.followForces();
  expect(blocks.population(0)).toBeGreaterThanOrEqual(inCorner - Math.ceil(inCorner / 10));
  for (let round = 0; round < 30; round++) spreader.followForces();
  expect(spreader.congestion()).toBeLessThan(congestion / 5);
});

test('leaves no row overfull', async () => {
  const { design, placement } = crowded();
  const { state } = await runPlugin(plugin, { design, placement });
  const loads = design.rows.map(({ y }) =>
    movableCells(design).reduce(
      (sum, cell) => sum + (state.placement.y[cell] === y ? design.cells.width[cell] : 0),
      0,
    ),
  );
  const total = movableCells(design).reduce((sum, cell) => sum + design.cells.width[cell], 0);
  expect(loads.reduce((a, b) => a + b)).toBe(total);
  design.rows.forEach((row, at) => expect(loads[at]).toBeLessThanOrEqual(row.sites * row.siteWidth));
});

test('takes no net past its limit, and lengthens none that is past it', async () => {
  const { design, placement } = crowded();
  const before = design.nets.weight.map((_, net) => netHpwl(design, placement, net));
  const limits = before.map((length, net) => [1.05 * length, 0.5 * length][net % 12] ?? Infinity);
  async function broken(artifacts: Record<string, unknown>) {
    const { state } = await runPlugin(plugin, { design, placement, artifacts });
    return limits.filter((limit, net) => netHpwl(design, state.placement, net) > Math.max(limit, before[net]))
      .length;
  }
  expect(await broken({})).toBeGreaterThan(10);
  expect(await broken({ [NET_LIMITS]: limits })).toBe(0);
});

test('no force points into a block without free sites', () => {
  const { design: open, placement } = crowded();
  const core = coreRect(open);
  const design = { ...open, blockages: [{ ...core, x0: (core.x0 + core.x1) / 2, kind: 'hard' }] };
  const grid = new BinGrid(design, placement, 4);
  const binOf = (cell) => binUnder(grid, design, placement, cell);
  const blocks = new ForceGrid(
    new BinnedCells(grid, binNets(design, placement, grid), { binSlack: 0.2, rowSlack: 0.03 }, binOf),
    30,
  );
  const reached = blocks.targets().filter((_, block) => blocks.bins[block].length > 0);
  expect(blocks.bins.some(({ length }) => length === 0)).toBe(true);
  expect(reached.map((block) => blocks.density(block))).not.toContain(NaN);
});

test('exchanges shorten what the ripples leave', async () => {
  const wire = async (exchanges: number) =>
    (await runPlugin(plugin, crowded(), { options: { exchanges } })).hpwl;
  expect(await wire(6)).toBeLessThan(await wire(0));
});
