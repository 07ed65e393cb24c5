import { copyFile, mkdtemp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CLI, REFEREE } from '../../paths.js';
import { sharedDesigns } from '../designs.js';
import { execute } from '../measure.js';
import type { Bench, Column, Row, Suite } from '../suite.js';

/** A sequence-pair annealer's HPWL on our terms, then the HPWL and seconds of Table 1 in Li et al., "FTAFP". */
const HARD: Readonly<Record<string, readonly [baseline: number, paper: number, seconds: number]>> = {
  'gsrc-hard/n10': [52_541, 40_778, 3.25],
  'gsrc-hard/n30': [155_288, 111_877, 7.9],
  'gsrc-hard/n50': [176_826, 162_011, 10.25],
  'gsrc-hard/n100': [284_568, 293_497, 24.31],
  'gsrc-hard/n200': [517_397, 524_989, 52.01],
  'mcnc-hard/ami33': [69_909, 90_503, 7.16],
  'mcnc-hard/ami49': [671_090, 1_007_618, 8.46],
};
const OTHERS = ['mcnc-hard/apte', 'gsrc-soft/n100', 'gsrc-soft/n200', 'mcnc-soft/ami33', 'mcnc-soft/ami49'];
const MEASURES = ['hpwl', 'count', 'length', 'commonEdge'] as const;

type Figures = Record<(typeof MEASURES)[number] | 'seconds' | 'fits', number>;

interface Printed {
  readonly legal: boolean;
  readonly hpwl: number;
  readonly fill: number;
  readonly design: string;
  readonly feedthrough?: Pick<Figures, 'count' | 'length' | 'commonEdge'>;
}

async function printed(command: readonly string[]): Promise<Printed & { seconds: number }> {
  const { stdout, seconds } = await execute(command);
  return { ...(JSON.parse(stdout.startsWith('{') ? stdout : '{}') as Printed), seconds };
}

function cellwright(...words: string[]): ReturnType<typeof printed> {
  return printed([process.execPath, CLI, ...words, '--json']);
}

/** Means over the seeds, by the referee. It is shown the result's own pads, which a run may have moved. */
async function floorplan(bench: Bench, design: string, ...flags: string[]): Promise<Figures> {
  const [{ aux: blocks }] = sharedDesigns([`${design}/${basename(design)}.blocks`]);
  const seeds = bench.repeat ?? 1;
  const mean = { hpwl: 0, count: 0, length: 0, commonEdge: 0, seconds: 0, fits: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    bench.log(`${design} ${flags.join(' ')}: seed ${seed}`);
    const out = await mkdtemp(join(bench.scratch, 'run-'));
    const run = await cellwright('run', blocks, '--seed', String(seed), '--out', out, ...flags);
    const stem = join(out, 'placement');
    for (const ending of ['blocks', 'nets'])
      await copyFile(blocks.replace(/blocks$/, ending), `${stem}.${ending}`);
    const { legal, hpwl } = await printed(['python3', REFEREE, 'floorplan', `${stem}.blocks`, `${stem}.pl`]);
    const figures = {
      count: NaN,
      length: NaN,
      commonEdge: NaN,
      ...run.feedthrough,
      hpwl,
      seconds: run.seconds,
    };
    for (const key of [...MEASURES, 'seconds'] as const) mean[key] += figures[key] / seeds;
    mean.fits += Number(legal);
  }
  return mean;
}

function suite(
  name: string,
  summary: string,
  designs: readonly string[],
  columns: Record<string, string>,
  rowOf: (bench: Bench, design: string) => Promise<Row>,
): Suite {
  return {
    name,
    summary,
    async run(bench) {
      const seeds = bench.repeat ?? 1;
      const rows: Row[] = [];
      for (const design of designs) rows.push({ design, ...(await rowOf(bench, design)) });
      const column = ([key, title]: [string, string]): Column => ({
        key,
        title,
        digits: /ratio|seconds/i.test(title) ? 3 : 0,
      });
      return {
        columns: [
          { key: 'design', title: 'Design' },
          ...Object.entries({ fits: 'Seeds that fit', ...columns }).map(column),
        ],
        rows,
        notes: [`Means over ${seeds} seed(s); --repeat sets how many. Legality and HPWL are the referee's.`],
        ok: rows.every(({ fits }) => fits === seeds),
      };
    },
  };
}

const PLAIN = { hpwl: 'HPWL', seconds: 'Seconds' };

export const floorplans = suite(
  'floorplans',
  'Hard blocks against a sequence-pair annealer',
  Object.keys(HARD),
  { ...PLAIN, ratio: 'Ratio to the baseline', allowed: "The paper's seconds" },
  async (bench, design) => {
    const ours = await floorplan(bench, design);
    return { ...ours, ratio: ours.hpwl / HARD[design][0], allowed: HARD[design][2] };
  },
);

export const floorplanPads = suite(
  'floorplan-pads',
  "Hard blocks with the pads moved onto the outline, beside FTAFP's Table 1",
  Object.keys(HARD),
  { ...PLAIN, paper: 'Table 1' },
  async (bench, design) => ({
    ...(await floorplan(bench, design, '--set', 'blocks.pads=outline')),
    paper: HARD[design][1],
  }),
);

export const softFloorplans = suite('soft-floorplans', 'Soft blocks, and apte', OTHERS, PLAIN, floorplan);

export const largeFloorplan = suite(
  'large-floorplan',
  '911 blocks, to fit at 15% white space in 60 s',
  ['hb-floorplan/ibm01'],
  PLAIN,
  floorplan,
);

export const feedthroughs = suite(
  'feedthroughs',
  'The CB-Tree baseline over floorplan-feedthrough',
  Object.keys(HARD),
  { hpwl: 'HPWL ratio', count: 'Count ratio', length: 'Length ratio', commonEdge: 'Common-edge ratio' },
  async (bench, design) => {
    const baseline = await floorplan(bench, design, '--set', 'ftafp.slack=false');
    const ours = await floorplan(bench, design, '-c', 'floorplan-feedthrough');
    const ratios = Object.fromEntries(MEASURES.map((key) => [key, baseline[key] / ours[key]]));
    return { ...ratios, fits: Math.min(baseline.fits, ours.fits) };
  },
);

export const cutUp: Suite = {
  name: 'cut-up',
  summary: 'shapes-ga on 15 × 16 rectangles cut into 50 pieces',
  async run(bench) {
    const rows = [];
    for (let seed = 1; seed <= (bench.repeat ?? 10); seed++) {
      bench.log(`cut-up: seed ${seed}`);
      const out = await mkdtemp(join(bench.scratch, 'run-'));
      const { design } = await cellwright('generate', 'cut-up', '--seed', String(seed), '--out', out);
      const { fill, legal, seconds } = await cellwright(
        'run',
        join(out, design),
        '-c',
        'shapes-ga',
        '--out',
        join(out, 'run'),
      );
      rows.push({ seed, fill, perfect: legal, seconds });
    }
    const columns = [
      { key: 'seed', title: 'Seed', digits: 0 },
      { key: 'fill', title: 'Fill', digits: 3 },
      { key: 'perfect', title: 'Perfect' },
      { key: 'seconds', title: 'Seconds', digits: 1 },
    ];
    return {
      columns,
      rows,
      notes: ['Target: a fill of 0.97 in 10 s.'],
      ok: rows.every(({ fill }) => fill >= 0.97),
    };
  },
};
