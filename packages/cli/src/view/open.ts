import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { CheckOptions } from '../check.js';
import { RECORDING_FOLDER } from '../output/recording.js';
import type { ProcessOptions } from '../process-files.js';
import { RecordedRun } from './recorded.js';
import type { Source } from './source.js';

/** `files` are folders of runs and comparisons, or else the files of one design. */
export async function openSources(options: CheckOptions & ProcessOptions): Promise<Source[]> {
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
