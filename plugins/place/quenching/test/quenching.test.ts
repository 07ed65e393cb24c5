import { Random } from '@cellwright/kernel';
import { FreeRows, Netlist } from '@cellwright/lattice';
import { hpwl, netHpwl } from '@cellwright/model';
import { permutations, runPlugin, sampleDesign, slotDesign, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import plugin from '../src/index.js';
import { METHODS } from '../src/methods.js';
import { SlotRows } from '../src/slot-rows.js';
import { ByMatching, BySlope, StepCosts } from '../src/step-costs.js';
import { Sweeper } from '../src/sweep.js';

const QUICK = { loops: 1, shrink: 0.3 };
testPlugin(plugin, { options: QUICK });
describe.each(['sq', 'fvch'])('%s', (method) => testPlugin(plugin, { options: { ...QUICK, method } }));

function slotsOf({ design, placement }) {
  const netlist = new Netlist(design, placement);
  return new SlotRows(netlist, new FreeRows(design, placement), netlist.xy);
}

describe.each(METHODS)('%s', (method) => {
  const options = { method, loops: 1, alpha: 1, shrink: 0.08 };

  test.each([144, 120])(
    'puts %i cells on 144 slots legally, with shorter wires than at random',
    async (cells) => {
      const input = slotDesign({ columns: 12, rows: 12, cells, nets: 100 });
      const outcome = await runPlugin(plugin, input, { options });
      expect(outcome.legal).toBe(true);
      expect(outcome.hpwl).toBeLessThan((method === 'sq' ? 0.9 : 0.7) * hpwl(input.design, input.placement));
    },
  );

  test('keeps cells of unequal width on the rows, and no row much too full', async () => {
    const input = sampleDesign({
      cells: 200,
      utilisation: 0.9,
      obstacles: 1,
      rowGaps: true,
      start: 'unplaced',
    });
    const { cells } = input.design;
    const { placement } = (await runPlugin(plugin, input, { options })).state;
    const rows = new FreeRows(input.design, placement);
    const load = new Float64Array(rows.count);
    const movable = [...cells.fixed.keys()].filter((cell) => !cells.fixed[cell]);
    for (const cell of movable)
      load[rows.y.indexOf(placement.y[cell] + rows.height / 2)] += cells.width[cell];
    const widths = movable.map((cell) => cells.width[cell]);
    expect(load.reduce((a, b) => a + b)).toBeCloseTo(widths.reduce((a, b) => a + b));
    expect(Math.max(...load.map((sum, row) => sum - rows.length[row]))).toBeLessThan(
      1.5 * Math.max(...widths),
    );
  });
});

test('SQ straightens a chain in one row', async () => {
  const nets = Array.from({ length: 11 }, (_, cell) => [cell, cell + 1]);
  const outcome = await runPlugin(plugin, slotDesign({ columns: 12, rows: 1, nets }), {
    options: { method: 'sq', loops: 10 },
  });
  expect(outcome).toMatchObject({ legal: true, hpwl: 11 });
});

test('SCS and SCM reach the same cost at pitch 2, and differ at pitch 8', () => {
  const after = (Method, pitch, seed) => {
    const input = slotDesign({ columns: 9, rows: 8, cells: 66, nets: 60, seed });
    const slots = slotsOf(input);
    const [sweeper, random] = [new Sweeper(slots, new Method(new StepCosts(slots))), new Random(seed)];
    for (let loop = 0; loop < 8; loop++) sweeper.sweep(pitch, random);
    const length = hpwl(input.design, slots.netlist.placementAt(slots.xy));
    expect(length).toBeLessThan(hpwl(input.design, input.placement));
    return length;
  };
  fc.assert(
    fc.property(fc.nat(), (seed) => after(BySlope, 2, seed) === after(ByMatching, 2, seed)),
    { seed: 1, numRuns: 25 },
  );
  expect([1, 2, 3].map((seed) => after(BySlope, 8, seed))).not.toEqual(
    [1, 2, 3].map((seed) => after(ByMatching, 8, seed)),
  );
});

test('SCM gives each line the least step cost of all orders', () => {
  const slots = slotsOf(slotDesign({ columns: 10, rows: 10, nets: 120 }));
  const { netlist, xy } = slots;
  const matching = new ByMatching(new StepCosts(slots));
  let lines = 0;
  const reorder = (line, subgroup) => {
    const inside = new Set(subgroup.cells.subarray(0, subgroup.cellCount));
    const stepCost = (cell, place) =>
      netlist.cellNets.subarray(netlist.cellStart[cell], netlist.cellStart[cell + 1]).reduce((sum, net) => {
        const points = [...netlist.netPoints.subarray(netlist.netStart[net], netlist.netStart[net + 1])];
        const others = points.filter((point) => !inside.has(point)).map((point) => xy[2 * point + line.axis]);
        return sum + (others.length && Math.max(0, Math.min(...others) - place, place - Math.max(...others)));
      }, 0);
    const order = () => [...line.items.subarray(0, line.count)];
    const costOf = (cells) => cells.reduce((sum, cell, slot) => sum + stepCost(cell, line.places[slot]), 0);
    const least = Math.min(...permutations(order()).map(costOf));
    matching.reorder(line, subgroup);
    expect(costOf(order())).toBe(least);
    lines++;
  };
  new Sweeper(slots, { reorder }).sweep(4, new Random(1));
  expect(lines).toBeGreaterThan(30);
});

test('step costs beat forces, and a steeper slope for long nets evens lengths out', async () => {
  const input = slotDesign({ columns: 16, rows: 16, nets: 260 });
  const [fvs, scs, scsv2b, scsv2a] = await Promise.all(
    ['fvs', 'scs', 'scsv2b', 'scsv2a'].map(async (method) => {
      const outcome = await runPlugin(plugin, input, { options: { method, loops: 2, threshold: 0.4 } });
      const lengths = input.design.nets.weight.map((_, net) =>
        netHpwl(input.design, outcome.state.placement, net),
      );
      const mean = outcome.hpwl / lengths.length;
      return { mean, variance: lengths.reduce((sum, length) => sum + (length - mean) ** 2, 0) };
    }),
  );
  expect(scs.mean).toBeLessThan(fvs.mean);
  expect(scs.mean).toBeLessThan(scsv2b.mean);
  expect(scsv2b.mean).toBeLessThan(scsv2a.mean);
  expect(scsv2a.variance).toBeLessThan(scs.variance / 2);
});

test('on equal cells, random ties take SCS well below stable ones', async () => {
  const input = slotDesign({ columns: 16, rows: 16, nets: 140 });
  const wire = async (ties?: string) =>
    (await runPlugin(plugin, input, { options: { loops: 4, ties } })).hpwl;
  expect(await wire()).toBeLessThan(0.99 * (await wire('stable')));
});
