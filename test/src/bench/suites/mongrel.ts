import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { compareOn, PROBLEM_COLUMN, TRIAL_COLUMNS } from '../comparison.js';
import { sharedDesigns, sharedFiles } from '../designs.js';
import { failureOf, measureCli } from '../measure.js';
import type { Bench, Row, Suite } from '../suite.js';

export const forceDirected: Suite = {
  name: 'force-directed',
  summary: 'Kraftwerk, FD-Mongrel and Mongrel on ibm01',
  async run(bench) {
    const designs = sharedDesigns(['ispd04-fastplace/ibm01/ibm01.aux']);
    const result = await compareOn(bench, designs, ['kraftwerk', 'fd-mongrel', 'mongrel']);
    const targets =
      'Targets: kraftwerk 1.15 in 10 s; fd-mongrel shorter than kraftwerk, in 20 s; mongrel 1.10 in 30 s.';
    return { ...result, notes: [...result.notes, targets] };
  },
};

/**
 * Table 2 of Hur and Oh: the rows, and Mongrel's wirelength in them. The paper's struct and biomed are twice the size
 * of the YAL files', as its white space shows.
 */
const TABLE_2 = [
  { design: 'primary1', rows: 17, rowLength: 4_810, paper: 965_615 },
  { design: 'struct', rows: 21, rowLength: 4_752 / 2, paper: 706_980 / 2 },
  { design: 'primary2', rows: 22, rowLength: 10_500, paper: 3_592_968 },
  { design: 'biomed', rows: 44, rowLength: 10_368 / 2, paper: 3_485_918 / 2 },
  { design: 'industry2', rows: 69, rowLength: 14_696, paper: 16_160_831 },
];

export const mongrel: Suite = {
  name: 'mongrel',
  summary: "Mongrel and the default flow on the MCNC circuits, in the paper's rows",
  async run(bench) {
    const rows: Row[] = [];
    for (const circuit of TABLE_2)
      for (const preset of ['mongrel', 'default']) rows.push(await place(bench, circuit, preset));
    const columns = [...TRIAL_COLUMNS, { key: 'paper', title: 'Table 2', digits: 0 }, PROBLEM_COLUMN];
    const notes = ['Whole process, one run each. Pins at cell centres. Legality and HPWL by the kernel.'];
    return { columns, rows, notes, ok: rows.every(({ legal }) => legal) };
  },
};

async function place(bench: Bench, circuit: (typeof TABLE_2)[number], preset: string): Promise<Row> {
  const { design, rows, rowLength, paper } = circuit;
  const [shared] = sharedFiles([`mcnc-yal/${design}/${design}.yal`]);
  const file = design === 'industry2' ? await withoutDamage(shared, bench.scratch) : shared;
  bench.log(`${design}: ${preset}`);
  const settings = [`rows=${rows}`, `rowLength=${rowLength}`, 'pinOffsets=false'];
  const flags = settings.flatMap((setting) => ['--set', `yal.${setting}`]);
  if (bench.threads) flags.push('--threads', String(bench.threads));
  const run = await measureCli(
    ['run', file, '-c', preset, ...flags, '--out', bench.scratch, '--json'],
    bench.scratch,
  );
  const row = { design, placer: preset, paper };
  if (run.status !== 0) return { ...row, problem: failureOf(run) };
  const { legal, hpwl } = JSON.parse(run.stdout) as { legal: boolean; hpwl: number };
  return { ...row, legal, hpwl, seconds: run.seconds, megabytes: run.megabytes };
}

/**
 * In the shared industry2, lines 6663 to 6753 are overwritten by a copy of others, and the reader refuses it.
 * This copy is without them, and so without 0.7% of the cells.
 */
async function withoutDamage(file: string, folder: string): Promise<string> {
  const lines = (await readFile(file, 'utf8')).split('\n');
  const copy = join(folder, basename(file));
  await writeFile(copy, [...lines.slice(0, 6662), ...lines.slice(6753)].join('\n'));
  return copy;
}
