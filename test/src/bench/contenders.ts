import { run } from 'cellwright';

export interface Use {
  readonly use: string;
  readonly options?: Readonly<Record<string, string | number>>;
}

export interface Score {
  /** The stage's own objective, or else its HPWL. */
  readonly cost: number;
  readonly work: number;
  readonly seconds: number;
}

/** The four methods of Ueda's Table 3, on its objective and from its kind of start. */
export const UEDA_START: Use = { use: 'min-cut' };
export const UEDA_METHODS: Readonly<Record<string, Use>> = {
  interchange: {
    use: 'annealing',
    options: { objective: 'force', start: 'current', acceptance: 0, moves: 'swaps' },
  },
  lookahead: { use: 'lookahead', options: { objective: 'force' } },
  annealing: { use: 'annealing', options: { objective: 'force', start: 'current' } },
  'simulated-evolution': { use: 'simulated-evolution', options: { objective: 'force' } },
};

export function withEffort({ use, options }: Use, effort: number): Use {
  return { use, options: { ...options, effort } };
}

/** Runs a flow in this process, and scores its last stage. */
export async function score(file: string, flow: readonly Use[], seed = 1): Promise<Score> {
  const { history } = await run({ files: [file], config: { flow: [...flow], finish: [] }, seed, threads: 1 });
  const { metrics, hpwl, seconds } = history[history.length - 1];
  return { cost: 'cost' in metrics ? metrics.cost.value : hpwl, work: metrics.work.value, seconds };
}
