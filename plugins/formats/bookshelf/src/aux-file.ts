import { basename } from 'node:path';
import { extensionOf } from '@cellwright/kernel';
import { BookshelfScanner, findCompanion, quote, readSource } from '@cellwright/text';
import type { Emit } from '@cellwright/text';

/** The design's name, and the paths of its files. */
export interface DesignFiles {
  readonly name: string;
  readonly aux: string;
  readonly nodes: string;
  readonly nets: string;
  readonly scl: string;
  readonly pl?: string;
  readonly wts?: string;
}

const KINDS = ['.nodes', '.nets', '.wts', '.pl', '.scl'];
const REMEDY = 'Its first line should read "RowBasedPlacement : a.nodes a.nets a.wts a.pl a.scl".';

/** Only the first record counts: real files have stray lines after it. */
export async function readAux(aux: string, emit: Emit): Promise<DesignFiles> {
  const source = await readSource(aux);
  const scanner = new BookshelfScanner(source);
  const { start } = scanner;
  scanner.word('a list of files');
  const found = new Map<string, string>();
  const ignored: string[] = [];
  for (const name of fileNames(scanner.restOfLine())) {
    const kind = extensionOf(name);
    if (!KINDS.includes(kind)) {
      ignored.push(quote(name));
      continue;
    }
    if (found.has(kind)) {
      throw source.error(start, { code: 'bad-aux', message: `It names two ${kind} files.`, remedy: REMEDY });
    }
    const path = await findCompanion(aux, name);
    if (path === undefined) {
      throw source.error(start, {
        code: 'missing-file',
        message: `It names ${quote(name)}, and there is no such file.`,
        remedy: 'Put the file beside the .aux file, or correct its name here.',
      });
    }
    found.set(kind, path);
  }

  const required = (kind: string): string => {
    const path = found.get(kind);
    if (path !== undefined) return path;
    throw source.error(start, { code: 'bad-aux', message: `It names no ${kind} file.`, remedy: REMEDY });
  };
  const [nodes, nets, scl] = ['.nodes', '.nets', '.scl'].map(required);
  if (ignored.length > 0)
    emit(source.warning(start, `Files of other kinds are not read: ${ignored.join(', ')}.`));
  const name = basename(aux).replace(/(\.aux)?(\.gz)?$/i, '');
  return { name, aux, nodes, nets, scl, pl: found.get('.pl'), wts: found.get('.wts') };
}

/** A name runs up to its extension, so it may hold spaces. It may also be in quotes. */
function fileNames(list: string): string[] {
  const names: string[] = [];
  let from = 0;
  for (const { 0: ending, index } of list.matchAll(/\.[a-z]+"?(?=\s|$)|\S$/gi)) {
    const to = index + ending.length;
    names.push(list.slice(from, to).trim().replace(/^"|"$/g, ''));
    from = to;
  }
  return names;
}
