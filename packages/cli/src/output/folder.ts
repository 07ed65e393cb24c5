import { existsSync, statSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { cannotWrite, stageWrite } from '@cellwright/text';
import type { StagedWrite } from '@cellwright/text';

export function jsonFile(name: string, value: unknown): OutputFile {
  return { name, content: `${JSON.stringify(value, null, 2)}\n` };
}

/** Tries a write where the folder is or will be made, and leaves nothing behind. */
export async function checkWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  try {
    await (await stageWrite(join(existing, 'probe'), '\n')).discard();
  } catch (error) {
    throw cannotWrite(folder, (error as Error).cause);
  }
}

/** Whether `path` is one of `files`, under whatever name. */
export function isAmong(path: string, files: readonly string[]): boolean {
  const identity = (file: string): string | undefined => {
    const stats = existsSync(file) ? statSync(file, { bigint: true }) : undefined;
    return stats && `${stats.dev} ${stats.ino}`;
  };
  const own = identity(path);
  return own !== undefined && files.some((file) => identity(file) === own);
}

export function refuseOverwrite(folder: string, names: readonly string[], inputs: readonly string[]): void {
  const file = names.map((name) => join(folder, name)).find((path) => isAmong(path, inputs));
  if (file === undefined) return;
  throw new CellwrightError({
    code: 'would-overwrite',
    file,
    message: 'This run reads this file, and one of its outputs would replace it.',
    remedy: 'Choose another folder with --out.',
  });
}

/** Writes the files in order, once all are safely on disk. Those named `obsolete` are removed just before. */
export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  obsolete: readonly string[] = [],
): Promise<string[]> {
  const paths = files.map(({ name }) => join(folder, name));
  const staged: StagedWrite[] = [];
  try {
    await mkdir(folder, { recursive: true }).catch(failAt(folder));
    const blocked = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
    if (blocked) throw cannotWrite(blocked, { code: 'EISDIR' });
    for (const [index, { content }] of files.entries()) staged.push(await stageWrite(paths[index], content));
    for (const path of obsolete.map((name) => join(folder, name))) {
      await rm(path, { force: true }).catch(failAt(path));
    }
    for (const write of staged) await write.commit();
  } finally {
    await Promise.all(staged.map((write) => write.discard()));
  }
  return paths;
}

/** The `files` of a record that an earlier run left in the folder. */
export async function filesListedIn(record: string): Promise<string[]> {
  try {
    const { version, files } = JSON.parse(await readFile(record, 'utf8'));
    return version ? files.filter((name: string) => name === basename(name) && !name.startsWith('.')) : [];
  } catch {
    // With no record, or somebody else's, nothing in the folder is ours.
    return [];
  }
}

function failAt(path: string): (cause: unknown) => never {
  return (cause) => {
    throw cannotWrite(path, cause);
  };
}
