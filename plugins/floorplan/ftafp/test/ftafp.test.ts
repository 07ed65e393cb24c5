import { Random } from '@cellwright/kernel';
import { cellsToPack, checkPlacement, forEachOverlap, hpwl, startingFloorplan } from '@cellwright/model';
import { runPlugin, sampleBlocks, sampleDesign, testPlugin } from '@cellwright/testkit';
import { describe, expect, it } from 'vitest';
import { partsOf } from '../src/blocks.js';
import { Chain } from '../src/chain.js';
import { Cost } from '../src/cost.js';
import plugins from '../src/index.js';
import { boxesFor, Packer } from '../src/packer.js';
import { makeProblem } from '../src/problem.js';
import { Axis } from '../src/slack.js';
import { slide } from '../src/slide.js';
import { Tree } from '../src/tree.js';
import { Wiring } from '../src/wiring.js';
import { halver } from './support/halver.js';

const [ftafp, macros] = plugins;
const always = async () => true;
const options = { effort: 0.003 };

testPlugin(ftafp, {
  options: { ...options, feedthrough: 0.3, commonEdge: 0.1 },
  designs: [
    sampleBlocks({ whitespace: 1.5 }),
    sampleBlocks({ hard: 3, soft: 3, concave: 1, prePlaced: 2 }),
    sampleBlocks({ hard: 1, whitespace: 3 }),
    sampleBlocks({ hard: 0, prePlaced: 1 }),
  ],
});
testPlugin(macros, {
  options: { moves: 600, clusters: 4 },
  services: [halver],
  designs: [
    sampleDesign({ cells: 100, macros: 2, start: 'unplaced' }),
    sampleDesign({ cells: 20, start: 'unplaced' }),
  ],
});

/** A sample's problem, packed from a tree that has been shaken. */
function shaken(seed, more) {
  const { design, placement } = sampleBlocks({ hard: 12, seed, ...more });
  const problem = makeProblem(design, placement, partsOf(design, cellsToPack(design)));
  const [tree, boxes, random] = [Tree.shelved(problem), boxesFor(problem), new Random(seed)];
  for (let move = 0; move < 4; move++) {
    const [a, b] = random.shuffle([...problem.blocks.keys()]);
    tree.move(a, b, random.int(2), random.int(2));
    tree.turn(b);
    tree.orientation[a] ^= random.int(4);
  }
  const excess = new Packer(problem).pack(tree, boxes, Infinity);
  return { design, placement, problem, tree, boxes, excess };
}

const seeds = [...Array(30).keys()];

describe('the tree', () => {
  it.each([0, 3])('packs without overlaps round %d pre-placed blocks', (prePlaced) => {
    for (const seed of seeds)
      forEachOverlap(shaken(seed, { prePlaced }).boxes, 1e-9, (a, b) => expect.fail(`${seed}: ${a}, ${b}`));
  });

  it('has the slacks of the constraint graph', () => {
    for (const seed of seeds) {
      const {
        problem,
        boxes: { x0, y0, x1, y1 },
      } = shaken(seed, {});
      const blocks = [...x0.keys()];
      const slack = (a) =>
        Math.min(
          problem.width - x1[a],
          ...blocks
            .filter((b) => x0[b] >= x1[a] && y0[b] < y1[a] && y1[b] > y0[a])
            .map((b) => x0[b] - x1[a] + slack(b)),
        );
      const axis = new Axis(problem, false);
      axis.updateSlack({ x0, y0, x1, y1 });
      expect([...axis.slack]).toEqual(blocks.map((block) => expect.closeTo(slack(block), 9)));
    }
  });

  it("measures the model's HPWL, and sliding only shortens it", async () => {
    let gained = 0;
    for (const seed of seeds) {
      const { design, placement, problem, tree, boxes, excess } = shaken(seed, {
        offsets: true,
        whitespace: 2,
      });
      const layout = startingFloorplan(design, placement, design.die);
      for (const block of problem.blocks.keys()) {
        layout.x[block] = problem.mirror & 1 ? problem.width - boxes.x1[block] : boxes.x0[block];
        layout.y[block] = problem.mirror & 2 ? problem.height - boxes.y1[block] : boxes.y0[block];
        layout.orientation[block] = tree.orientation[block];
      }
      const wiring = new Wiring(problem);
      const before = wiring.length(tree, boxes);
      // A net on one fixed box alone is the same in every floorplan, and is left out.
      const constant =
        hpwl(design, placement) -
        problem.nets.reduce(
          (sum, { fixed: [a, b] }) => sum + (b ? Math.abs(a.x - b.x) + Math.abs(a.y - b.y) : 0),
          0,
        );
      expect(before + constant).toBeCloseTo(hpwl(design, layout), 6);
      if (excess > 0) continue;
      await slide(problem, wiring, tree, boxes, always);
      expect(wiring.length(tree, boxes)).toBeLessThanOrEqual(before + 1e-9);
      gained += before - wiring.length(tree, boxes);
    }
    expect(gained).toBeGreaterThan(0);
  });
});

it('a chain that has strayed from the outline can go back to the best floorplan that fitted', async () => {
  const { problem } = shaken(1, { whitespace: 0.4 });
  const chain = new Chain(problem, new Cost(problem), new Random(1), true);
  await chain.run(2000, 0.01, 1, always);
  expect(chain.best.growth).toBe(1);
  for (let run = 0; run < 20 && chain.strayed < 2; run++) await chain.run(50, 1000, 1e-9, always);
  expect(chain.strayed).toBe(2);
  const { cost } = chain.best;
  chain.goBack();
  await chain.run(1, 1e-12, 1e9, always);
  expect([chain.fitted, chain.strayed]).toEqual([1, 0]);
  expect(chain.meanCost).toBeLessThanOrEqual(cost);
});

describe('ftafp', () => {
  it.each([true, false])(
    'fits soft, hard and pre-placed blocks with little room, slack %s',
    async (slack) => {
      const input = sampleBlocks({ hard: 5, soft: 6, prePlaced: 2, whitespace: 0.2, offsets: true });
      expect((await runPlugin(ftafp, input, { options: { effort: 0.03, slack } })).violations).toEqual([]);
    },
  );

  it('saves its best attempt, which fits the white space that it names', async () => {
    const missed = await runPlugin(ftafp, sampleBlocks({ hard: 5, whitespace: 0 }), { options });
    expect(missed.failure).toMatchObject({ code: 'outline-not-met', exitCode: 1 });
    const { die } = sampleBlocks({
      hard: 5,
      whitespace: Number(/space of ([\d.]+) would/.exec(missed.failure!.remedy)![1]),
    }).design;
    expect(checkPlacement({ ...missed.design, die }, missed.state.placement)).toEqual([]);
  });

  it('refuses at once a block that cannot fit, and standard cells', async () => {
    const { design, placement } = sampleBlocks();
    design.cells.width[3] = 100;
    await expect(runPlugin(ftafp, { design, placement })).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringContaining('"b3"'),
    });
    await expect(runPlugin(ftafp, sampleDesign({ cells: 20 }))).rejects.toMatchObject({
      code: 'not-a-floorplan',
    });
  });
});

it('a large design looks at the clock every few moves, and stops when told', async () => {
  const { design, placement } = sampleBlocks({ hard: 400, whitespace: 1 });
  const parts = partsOf(design, cellsToPack(design));
  const problem = makeProblem(design, startingFloorplan(design, placement, design.die), parts);
  let looks = 0;
  await new Chain(problem, new Cost(problem), new Random(1), true).run(1e9, 1, 1, async () => ++looks < 2);
  expect(looks).toBe(2);
});
