import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CellwrightError, didYouMean } from '@cellwright/kernel';
import { manifest } from './manifest.js';
import { locateModule } from './plugins/modules.js';

const BUILT_IN_PREFIX = '@cellwright/process-';

export interface ProcessOptions {
  /** A built-in process, a package that exports `process.yaml`, or the path of such a file. */
  readonly pdk?: string;
  /** The folder of the process's own files. By default `PDK_ROOT`. */
  readonly pdkRoot?: string;
  readonly cwd?: string;
}

/** `files`, after the settings of the process and its LEF, Liberty and GDSII files. */
export async function withProcessFiles(
  files: readonly string[],
  { pdk, pdkRoot = process.env.PDK_ROOT || undefined, cwd = '.' }: ProcessOptions,
): Promise<string[]> {
  if (pdk === undefined) return [...files];
  const settings = settingsFile(pdk, resolve(cwd));
  const { locateProcessFiles } = await import('@cellwright/process');
  const own = [settings, ...(await locateProcessFiles(settings, pdkRoot && resolve(cwd, pdkRoot)))];
  return [...own, ...files.filter((file) => !own.includes(resolve(cwd, file)))];
}

export function settingsFile(pdk: string, cwd: string): string {
  const path = resolve(cwd, pdk);
  if (existsSync(path) && statSync(path).isFile()) return path;
  const builtIn = Object.keys(manifest.dependencies)
    .filter((name) => name.startsWith(BUILT_IN_PREFIX))
    .map((name) => name.slice(BUILT_IN_PREFIX.length));
  const url = builtIn.includes(pdk)
    ? locateModule(`${BUILT_IN_PREFIX}${pdk}/process.yaml`, fileURLToPath(new URL('.', import.meta.url)))
    : [`cellwright-process-${pdk}`, pdk]
        .map((name) => locateModule(`${name}/process.yaml`, cwd))
        .find(Boolean);
  if (url) return fileURLToPath(url);
  throw new CellwrightError({
    code: 'unknown-process',
    message: `There is no process "${pdk}": it is neither built in, nor an installed package, nor a file.`,
    remedy: `${didYouMean(pdk, builtIn)}Name ${builtIn.join(' or ')}, or the YAML file that describes yours.`,
  });
}
