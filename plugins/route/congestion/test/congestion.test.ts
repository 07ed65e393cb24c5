import { Grid } from '@cellwright/gcells';
import {
  areaUse,
  checkPlacement,
  DesignBuilder,
  freeSegments,
  obstacleRects,
  portSpec,
} from '@cellwright/model';
import type { Heatmap } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import router from '@cellwright/plugin-maze-router';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugins from '../src/index.js';
import { rudy } from '../src/maps.js';

const [congestion, inflate, release] = plugins;
const trial = (capacity: number) => ({ plugin: router, options: { capacity, passes: 1, guides: false } });

testPlugin(congestion);
testPlugin(inflate, { before: [trial(0.1)] });
testPlugin(release, { before: [trial(0.1), inflate], degenerate: false });

const edges = [0, 10, 20, 30, 40];
const grid = new Grid({ xEdges: edges, yEdges: edges });

function rudyOf(points: number[][]) {
  const builder = new DesignBuilder();
  builder.addNet('n');
  points.forEach(([x, y], at) => builder.addPin({ cell: builder.addCell(portSpec(`p${at}`, x, y)) }));
  return rudy(builder.build({ rows: [] }), grid);
}

test('RUDY shares a wire among the tiles of its box by their part of it', () => {
  const wires = [
    ...rudyOf([
      [5, 5],
      [25, 25],
    ]),
  ];
  const horizontal = wires.filter((_, edge) => edge % 2 === 0);
  expect(horizontal).toEqual([0.25, 0.25, 0, 0, 0.5, 0.5, 0, 0, 0.25, 0.25, 0, 0, 0, 0, 0, 0]);
});

test("RUDY sums to the half perimeter of a net's box, in tiles", () => {
  const point = fc.tuple(fc.nat(39), fc.nat(39));
  const property = fc.property(fc.array(point, { minLength: 1, maxLength: 5 }), (points) => {
    const span = (axis: number) => {
      const tiles = points.map((at) => Math.floor(at[axis] / 10));
      return Math.max(...tiles) - Math.min(...tiles);
    };
    expect(rudyOf(points).reduce((a, b) => a + b)).toBeCloseTo(span(0) + span(1));
  });
  fc.assert(property, { seed: 1 });
});

const sample = sampleDesign({ cells: 400, start: 'legal', padding: true });

test('after a router, the maps are on its grid and add up to its overflow', async () => {
  expect((await runPlugin(congestion, sample)).figures).toHaveLength(1);
  const { figures, history } = await runPlugin(congestion, sample, { before: [trial(0.1)] });
  const overflow = (figures as Heatmap[])[3].values.reduce((a, b) => a + b);
  expect(overflow).toBe(history[0].metrics['routing.overflow'].value);
  expect(history[1].metrics['congestion.rudy'].value).toBeGreaterThan(100);
});

test('without overflow no cell grows', async () => {
  const { design } = await runPlugin(inflate, sample, { before: [trial(1)] });
  expect(design.cells.padding).toEqual(sample.design.cells.padding);
});

test('growth stays within the budget over all rounds, and release gives back the padding of the input', async () => {
  const once = await runPlugin(inflate, sample, { before: [trial(0.05)] });
  const grown = { design: once.design, ...once.state };
  const twice = await runPlugin(inflate, grown, { before: [trial(0.05)] });
  expect(twice.history[1].metrics.inflation.value).toBeGreaterThan(0.13);
  expect(twice.history[1].metrics.inflation.value).toBeLessThanOrEqual(0.15);
  const { design, state } = await runPlugin(
    release,
    { design: twice.design, ...twice.state },
    { before: [abacus] },
  );
  expect(design.cells.padding).toEqual(sample.design.cells.padding);
  expect(checkPlacement(twice.design, state.placement)).toEqual([]);
});

test.each([1, 2, 3])(
  'full rows and fences are not overfilled, and still legalize (seed %d)',
  async (seed) => {
    const full = sampleDesign({ cells: 300, utilisation: 0.88, fences: true, doubleHeight: true, seed });
    const { design, legal } = await runPlugin(abacus, full, { before: [trial(0.05), inflate] });
    const uses = (of: typeof design) => areaUse(of, freeSegments(of, obstacleRects(of, full.placement)));
    uses(design).forEach(({ cellArea, freeArea }, at) =>
      expect(cellArea).toBeLessThanOrEqual(Math.max(0.95 * freeArea, uses(full.design)[at].cellArea)),
    );
    expect(legal).toBe(true);
  },
);
