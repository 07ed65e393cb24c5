import { join } from 'node:path';
import { summarise } from '@cellwright/experiment';
import type { Results, RunRow } from '@cellwright/experiment';
import { tune } from 'cellwright';
import { BENCHMARKS, ROOT } from '../../paths.js';
import type { Bench, Row, Suite } from '../suite.js';

const FRESH_SEEDS = 4;
const COLUMNS = [
  { key: 'baseline', title: 'Against' },
  { key: 'ratio', title: 'HPWL ratio', digits: 4 },
  { key: 'low', title: 'From', digits: 4 },
  { key: 'high', title: 'To', digits: 4 },
  { key: 'verdict', title: 'Verdict' },
];

interface Case {
  readonly design: string;
  readonly space: string;
  readonly budget: number;
}

/** Each search is one observation: the mean of its winner over fresh seeds, which are the same for both methods. */
async function race({ scratch, log, repeat = 6 }: Bench, { design, space, budget }: Case): Promise<Row[]> {
  const settings = { designs: [design], space, budget, seeds: FRESH_SEEDS, jobs: 1, out: scratch };
  const runs: RunRow[] = [];
  let last: Results | undefined;
  for (let seed = 1; seed <= repeat; seed++) {
    for (const search of ['random', 'model'] as const) {
      last = (await tune({ ...settings, search, seed: 100 * seed })).confirmation;
      const [base, winner] = last.summary.variants.map(({ designs }) => designs[0].mean);
      log(`search ${seed}, ${search}: ${winner} against ${base}`);
      runs.push({ ...last.runs[1], variant: search, hpwl: winner });
      if (search === 'model') runs.push({ ...last.runs[0], variant: 'base', hpwl: base });
    }
  }
  return ['random', 'base'].map((baseline) => {
    const variants = [baseline, 'model'].map((name) => ({ name, plugins: {} }));
    const [, { ratio, interval, verdict }] = summarise({
      ...(last as Results),
      variants,
      baseline,
      runs,
      seeds: repeat,
    }).variants;
    return { baseline, ratio: ratio ?? NaN, low: interval?.[0], high: interval?.[1], verdict };
  });
}

function suiteOf(name: string, design: string, budget: number): Suite {
  return {
    name,
    summary: `tune's model against random search and the base, on ${design} with ${budget} runs`,
    async run(bench) {
      const file = join(BENCHMARKS, 'mcnc-yal', design, `${design}.yal`);
      const rows = await race(bench, {
        design: file,
        space: join(ROOT, 'test/experiments', `${name}.yaml`),
        budget,
      });
      const notes = ['Target: better than both.'];
      return { columns: COLUMNS, rows, notes, ok: rows.every(({ verdict }) => verdict !== 'incomplete') };
    },
  };
}

export const tuneDefault = suiteOf('tune-default', 'fract', 40);
export const tunePlacer = suiteOf('tune-placer', 'fract', 40);
