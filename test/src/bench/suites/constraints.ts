import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from '../../paths.js';
import { PROBLEM_COLUMN } from '../comparison.js';
import { failureOf, measureCli } from '../measure.js';
import type { Row, Suite } from '../suite.js';

const SIZES = [2500, 5000, 10_000];
const PATTERNS = { 'No wildcard': 'f#/CK', 'At the end': 'f#/CK*', 'At the start': '*f#/CK' };

function lines(count: number, pattern: string): string {
  return Array.from({ length: count }, (_, at) => `${pattern.replaceAll('#', String(at))}\n`).join('');
}

export const constraints: Suite = {
  name: 'constraints',
  summary: 'Timing a netlist with an exception for each register, named with and without wildcards',
  async run(bench) {
    const verilog = join(bench.scratch, 'registers.v');
    const sdc = join(bench.scratch, 'registers.sdc');
    const library = join(ROOT, 'test/cases/sdc-common/tiny.lib');
    const rows: Row[] = [];
    for (const registers of SIZES) {
      const ports = `module top (ck, i, o); input ck, i; output [${registers - 1}:0] o;\n`;
      await writeFile(
        verilog,
        `${ports}${lines(registers, 'DFF f# (.D(i), .CK(ck), .Q(o[#]));')}endmodule\n`,
      );
      for (const [names, pattern] of Object.entries(PATTERNS)) {
        const exceptions = lines(registers, `set_multicycle_path 2 -from [get_pins ${pattern}] -to o[#]`);
        await writeFile(sdc, `create_clock -period 1 ck\nset_output_delay 0 -clock ck o\n${exceptions}`);
        const out = join(bench.scratch, 'constraints');
        const run = await measureCli(
          ['run', verilog, library, sdc, '-c', 'sta-ideal', '--out', out],
          bench.scratch,
        );
        rows.push({
          registers,
          names,
          seconds: run.seconds,
          problem: run.status === 0 ? undefined : failureOf(run),
        });
      }
    }
    const columns = [
      { key: 'registers', title: 'Registers', digits: 0 },
      { key: 'names', title: 'Wildcard' },
      { key: 'seconds', title: 'Seconds', digits: 2 },
      PROBLEM_COLUMN,
    ];
    const notes = ['Whole process. Target: the time grows linearly, and wildcards add little to it.'];
    return { columns, rows, notes, ok: rows.every(({ problem }) => !problem) };
  },
};
