import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CellwrightError, isCellwrightError } from '@cellwright/kernel';
import type { CheckOptions } from '../check.js';
import { RECORDING_FOLDER } from '../output/recording.js';
import type { ProcessOptions } from '../process-files.js';
import { RecordedRun } from './recorded.js';
import type { Source } from './source.js';

/** How the name of a continued run's folder begins. */
export const CONTINUED = 'continued-';

interface OpenOptions extends CheckOptions, ProcessOptions {
  /** Where continued runs go, in place of each run's own folder. */
  readonly out?: string;
}

/** `files` are folders of runs and comparisons, or else the files of one design. The runs that continued them follow. */
export async function openSources(options: OpenOptions): Promise<Source[]> {
  const named = await openNamed(options);
  const designs = new Set(await Promise.all(named.map(designOf)));
  const shown = new Set(named.map(({ folder }) => resolve(folder)));
  const continued: Source[] = [];
  for (const parent of new Set(named.map(({ folder }) => options.out ?? folder))) {
    for (const folder of continuedIn(parent).filter((path) => !shown.has(resolve(path)))) {
      try {
        const run = RecordedRun.find(folder, parent);
        // A folder that was given with --out, or is the default, may hold runs of other designs too.
        const inOwnFolder = options.files.includes(parent);
        if (inOwnFolder || designs.has(await designOf(run))) continued.push(run);
      } catch (error) {
        if (!isCellwrightError(error)) throw error;
        options.onEvent?.({
          type: 'warning',
          stage: 'view',
          message: `${folder} is left out. ${error.message}`,
        });
      }
    }
  }
  return [...named, ...continued];
}

async function designOf(source: Source): Promise<string> {
  const { files, cwd } = await source.origin();
  return files.map((file) => resolve(cwd, file)).join('\n');
}

/** Each is followed by those that continued it in turn. One that was stopped has no metrics, and no result. */
function continuedIn(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name.startsWith(CONTINUED))
    .map(({ name }) => join(folder, name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .flatMap((path) => [...(existsSync(join(path, 'metrics.json')) ? [path] : []), ...continuedIn(path)]);
}

async function openNamed(options: OpenOptions): Promise<Source[]> {
  const missing = options.files.find((path) => !existsSync(path));
  if (missing !== undefined) throw nothingToView(missing, 'There is no such file or folder.');
  const folders = options.files.filter((path) => statSync(path).isDirectory());
  if (folders.length === 0) return [await (await import('./design.js')).openDesign(options)];
  if (folders.length < options.files.length || options.placement !== undefined)
    throw nothingToView(folders[0], "A folder cannot be opened together with a design's files.");
  return (await Promise.all(folders.map(openFolder))).flat();
}

async function openFolder(folder: string): Promise<Source[]> {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const runs = has(RECORDING_FOLDER) || has('metrics.json') ? [RecordedRun.open(folder)] : [];
  const compared = has('results.json') ? await (await import('./compared.js')).comparedRuns(folder) : [];
  if (runs.length + compared.length > 0) return [...compared, ...runs];
  throw nothingToView(folder, 'This folder holds no run, and no comparison with a layout.');
}

function nothingToView(file: string, message: string): CellwrightError {
  const remedy = 'Give the --out folder of a run or of a comparison, or the files of one design.';
  return new CellwrightError({ code: 'nothing-to-view', file, message, remedy });
}
