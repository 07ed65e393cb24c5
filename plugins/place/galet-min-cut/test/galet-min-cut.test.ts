import { cutOf, HypergraphBuilder, partWeights } from '@cellwright/graph';
import { Random } from '@cellwright/kernel';
import { CellCentres, hpwl } from '@cellwright/model';
import {
  framedMesh,
  runPlugin,
  sampleDesign,
  testPlugin,
  toyConstraints,
  toySummary,
  toyTimer,
} from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutByHierarchy } from '../src/hierarchy.js';
import plugin from '../src/index.js';
import { mapToRegions } from '../src/mapping.js';
import { exchangePairs } from '../src/pair-exchange.js';

const timed = { services: [toyTimer], before: [toyConstraints] };

testPlugin(plugin, { ...timed, options: { regionCells: 20 } });

function problemOf(vertices: number, edges: number[][]) {
  const builder = new HypergraphBuilder();
  for (const edge of edges) builder.addEdge([...new Set(edge)], 1);
  const half = { min: vertices / 2, max: vertices / 2 };
  return { graph: builder.build(new Float64Array(vertices).fill(1)), bounds: [half, half] };
}

test('exchanges keep the sides equal, never add to the cut, and report it truly', () => {
  const edges = fc.array(fc.array(fc.nat(11), { minLength: 2, maxLength: 4 }), { maxLength: 30 });
  fc.assert(
    fc.property(edges, (list) => {
      const problem = problemOf(12, list);
      const part = Int32Array.from({ length: 12 }, (_, vertex) => vertex % 2);
      const before = cutOf(problem.graph, part);
      const { cut } = exchangePairs(problem, part);
      expect(cut).toBe(cutOf(problem.graph, part));
      expect(cut).toBeLessThanOrEqual(before);
      expect([...partWeights(problem.graph, part, 2)]).toEqual([6, 6]);
    }),
    { seed: 1 },
  );
});

test('the hierarchy finds the one net between two rings', () => {
  const ring = (first: number) =>
    Array.from({ length: 60 }, (_, at) => [0, 1, 7].map((step) => first + ((at + step) % 60)));
  const problem = problemOf(120, [...ring(0), ...ring(60), [0, 60]]);
  expect(cutByHierarchy(problem, new Random(1))).toMatchObject({ cut: 1, balanced: true });
});

test('mapping alone untangles a small mesh', () => {
  const { design, placement, optimum } = framedMesh(4);
  const centres = new CellCentres(design, placement);
  mapToRegions(centres, [{ cells: centres.movable, rect: centres.supply.core }], design.nets.weight);
  expect(hpwl(design, centres.toPlacement())).toBeLessThan(1.3 * optimum);
});

test('heeding slack takes a third off the negative slack', async () => {
  const input = sampleDesign({ cells: 300, utilisation: 0.85, start: 'legal' });
  const tns = async (timingWeight: number) =>
    toySummary(input.design, (await runPlugin(plugin, input, { ...timed, options: { timingWeight } })).state)
      .tns;
  expect(await tns(12)).toBeGreaterThan((2 / 3) * (await tns(0)));
});

test('the improvement between cuts keeps chains that shorten the wires', async () => {
  const input = sampleDesign({ cells: 300, utilisation: 0.85, start: 'legal' });
  const run = (improveEvery: number) =>
    runPlugin(plugin, input, { ...timed, options: { improveEvery, timingWeight: 0 } });
  const [without, improved] = [await run(0), await run(2)];
  expect(improved.history.at(-1)?.metrics.chains.value).toBeGreaterThan(0);
  expect(improved.hpwl).toBeLessThan(without.hpwl);
});
