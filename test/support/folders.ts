import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BENCHMARKS, SHARED } from '../src/paths.js';

/** A path in ../shared, which only `*.real.test.ts` may use. */
export function shared(...parts: string[]): string {
  return join(SHARED, ...parts).replace(join(SHARED, 'benchmarks'), () => BENCHMARKS);
}

/** A folder that holds `files` by their relative paths, and is removed when the running test ends. */
export function tempFolder(files: Readonly<Record<string, string>> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function readText(...parts: string[]): string {
  return readFileSync(join(...parts), 'utf8');
}
