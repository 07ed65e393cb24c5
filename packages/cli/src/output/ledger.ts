import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { cannotWrite } from '@cellwright/text';
import { filesListedIn, jsonFile, writeFiles } from './folder.js';

const LEDGER_FILE = '.made.json';
const LEDGER_VERSION = 1;

/** The names of the files that Cellwright made in a folder. It replaces no others, and deletes none. */
export class Ledger {
  private constructor(
    private readonly folder: string,
    private readonly made: ReadonlySet<string>,
  ) {}

  /** `recorded` are the names that another record vouches for, as in a folder that has no ledger yet. */
  static async open(folder: string, recorded: readonly string[]): Promise<Ledger> {
    const names = [...(await filesListedIn(join(folder, LEDGER_FILE))), ...recorded];
    return new Ledger(folder, new Set(names.filter((name) => existsSync(join(folder, name)))));
  }

  /** Throws if writing one of the files would lose somebody else's. */
  refuseForeign(files: readonly (Pick<OutputFile, 'name'> & Partial<OutputFile>)[], hint = ''): void {
    const paths = files.map(({ name }) => join(this.folder, name));
    const blocked = paths.find((path) => existsSync(path) && statSync(path).isDirectory());
    if (blocked) throw cannotWrite(blocked, { code: 'EISDIR' });
    for (const [index, { name, content }] of files.entries()) {
      const file = paths[index];
      if (this.made.has(name) || !existsSync(file)) continue;
      if (content !== undefined && readFileSync(file).equals(Buffer.from(content))) continue;
      throw new CellwrightError({
        code: 'would-overwrite',
        file,
        message: 'Cellwright did not make this file, and an output would replace it.',
        remedy: `Move the file away, or choose another folder with --out.${hint}`,
      });
    }
  }

  /** Those of ours that writing `names` would leave as they are. */
  besides(names: readonly string[]): string[] {
    return [...this.made].filter((name) => !names.includes(name)).sort();
  }

  /** The last file vouches for the others, so the earlier one of its name goes before any is replaced. */
  async write(files: readonly OutputFile[]): Promise<void> {
    const names = files.map(({ name }) => name);
    const ledger = { version: LEDGER_VERSION, files: [...this.besides(names), ...names] };
    await writeFiles(this.folder, [jsonFile(LEDGER_FILE, ledger), ...files], names.slice(-1));
  }
}
