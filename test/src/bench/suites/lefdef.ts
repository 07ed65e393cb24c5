import { readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { BENCHMARKS, REFEREE } from '../../paths.js';
import { PROBLEM_COLUMN, TRIAL_COLUMNS } from '../comparison.js';
import { sharedFiles } from '../designs.js';
import { execute, failureOf, measureCli } from '../measure.js';
import type { Bench, Row, Suite } from '../suite.js';

interface Case {
  readonly def: string;
  readonly lef: string;
  readonly flags: readonly string[];
  /** In microns, from OpenROAD's logs as ../shared/benchmarks/README.md gives them. */
  readonly target: number;
}

const LEGALIZE = { lef: 'pdk/nangate45/Nangate45.lef', flags: ['-c', 'legalize'] };
const CASES: readonly Case[] = [
  {
    def: 'openroad-gpl/medium01/medium01.def',
    lef: 'pdk/nangate45-gpl/nangate45.lef',
    flags: ['-c', 'contest', '--set', 'nesterov.density=0.7'],
    target: 1.02 * 383_023,
  },
  { def: 'openroad-dpl/gcd/gcd_replace.def', ...LEGALIZE, target: 7_736 },
  { def: 'openroad-dpl/aes/aes_cipher_top_replace.def', ...LEGALIZE, target: 363_775 },
  { def: 'openroad-dpl/ibex/ibex_core_replace.def', ...LEGALIZE, target: 636_814 },
];

export const lefdef: Suite = {
  name: 'lefdef',
  summary: "LEF/DEF designs against OpenROAD's figures, and the time to read a large one",
  async run(bench) {
    const rows: Row[] = [];
    for (const item of CASES) rows.push(await place(bench, item));
    rows.push(await timeReading(bench));
    const columns = [...TRIAL_COLUMNS, { key: 'target', title: 'Target HPWL', digits: 0 }, PROBLEM_COLUMN];
    const notes = [
      'Whole process, one run each. Legality and HPWL by the referee.',
      "The seconds of ariane136 are the reader's alone. Target: under 3.",
    ];
    return { columns, rows, notes, ok: rows.every(({ problem }) => !problem) };
  },
};

async function place(bench: Bench, { flags, target, ...files }: Case): Promise<Row> {
  const [def, lef] = sharedFiles([files.def, files.lef]);
  const row = { design: files.def.replace(/\/[^/]*$/, ''), placer: flags[1], target };
  bench.log(row.design);
  const threads = bench.threads ? ['--threads', String(bench.threads)] : [];
  const run = await measureCli(
    ['run', def, lef, ...flags, ...threads, '--out', bench.scratch],
    bench.scratch,
  );
  if (run.status !== 0) return { ...row, problem: failureOf(run) };
  const verdict = await execute([
    'python3',
    REFEREE,
    'def',
    def,
    join(bench.scratch, 'placement.def'),
    '--lef',
    lef,
  ]);
  if (verdict.status !== 0)
    return { ...row, problem: `the referee objects: ${verdict.stdout || failureOf(verdict)}` };
  const { hpwl } = JSON.parse(verdict.stdout) as { hpwl: number };
  return { ...row, legal: true, hpwl, seconds: run.seconds, megabytes: run.megabytes };
}

async function timeReading(bench: Bench): Promise<Row> {
  const row = { design: 'iccad24-asap7/ariane136', placer: 'reading only' };
  bench.log(row.design);
  const lefs = readdirSync(join(BENCHMARKS, 'iccad24-asap7/lef')).map((name) => `iccad24-asap7/lef/${name}`);
  const files = sharedFiles([...lefs, `${row.design}/ariane136.def.gz`]);
  const config = join(bench.scratch, 'read.json');
  await writeFile(config, JSON.stringify({ flow: [], finish: [] }));
  const run = await measureCli(
    ['run', ...files, '-c', config, '--out', bench.scratch, '--json'],
    bench.scratch,
  );
  if (run.status !== 0) return { ...row, problem: failureOf(run) };
  const { stages } = JSON.parse(run.stdout) as { stages: { seconds: number }[] };
  return { ...row, seconds: stages[0].seconds, megabytes: run.megabytes };
}
