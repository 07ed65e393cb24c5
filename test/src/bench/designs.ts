import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import { BENCHMARKS, CLI } from '../paths.js';
import { execute, failureOf } from './measure.js';
import { MOVABLE_MACROS, RECORDED_SOURCE, STANDARD_CELLS } from './recorded.js';
import type { Figures } from './recorded.js';
import type { Bench } from './suite.js';

/** What our figures are divided by. */
export interface Baseline extends Figures {
  readonly name: string;
  readonly source?: string;
}

export interface BenchDesign {
  readonly name: string;
  /** An absolute path. */
  readonly aux: string;
  readonly baseline?: Baseline;
}

/** npm runs a script from the top of the repository, wherever the user is. */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? '', path);
}

function designAt(aux: string): BenchDesign {
  const key = relative(BENCHMARKS, aux).replaceAll(sep, '/');
  const figures: Figures | undefined = STANDARD_CELLS[key] ?? MOVABLE_MACROS[key];
  const name = key.startsWith('..') ? relative(userPath('.'), aux) : key.replace(/\/.*\//, '/');
  const baseline = figures && { name: 'recorded', source: RECORDED_SOURCE, ...figures };
  return { name: name.replace(/\.aux(\.gz)?$/i, ''), aux, baseline };
}

/** By paths under ../shared/benchmarks. */
export function sharedDesigns(paths: readonly string[]): BenchDesign[] {
  return sharedFiles(paths).map(designAt);
}

export function sharedFiles(paths: readonly string[]): string[] {
  const files = paths.map((path) => join(BENCHMARKS, path));
  const file = [BENCHMARKS, ...files].find((path) => !existsSync(path));
  if (file === undefined) return files;
  throw new CellwrightError({
    code: 'missing-benchmarks',
    file,
    message:
      'This suite needs the public benchmarks, which are not part of the repository, and they are not here.',
    remedy: 'Name a folder of your own Bookshelf designs, or use --suite known-optimum, which makes its own.',
  });
}

/** The files themselves, and every .aux file in or below the folders. */
export function findDesigns(paths: readonly string[]): BenchDesign[] {
  return paths.map(userPath).flatMap((path) => {
    if (existsSync(path) && !statSync(path).isDirectory()) return [designAt(path)];
    const names = existsSync(path) ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [];
    const found = names.filter((name) => /\.aux(\.gz)?$/i.test(name)).sort();
    if (found.length > 0) return found.map((name) => designAt(join(path, name)));
    throw new CellwrightError({
      code: 'no-designs',
      file: path,
      message: 'There is no design here.',
      remedy: 'Name a Bookshelf .aux file, or a folder that holds some.',
    });
  });
}

/** A design whose baseline is its optimal wirelength. */
export async function generateDesign(bench: Bench, cells: number): Promise<BenchDesign> {
  const name = `${cells.toLocaleString('en')} cells`;
  const out = join(bench.scratch, `generated-${cells}`);
  bench.log(`generating ${name}`);
  const words = ['generate', 'known-optimum', '--cells', String(cells), '--out', out, '--json'];
  const result = await execute([process.execPath, CLI, ...words]);
  if (result.status !== 0) {
    const message = `The design of ${name} could not be made (${failureOf(result)}).`;
    throw new CellwrightError({
      code: 'generate-failed',
      message,
      remedy: 'Run "npm run build" and try again.',
    });
  }
  const { design, optimum } = JSON.parse(result.stdout) as { design: string; optimum: number };
  return { name, aux: resolve(out, design), baseline: { name: 'optimum', hpwl: optimum } };
}

/** Whether `cellwright view` can open it as a run. */
export function isRunFolder(path: string): boolean {
  return existsSync(join(path, '.view'));
}
