import { Random } from '@cellwright/kernel';
import { checkPlacement } from '@cellwright/model';
import { sampleDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BinGrid,
  BinnedCells,
  binNets,
  binUnder,
  restoreBounds,
  RIGHT,
  Rippler,
  unbin,
} from '../src/index.js';

const BALANCE = { binSlack: 0.2, rowSlack: 0.05 };

function scattered(seed: number, options = {}, rowsPerBin = 1) {
  const { design, placement } = sampleDesign({ cells: 80, seed, ...options });
  const random = new Random(seed);
  const grid = new BinGrid(design, placement, 4, rowsPerBin);
  const nets = binNets(design, placement, grid);
  return {
    design,
    placement,
    random,
    grid,
    cells: new BinnedCells(grid, nets, BALANCE, () => random.int(grid.count)),
  };
}

/** The length of all nets, from the boxes round their bins. */
function lengthOf({ grid, nets }: BinnedCells, bin: Int32Array) {
  return nets.weight.reduce((sum, weight, net) => {
    const bins = [...nets.cells.subarray(nets.cellStart[net], nets.cellStart[net + 1])].map(
      (cell) => bin[cell],
    );
    const spans = [0, 1].map((axis) => {
      const indices = bins.map((at) => (axis === 0 ? grid.columnOf(at) : grid.rowOf(at)));
      const low = Math.min(nets.fixed[4 * net + 2 * axis], ...indices);
      const high = Math.max(nets.fixed[4 * net + 2 * axis + 1], ...indices);
      return grid.centres[axis][high] - grid.centres[axis][low];
    });
    return sum + weight * (spans[0] + spans[1]);
  }, 0);
}

test('length, gains and loads stay those of a fresh count as cells move', () => {
  fc.assert(
    fc.property(fc.nat(), fc.boolean(), fc.constantFrom(1, 2), (seed, rowGaps, rowsPerBin) => {
      const { cells, grid, random } = scattered(seed, { rowGaps }, rowsPerBin);
      for (let move = 0; move < 100; move++) {
        cells.bestGain(random.int(grid.count), random.int(4));
        cells.moveTo(grid.cells[random.int(grid.cells.length)], random.int(grid.count));
      }
      const fresh = new BinnedCells(grid, cells.nets, BALANCE, (cell) => cells.bin[cell]);
      const bestGains = (of: BinnedCells) =>
        Array.from({ length: 4 * grid.count }, (_, at) => of.bestGain(at >> 2, at & 3));
      expect(cells.length).toBeCloseTo(lengthOf(cells, cells.bin), 6);
      expect(cells.violation).toBeCloseTo(fresh.violation, 6);
      expect(cells.gain.every((gain, at) => Math.abs(gain - fresh.gain[at]) < 1e-9)).toBe(true);
      const expected = bestGains(fresh);
      expect(bestGains(cells).every((gain, at) => Math.abs(gain - expected[at]) < 1e-9)).toBe(true);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('a ripple takes the monotone path of most gain', () => {
  for (let seed = 0; seed < 15; seed++) {
    const { cells, grid } = scattered(seed, { cells: 200 });
    const [source, target] = [3 * grid.columns, 2];
    const arc = (bin: number, direction: number) =>
      cells.bestGain(bin, direction) * grid.pitch(grid.rowOf(bin), direction);
    const paths = (bin: number): { way: string; gain: number }[] => {
      const directions = [...(grid.columnOf(bin) < 2 ? [1] : []), ...(grid.rowOf(bin) > 0 ? [2] : [])];
      if (bin === target) return [{ way: '', gain: 0 }];
      return directions.flatMap((direction) =>
        paths(grid.neighbour(bin, direction)).map(({ way, gain }) => ({
          way: direction + way,
          gain: gain + arc(bin, direction),
        })),
      );
    };
    cells.moveTo(grid.cells[0], source);
    const all = paths(source);
    let taken = '';
    new Rippler(cells, { onStep: (_, direction) => (taken += direction) }).ripple(source, target);
    expect(all).toHaveLength(10);
    expect(all.find(({ way }) => way === taken)?.gain).toBeCloseTo(Math.max(...all.map(({ gain }) => gain)));
  }
});

test('ripples bring a pile within bounds, and its rows then have no overlap', async () => {
  const { design, placement, cells, grid } = scattered(1, { cells: 300, obstacles: 0, utilisation: 0.8 });
  for (const cell of grid.cells) cells.moveTo(cell, 0);
  await restoreBounds(cells, new Rippler(cells), () => Promise.resolve(true));
  expect(cells.violation).toBeCloseTo(0);
  const rows = unbin(design, placement, cells, () => 0);
  expect(JSON.stringify(checkPlacement(design, rows))).not.toMatch(/overlap|off-row/);
  for (const cell of grid.cells)
    expect(grid.rowOf(binUnder(grid, design, rows, cell))).toBe(grid.rowOf(cells.bin[cell]));
});

test('in large bins, candidates come by falling gain as cells move', () => {
  const { cells, grid, random } = scattered(1, { cells: 200 }, 8);
  expect(cells.ranked).toBe(true);
  for (let move = 0; move < 200; move++) cells.moveTo(grid.cells[random.int(200)], random.int(grid.count));
  for (let queue = 0; queue < 4 * grid.count; queue++) {
    const gains = [];
    for (
      let cell = cells.firstCandidate(queue >> 2, queue & 3);
      cell >= 0;
      cell = cells.nextCandidate(cell, queue & 3)
    )
      gains.push(cells.gain[4 * cell + (queue & 3)] + 0);
    const members = [...grid.cells].filter((cell) => cells.bin[cell] === queue >> 2);
    expect(gains).toEqual(
      members.map((cell) => cells.gain[4 * cell + (queue & 3)] + 0).sort((a, b) => b - a),
    );
  }
});

test('a planned ripple goes round a step that is not allowed, and does not stop midway', () => {
  const { cells, grid } = scattered(2, { cells: 300, obstacles: 0 });
  const target = grid.columns + 1;
  const loads = cells.bins.load.slice();
  const hooks = {
    gainOf: (_, direction) => (direction === RIGHT ? 1000 : 0),
    allows: (cell) => cells.bin[cell] !== 1,
  };
  expect(new Rippler(cells, hooks).ripple(0, target)).toBe(true);
  expect(cells.bins.load[1]).toBe(loads[1]);
  expect(cells.bins.load[target]).toBeGreaterThan(loads[target]);
});
