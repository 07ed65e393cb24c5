import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The top of the repository. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'packages', 'cli', 'bin', 'cellwright.js');

/** Real designs and the referee, which a fresh clone does not have. */
export const SHARED = resolve(ROOT, '..', 'shared');
export const BENCHMARKS = resolve(process.env.CELLWRIGHT_BENCHMARKS || join(SHARED, 'benchmarks'));
export const REFEREE = join(SHARED, 'referee', 'referee');
