// Small layouts for the tests of the editor.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { run } from 'cellwright';
import { ROOT } from '../src/paths.js';
import { bookshelfFiles, cellsOf } from './bookshelf.js';
import { readText, tempFolder } from './folders.js';

/** A folder with `d.aux` and its run `out`: c0 to c9, 8 by 10, fill the lower two of four rows from the left, up to 40 of 60. */
export async function rowsRun(): Promise<string> {
  const cells = cellsOf(10, 8).map((cell, at) => ({ ...cell, x: 8 * (at % 5), y: 10 * Math.floor(at / 5) }));
  const cwd = tempFolder(bookshelfFiles({ cells, rows: 4, sites: 60 }));
  await run({ files: ['d.aux'], cwd, out: 'out', config: { flow: ['abacus'], finish: [] } });
  return cwd;
}

/** A folder with `chip.yal` and its channel-routed run `routed-run`, as the first release made it. */
export function latchRun(): string {
  const cwd = tempFolder();
  for (const name of ['chip.yal', 'routed-run'])
    cpSync(join(ROOT, 'test/released/stored/v1', name), join(cwd, name), { recursive: true });
  return cwd;
}

/** Of a cell in a .pl file. */
export function positionIn(file: string, cell: string): number[] {
  const lines = readText(file)
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  return (lines.find(([name]) => name === cell) ?? []).slice(1, 3).map(Number);
}
