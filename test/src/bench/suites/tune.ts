import { join } from 'node:path';
import { summarise } from '@cellwright/experiment';
import type { Results, RunRow } from '@cellwright/experiment';
import { tune as tuneFlow } from 'cellwright';
import { BENCHMARKS, ROOT } from '../../paths.js';
import type { Suite } from '../suite.js';

const DESIGN = join(BENCHMARKS, 'mcnc-yal/fract/fract.yal');
const SPACE = join(ROOT, 'test/experiments/tune-space.yaml');
const BUDGET = 40;
const FRESH_SEEDS = 4;
const VARIANTS = ['random', 'model', 'base'] as const;

export const tune: Suite = {
  name: 'tune',
  summary: "tune's model against random search and the default flow",
  async run({ scratch, log, repeat = 8 }) {
    // Each search is one observation: the mean of its winner over fresh seeds, which are the same for both methods.
    const runs: RunRow[] = [];
    let last: Results | undefined;
    for (let seed = 1; seed <= repeat; seed++) {
      for (const search of ['random', 'model'] as const) {
        log(`search ${seed}, ${search}`);
        const settings = { designs: [DESIGN], space: SPACE, budget: BUDGET, seeds: FRESH_SEEDS, jobs: 1 };
        last = (await tuneFlow({ ...settings, search, seed: 100 * seed, out: scratch })).confirmation;
        const [base, winner] = last.summary.variants.map(({ designs }) => designs[0].mean);
        runs.push({ ...last.runs[1], variant: search, hpwl: winner });
        if (search === 'model') runs.push({ ...last.runs[0], variant: 'base', hpwl: base });
      }
    }
    const rows = VARIANTS.filter((rival) => rival !== 'model').map((baseline) => {
      const variants = [baseline, 'model'].map((name) => ({ name, plugins: {} }));
      const { ratio, interval, verdict } = summarise({
        ...(last as Results),
        variants,
        baseline,
        runs,
        seeds: repeat,
      }).variants[1];
      return { baseline, ratio: ratio ?? NaN, low: interval?.[0], high: interval?.[1], verdict };
    });
    const columns = [
      { key: 'baseline', title: 'Against' },
      { key: 'ratio', title: 'HPWL ratio', digits: 4 },
      { key: 'low', title: 'From', digits: 4 },
      { key: 'high', title: 'To', digits: 4 },
      { key: 'verdict', title: 'Verdict' },
    ];
    const notes = [
      `${repeat} searches of ${BUDGET} runs by each method, on MCNC fract. Target: better than both.`,
    ];
    return { columns, rows, notes, ok: rows.every(({ verdict }) => verdict !== 'incomplete') };
  },
};
