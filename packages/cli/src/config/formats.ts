import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { messageOf } from '@cellwright/kernel';
import { readSource } from '@cellwright/text';
import { defaultLoaders } from 'cosmiconfig';
import type * as Jsonc from 'jsonc-parser';
import { loadTypeScript } from './typescript.js';

export function isScript(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

/** In whatever encoding an editor or a shell saved it. */
export async function readText(file: string): Promise<string> {
  return (await readSource(file)).bytes.toString();
}

/** What a file holds, by its extension in any letter case. Any other name is taken for YAML, which includes JSON. */
export async function loadValue(file: string, text: string): Promise<unknown> {
  const extension = extname(file).toLowerCase();
  if (text.trim() === '') return undefined;
  if (!isScript(file)) return parseData(file, text);
  return extension.endsWith('ts') ? loadTypeScript(file, text) : defaultLoaders['.js'](file, text);
}

export function parseData(file: string, text: string): unknown {
  return /\.jsonc?$/i.test(file) ? parseJson(text) : defaultLoaders['.yaml'](file, text);
}

/** Why a parser failed, and on which line. Its own message quotes the file, which may hold a password. */
export function syntaxFault(error: unknown): { cause: string; line?: number } {
  const { reason, mark }: { reason?: string; mark?: { line: number } } = Object(error);
  return { cause: (reason ?? messageOf(error)).split('\n')[0], line: mark && mark.line + 1 };
}

/** Allows the comments and trailing commas that editors allow in their own settings. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const jsonc: typeof Jsonc = createRequire(import.meta.url)('jsonc-parser');
    const faults: Jsonc.ParseError[] = [];
    const tree = jsonc.parseTree(text, faults, { allowTrailingComma: true, allowEmptyContent: true });
    // The parser's objects have no prototype.
    if (faults.length === 0) return tree && JSON.parse(JSON.stringify(jsonc.getNodeValue(tree)));
    const [{ error, offset }] = faults;
    const words = jsonc.printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
    const mark = { line: text.slice(0, offset).split(/\r\n?|\n/).length - 1 };
    throw Object.assign(new SyntaxError(`it is not JSON (${words.toLowerCase()})`), { mark });
  }
}
