import { Random } from '@cellwright/kernel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseMetric, pairedInterval, paretoFront, runsCsv, summarise } from '../src/index.js';

/** `values` is by variant, design and seed; a string stands for a run that ended so. */
function summaryOf(values: (number | string)[][][], metric = chooseMetric('hpwl', [])) {
  const named = (list: unknown[]) => list.map((_, index) => ({ name: String(index) }));
  const runs = values.flatMap((designs, variant) =>
    designs.flatMap((seeds, design) =>
      seeds.map((value) => ({
        variant: String(variant),
        design: String(design),
        seconds: 1,
        ...(typeof value === 'string' ? { status: value, hpwl: 1 } : { status: 'ok', hpwl: value }),
      })),
    ),
  );
  const [variants, designs, seeds] = [named(values), named(values[0]), values[0][0].length];
  return summarise({ variants, designs, seeds, runs, metric, baseline: '0', confidence: 0.95 });
}

// Hours of sleep gained under two drugs: Student (1908), which R ships as `sleep`.
const FIRST_DRUG = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
const SECOND_DRUG = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

test("Student's sleep data give the published interval, on both scales", () => {
  const more = { ...chooseMetric('hpwl', []), better: 'higher' };
  const { scale, variants } = summaryOf([[FIRST_DRUG], [SECOND_DRUG]], more);
  expect(scale).toBe('difference');
  const published = [expect.closeTo(0.7001142, 6), expect.closeTo(2.4598858, 6)];
  expect(variants[1]).toMatchObject({
    difference: expect.closeTo(1.58, 9),
    interval: published,
    verdict: 'better',
  });
  const ratios = summaryOf([[FIRST_DRUG.map(Math.exp)], [SECOND_DRUG.map(Math.exp)]]).variants[1];
  expect([ratios.interval.map(Math.log), ratios.verdict]).toEqual([published, 'worse']);
});

test("the margin for one and two degrees of freedom is that of Student's closed forms", () => {
  for (const level of [0.5, 0.95, 0.9999]) {
    expect(pairedInterval([-1, 1], level)[1] / Math.tan((Math.PI * level) / 2)).toBeCloseTo(1, 7);
    const quantile = level * Math.sqrt(2 / (1 - level ** 2));
    expect((pairedInterval([-1, 0, 1], level)[1] * Math.sqrt(3)) / quantile).toBeCloseTo(1, 7);
  }
});

test('half on one design and double on another is a tie, whichever is the baseline', () => {
  const machines = [
    [[20], [40]],
    [[10], [80]],
    [[40], [20]],
  ];
  for (const order of [machines, machines.toReversed()]) {
    for (const { ratio } of summaryOf(order).variants) expect(ratio).toBeCloseTo(1, 12);
  }
  expect(summaryOf(machines).variants[1].verdict).toBe('too few seeds');
});

test.each([
  [2, 1, 2],
  [2, 3, 5],
  [5, 2, 3],
])(
  'of %i equal flows on %i designs and %i seeds, one stands out at most one time in twenty',
  (variants, designs, seeds) => {
    const random = new Random(1);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
    const list = (length, make) => Array.from({ length }, (_, index) => make(index));
    const trials = 3000;
    const verdicts = list(trials, () => {
      // Designs differ in size and in noise.
      const values = list(variants, () =>
        list(designs, (design) => list(seeds, () => 10 ** design * (100 + 3 ** design * normal()))),
      );
      return summaryOf(values).variants.some(({ verdict }) => verdict === 'better' || verdict === 'worse');
    });
    const rate = verdicts.filter(Boolean).length / trials;
    // Two standard errors of the simulation above the level; and not so far below that nothing could ever win.
    expect(rate).toBeLessThan(0.05 + 2 * Math.sqrt((0.05 * 0.95) / trials));
    expect(rate).toBeGreaterThan(0.03);
  },
);

test('a flow is no different from itself', () => {
  expect(summaryOf([[[5, 6]], [[5, 6]]]).variants[1].verdict).toBe('no measurable difference');
});

test('a wide interval is inconclusive, and only a narrow one shows flows to be alike', () => {
  const rival = (...values) => summaryOf([[values.map(() => 100)], [values]]).variants[1];
  expect(rival(100.1, 99.9, 100.2).verdict).toBe('no measurable difference');
  // The logarithms have mean 0.1884 and deviation 0.0936. Student's 4.303 / √3 is too much; 3.182 / √4 is not.
  expect(rival(113, 129)).toMatchObject({ verdict: 'inconclusive', seedsNeeded: 4 });
  // With no effect, the interval must shrink to 1%: (1.96 × 0.1414 / 0.00995)² = 776, and Student's few more.
  expect(rival(100 * Math.exp(0.1), 100 / Math.exp(0.1)).seedsNeeded).toBe(779);
});

test('designs are counted as won, tied and lost', () => {
  const { variants } = summaryOf([
    [[5], [5], [5], [5], [5]],
    [[4], [3], [5], [6], ['failed']],
  ]);
  expect(variants[1]).toMatchObject({ wins: 2, ties: 1, losses: 1 });
});

test.each(['failed', 'illegal', 'timed-out'])(
  'one %s run leaves its design and the total without a mean',
  (ending) => {
    const [, rival] = summaryOf([
      [
        [5, 6],
        [7, 8],
      ],
      [
        [1, ending],
        [1, 1.1],
      ],
    ]).variants;
    expect(rival).toMatchObject({ ratio: null, verdict: 'incomplete', pareto: false });
    expect(rival.designs).toMatchObject([
      { mean: null, counts: { ok: 1, [ending]: 1 } },
      { verdict: 'better' },
    ]);
  },
);

test('the Pareto front is the points that none dominates', () => {
  const holds = fc.property(fc.array(fc.record({ x: fc.nat(4), y: fc.nat(4) })), (points) => {
    const front = points.filter(
      (p) => !points.some((q) => q.x <= p.x && q.y <= p.y && q.x + q.y < p.x + p.y),
    );
    expect(paretoFront(points)).toEqual(front.sort((a, b) => a.x - b.x));
  });
  fc.assert(holds, { seed: 1 });
});

test("a plugin's metric can be chosen only as its claim", () => {
  const plugins = [
    { metrics: { tracks: { unit: '', better: 'lower' }, passes: { unit: '', better: 'neither' } } },
  ];
  expect(chooseMetric('claim:tracks', plugins)).toMatchObject({
    source: 'plugin',
    label: expect.stringContaining('claim'),
  });
  for (const name of ['tracks', 'claim:passes', 'constructor'])
    expect(() => chooseMetric(name, plugins)).toThrow();
});

test('no CSV cell becomes a formula, and negative numbers stay numbers', () => {
  const csv = runsCsv({
    runs: [{ design: '=1+1', variant: ' @a,"b";-c', hpwl: 2, claims: { slack: -1.5 } }],
  });
  expect(csv.split('\r\n')[1]).toBe(`'=1+1,"' @a,""b"";'-c",,,,2,,,,,,-1.5`);
});
