import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { decodeSource, quote } from '@cellwright/text';
import type { Source } from '@cellwright/text';
import { Mistake } from '../values.js';

const SCRIPT = /\.(sdc|tcl)(\.gz)?$/i;
const LARGEST = 2 ** 28;

function realFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The files that `source` may read: scripts anywhere, and other files only within the folders of the constraints.
 * Warnings quote what they do not understand, so any other file would show in the run's log.
 */
export class SourcedFiles {
  private readonly sources = new Map<string, Source>();
  private readonly folders: readonly string[];

  constructor(inputs: readonly string[]) {
    this.folders = inputs.flatMap((path) => realFile(path) ?? []).map((path) => dirname(path) + sep);
  }

  get paths(): string[] {
    return [...this.sources.keys()];
  }

  /** A name is sought beside the file that has it, and then in the working folder, as Tcl would. */
  find(name: string, from: Source): string | undefined {
    const path = realFile(resolve(dirname(from.path), name)) ?? realFile(name);
    return path && (SCRIPT.test(path) || this.folders.some((folder) => path.startsWith(folder)))
      ? path
      : undefined;
  }

  /** `first` is told the size of a file that was not read before. */
  read(name: string, from: Source, first: (bytes: number) => void): Source {
    const path = this.find(name, from);
    if (path === undefined) {
      const remedy =
        'Correct the path. Outside the folder of the constraints, only .sdc and .tcl files are read.';
      throw new Mistake('missing-file', `There is no script ${quote(name)} to source.`, remedy);
    }
    let source = this.sources.get(path);
    if (source) return source;
    source = decodeSource(path, bytesOf(path));
    this.sources.set(path, source);
    first(source.bytes.length);
    return source;
  }
}

function bytesOf(path: string): Buffer {
  try {
    if (statSync(path).size <= LARGEST) return readFileSync(path);
  } catch {
    throw new Mistake(
      'unreadable-file',
      `${quote(path)} cannot be read.`,
      'Check that you may read the file.',
    );
  }
  throw new Mistake(
    'file-too-large',
    `${quote(path)} is too large to source.`,
    'Name it among the inputs instead.',
  );
}
