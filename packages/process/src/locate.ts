import { statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import { readProcessFile } from './read.js';

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The LEF, Liberty and GDSII files of a process. Each is looked for in the process's folders under `root` and then
 * beside its YAML file: by its path, by its bare name, and compressed.
 */
export async function locateProcessFiles(file: string, root?: string): Promise<string[]> {
  const { name, source, folders, files } = (await readProcessFile(file)).process;
  const under = root === undefined ? [] : ['.', ...folders].map((folder) => join(root, folder));
  const find = (folder: string, paths: readonly string[]): string | undefined =>
    paths
      .flatMap((path) => (isAbsolute(path) ? [path] : [join(folder, path), join(folder, basename(path))]))
      .flatMap((path) => [path, `${path}.gz`])
      .find(isFile);
  const found = files.map((paths) =>
    [...under, dirname(file)].map((folder) => find(folder, paths)).find(Boolean),
  );
  if (found.every((path) => path !== undefined)) return found;

  const missing = files.filter((_, index) => !found[index]).map((paths) => basename(paths[0]));
  const advice =
    root === undefined ? 'Name their folder with --pdk-root or PDK_ROOT.' : 'Check --pdk-root or PDK_ROOT.';
  throw new CellwrightError({
    code: 'missing-process-file',
    message: `The process "${name}" needs ${missing.join(', ')}, not found ${root === undefined ? 'beside its settings' : `under ${root}`}.`,
    remedy: source ? `${advice} The files come with ${source}.` : advice,
  });
}
