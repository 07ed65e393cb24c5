import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { withProcessFiles } from '../process-files.js';
import type { ProcessOptions } from '../process-files.js';
import type { Experiment } from './experiment.js';
import { numbered, shortNames } from './names.js';

export interface DesignSpec {
  readonly name: string;
  readonly files: readonly string[];
  readonly format?: string;
}

/** `[NAME=]FILE[,FILE...]`, unless a file has that very name. */
function parseDesign(text: string, pathOf: (file: string) => string): { name?: string; files: string[] } {
  if (existsSync(pathOf(text))) return { files: [text] };
  const [, name, list] = /^(?:([^=,/\\]+)=)?(.*)$/s.exec(text) ?? [];
  return { name, files: list.split(',') };
}

export function designsOf(
  experiment: Pick<Experiment, 'designs' | 'with' | 'root'>,
  folder: string,
  format?: string,
): DesignSpec[] {
  const root = resolve(folder, experiment.root ?? '.');
  const pathOf = (file: string): string => resolve(/^\.\.?[/\\]/.test(file) ? folder : root, file);
  const given = experiment.designs.map((design): Partial<DesignSpec> & Pick<DesignSpec, 'files'> => {
    if (typeof design === 'string') return parseDesign(design, pathOf);
    return Array.isArray(design) ? { files: design } : design;
  });
  // Designs that share their libraries are named by the file that is their own.
  const ownFile = ({ files }: (typeof given)[number]): string =>
    files.find((file) => given.filter((other) => other.files.includes(file)).length === 1) ?? files[0];
  const short = shortNames(given.map((design) => pathOf(ownFile(design))));
  const names = numbered(given.map(({ name }, index) => name ?? short[index]));
  return given.map((design, index) => ({
    name: names[index],
    files: [...design.files, ...(experiment.with ?? [])].map(pathOf),
    format: design.format ?? format,
  }));
}

/** Each design after the files of the process, if one is named. */
export function withProcess(designs: readonly DesignSpec[], options: ProcessOptions): Promise<DesignSpec[]> {
  return Promise.all(
    designs.map(async (design) => ({ ...design, files: await withProcessFiles(design.files, options) })),
  );
}
