import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { CellwrightError, isCellwrightError } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { toUtf8 } from '@cellwright/text';
import type * as Yaml from 'yaml';

/** Where in a config something was said. Without a file it came from the command line or a program. */
export interface Place {
  readonly file?: string;
  readonly path: readonly (string | number)[];
}

export function within(place: Place, ...keys: (string | number)[]): Place {
  return { file: place.file, path: [...place.path, ...keys] };
}

export function errorAt(place: Place, problem: Problem, cause?: unknown): CellwrightError {
  return new CellwrightError({ ...problem, file: place.file, line: lineOf(place) }, { cause });
}

/** Runs `work`, and points any error of its that names no file at `place`. */
export async function blamePlace<T>(place: Place, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isCellwrightError(error) || error.file !== undefined) throw error;
    throw errorAt(place, error.toJSON(), error.cause);
  }
}

/** The line of the key, or of its nearest parent, in a YAML or JSON file. */
export function lineOf({ file, path }: Place): number | undefined {
  if (file === undefined || /\.[cm]?[jt]s$/i.test(file)) return undefined;
  // Only a message needs positions, so only a message pays for the parser that keeps them.
  const yaml: typeof Yaml = createRequire(import.meta.url)('yaml');
  const lineCounter = new yaml.LineCounter();
  const text = toUtf8(readFileSync(file)).toString();
  let node: unknown = yaml.parseDocument(text, { lineCounter }).contents;
  let offset: number | undefined;
  for (const key of /(^|[\\/])package\.json$/.test(file) ? ['cellwright', ...path] : path) {
    const pair = yaml.isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
    const marker = pair ? pair.key : yaml.isSeq(node) ? node.items[Number(key)] : undefined;
    if (!yaml.isNode(marker)) break;
    offset = marker.range?.[0];
    node = pair ? pair.value : marker;
  }
  return offset === undefined ? undefined : lineCounter.linePos(offset).line;
}
