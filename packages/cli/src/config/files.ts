import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CellwrightError, isCellwrightError } from '@cellwright/kernel';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { importProblem } from '../plugins/modules.js';
import { isScript, loadValue, readText, syntaxFault } from './formats.js';
import { parseConfig } from './schema.js';
import type { Config } from './schema.js';

export interface ConfigFile {
  readonly file: string;
  readonly config: Config;
}

const KEY = 'cellwright';
const SHARED_PLACES = ['json', 'yaml', 'yml', 'js', 'ts', 'cjs', 'mjs'].map((end) => `.config/config.${end}`);
const SEARCH_PLACES = [
  ...['yaml', 'yml', 'json'].map((extension) => `${KEY}.config.${extension}`),
  ...getDefaultSearchPlaces(KEY),
];

/**
 * The config of `start` or of the nearest folder above it. The places are cosmiconfig's, but not the search:
 * that one reads UTF-8 alone, and fails on, or runs, the settings of other tools.
 */
export async function findConfigFile(start: string): Promise<ConfigFile | undefined> {
  const candidates = SHARED_PLACES.map((place) => resolve(start, place));
  for (let folder = resolve(start), below = ''; folder !== below; folder = dirname(folder)) {
    candidates.push(...SEARCH_PLACES.map((place) => join(folder, place)));
    below = folder;
  }
  for (const file of candidates.filter(isReadableFile)) {
    const shared = ['package', 'config'].includes(baseOf(file));
    if (shared && !(await hasOurKey(file))) continue;
    const value = await load(file, shared);
    if (value !== undefined && value !== null) return checked(file, value);
  }
  return undefined;
}

export async function readConfigFile(path: string): Promise<ConfigFile> {
  const file = resolve(path);
  return checked(path, await load(file, baseOf(file) === 'package'));
}

function baseOf(file: string): string {
  return basename(file).replace(/\.\w+$/, '');
}

function isReadableFile(file: string): boolean {
  try {
    accessSync(file, constants.R_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A file that many tools share is our business only if it has settings for us. A dependency on us is none. */
async function hasOurKey(file: string): Promise<boolean> {
  const text = await readText(file).catch(() => '');
  return new RegExp(`(?<![\\w/@-])${KEY}["']?\\s*:\\s*(?!["'\\s])`).test(text);
}

/** `keyed` is true of a file that holds the config under our name. */
async function load(file: string, keyed = false, importers: readonly string[] = []): Promise<unknown> {
  const whole = await loadValue(file, await readText(file)).catch((error: unknown) =>
    unreadable(error, file),
  );
  const value: unknown = keyed ? Object(whole)[KEY] : whole;
  if (!isRecord(value) || !Object.hasOwn(value, '$import')) return value;

  const { $import: imports, ...own } = value;
  const chain = [...importers, file];
  let merged: unknown = {};
  for (const path of [imports].flat()) {
    const other = resolve(dirname(file), String(path));
    if (chain.includes(other)) unreadable(new Error(`it imports itself through ${other}`), file);
    merged = joined(merged, (await load(other, baseOf(other) === 'package', chain)) ?? {});
  }
  return joined(merged, own);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** As cosmiconfig's `$import` does it: lists are chained, and maps merged. */
function joined(under: unknown, over: unknown): unknown {
  if (Array.isArray(under) && Array.isArray(over)) return [...under, ...over];
  if (!isRecord(under) || !isRecord(over)) return over;
  const changed = Object.entries(over).map(([key, value]) => [key, joined(under[key], value)]);
  return { ...under, ...Object.fromEntries(changed) };
}

function checked(file: string, value: unknown): ConfigFile {
  if (value === undefined && isScript(file)) {
    const remedy = 'End it with "export default { ... }".';
    throw new CellwrightError({ code: 'bad-config', file, message: 'The config exports nothing.', remedy });
  }
  return { file, config: parseConfig(value ?? {}, { file, path: [] }) };
}

function unreadable(error: unknown, file: string): never {
  if (isCellwrightError(error)) throw error;
  const { cause, line } = syntaxFault(error);
  const missing = importProblem(error, 'The config');
  if (missing && !cause.includes("'typescript'"))
    throw new CellwrightError({ ...missing, file }, { cause: error });
  throw new CellwrightError(
    {
      code: 'unreadable-config',
      file,
      line,
      message: `The config cannot be loaded: ${cause}.`,
      remedy: cause.includes("'typescript'")
        ? 'A TypeScript config needs the compiler: npm install typescript@6.'
        : 'Correct the file. It may be YAML, JSON, JavaScript or TypeScript.',
    },
    { cause: error },
  );
}
