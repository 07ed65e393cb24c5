import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './paths.js';

type Ranges = Readonly<Record<string, string>>;

export interface Workspace {
  /** From the top of the repository, such as `plugins/legalize/abacus`. */
  readonly folder: string;
  readonly manifest: {
    readonly name: string;
    readonly version: string;
    readonly description: string;
    readonly exports: Readonly<Record<string, string | { readonly types: string }>>;
    readonly dependencies?: Ranges;
    readonly optionalDependencies?: Ranges;
    readonly peerDependencies?: Ranges;
    readonly devDependencies?: Ranges;
  };
}

/** The packages that are published. */
export function workspaces(): Workspace[] {
  const inside = (top: string): string[] => readdirSync(join(ROOT, top)).map((name) => `${top}/${name}`);
  return ['packages', ...inside('plugins')]
    .flatMap(inside)
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
    .map((folder) => ({
      folder,
      manifest: JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8')),
    }));
}

/** The name of every preset in configs/. */
export function presetNames(): string[] {
  return readdirSync(join(ROOT, 'configs'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.yaml') && path !== basename(path))
    .map((path) => basename(path, '.yaml'))
    .sort();
}
