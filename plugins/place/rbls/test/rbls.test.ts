import { BinGrid, BinnedCells, binNets, binUnder, restoreBounds, Rippler } from '@cellwright/bins';
import { Random } from '@cellwright/kernel';
import type { MilpProblem } from '@cellwright/kernel';
import { hpwl } from '@cellwright/model';
import highs from '@cellwright/plugin-highs';
import { createService, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';
import { clusterLevels } from '../src/clusters.js';
import { Relaxation } from '../src/relaxation.js';
import { Search } from '../src/search.js';
import { Extractor } from '../src/subcircuit.js';

testPlugin(plugin, {
  options: { effort: 0.01, mobileShare: 0.2, shrink: 0.1, patience: 1, coarsestRows: 6 },
});

function binned(seed: number, options = {}) {
  const { design, placement } = sampleDesign({ cells: 120, seed, start: 'legal', ...options });
  const random = new Random(seed);
  const weighted = {
    ...design,
    nets: { ...design.nets, weight: design.nets.weight.map(() => random.between(0.5, 2)) },
  };
  const grid = new BinGrid(design, placement, 3);
  const balance = { binSlack: 0.2, rowSlack: 0.05 };
  const cells = new BinnedCells(grid, binNets(weighted, placement, grid), balance, (cell) =>
    seed % 2 ? random.int(grid.count) : binUnder(grid, design, placement, cell),
  );
  return { cells, random };
}

/** The paper's linear program for one axis, in design coordinates. */
function linearProgram({ grid, nets, spot }: BinnedCells, mobile: number[], axis: number): MilpProblem {
  const at = grid.centres[axis];
  const variables: MilpProblem['variables'][number][] = Array.from(grid.width, (_, cell) =>
    mobile.includes(cell)
      ? { cost: 0 }
      : { cost: 0, min: at[spot[2 * cell + axis]], max: at[spot[2 * cell + axis]] },
  );
  const constraints = [...nets.weight].flatMap((weight, net) => {
    const left = variables.push({ cost: -weight, max: at[nets.fixed[4 * net + 2 * axis]] }) - 1;
    const right = variables.push({ cost: weight, min: at[nets.fixed[4 * net + 2 * axis + 1]] }) - 1;
    const atLeast = (high: number, low: number) => ({
      terms: [[high, 1] as const, [low, -1] as const],
      min: 0,
    });
    const members = [...nets.cells.subarray(nets.cellStart[net], nets.cellStart[net + 1])];
    return members.flatMap((cell) => [atLeast(cell, left), atLeast(right, cell)]);
  });
  return { variables, constraints };
}

test('the relaxed placement is the optimum that the MILP service finds', async () => {
  const solver = await createService('milp-solver', highs);
  for (const [seed, size] of [
    [0, 6],
    [3, 60],
    [4, 110],
    [7, 120],
  ]) {
    const { cells, random } = binned(seed, { rowGaps: seed % 3 === 0, ...(seed === 7 && { pads: 0 }) });
    const mobile = new Extractor(cells.nets, random).extract(size);
    let optimum = 0;
    for (const axis of [0, 1]) optimum += (await solver.solve(linearProgram(cells, mobile, axis))).objective;
    const relaxation = new Relaxation(cells);
    for (const [across, up] of [
      [0, 0],
      [1, -1],
      [-1, 1],
    ]) {
      relaxation.solve(mobile, across, up).forEach((bin, at) => cells.moveTo(mobile[at], bin));
      expect(cells.length).toBeCloseTo(optimum, 4);
    }
  }
});

test('clusters in any bins have the wirelength and the loads of their cells, and keep to their groups', () => {
  const { design, placement } = sampleDesign({ cells: 300, start: 'legal' });
  const random = new Random(1);
  const balance = { binSlack: 0.2, rowSlack: 0.05 };
  const grid = new BinGrid(design, placement, 3, 2);
  const nets = binNets(design, placement, grid);
  const levels = clusterLevels(grid, nets, { target: 20, group: (cell) => cell % 2, random });
  expect(levels[0].width.length).toBeLessThan(60);
  for (const { clusterOf, member, width, nets: between } of levels) {
    const coarse = new BinGrid(design, placement, 3, 2, width);
    const clusters = new BinnedCells(coarse, between, balance, () => random.int(grid.count));
    const cells = new BinnedCells(grid, nets, balance, (cell) => clusters.bin[clusterOf[cell]]);
    expect(clusters.length).toBeCloseTo(cells.length, 4);
    expect(clusters.bins.load).toEqual(cells.bins.load);
    expect([...grid.cells].filter((cell) => (member[clusterOf[cell]] - cell) % 2)).toEqual([]);
  }
});

test('a sub-circuit is connected, and has the size asked for', () => {
  const { cells, random } = binned(2);
  const { netStart, nets } = cells.nets;
  const mobile = new Extractor(cells.nets, random).extract(40);
  const netsOf = (cell: number) => [...nets.subarray(netStart[cell], netStart[cell + 1])];
  expect(new Set(mobile).size).toBe(40);
  mobile.slice(1).forEach((cell, at) => {
    const earlier = mobile.slice(0, at + 1).flatMap(netsOf);
    expect(netsOf(cell).some((net) => earlier.includes(net))).toBe(true);
  });
});

test('no move lengthens the wires or breaks a bound', async () => {
  const { cells, random } = binned(1);
  await restoreBounds(cells, new Rippler(cells), () => Promise.resolve(true));
  const search = new Search(cells, random);
  const first = cells.length;
  for (let move = 0; move < 40; move++) {
    const { length, violation } = cells;
    expect(search.move(5 + random.int(90))).toBe(cells.length < length - 1e-3);
    expect(cells.length).toBeLessThan(length + 1e-6);
    expect(cells.violation).toBeLessThan(violation + 1e-3);
  }
  expect(cells.length).toBeLessThan(0.7 * first);
});

test.each(['random', 'current'])(
  'from a %s start it beats the layout that the nets were drawn on',
  async (start) => {
    const input = sampleDesign({ cells: 200, utilisation: 0.9, start: 'global' });
    const { state } = await runPlugin(plugin, input, { options: { start, effort: 0.5, shrink: 0.5 } });
    expect(hpwl(input.design, state.placement)).toBeLessThan(hpwl(input.design, input.placement));
  },
);
