import { join } from 'node:path';
import { ROOT } from '../src/paths.js';
import { tempFolder } from './folders.js';
import { program } from './programs.js';

/** What KLayout makes of each layout. A DEF is read with the LEF files beside it. */
export async function klayout(...layouts: { path: string; stack?: string[]; probes?: number[][] }[]) {
  const cwd = tempFolder({ 'request.json': JSON.stringify(layouts) });
  const script = join(ROOT, 'test/support/klayout.py');
  const printed = await program(cwd, ['klayout', '-b', '-r', script, '-rd', 'request=request.json']);
  return JSON.parse(printed.trim().split('\n').at(-1) ?? '');
}
