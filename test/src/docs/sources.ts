import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../paths.js';
import { workspaces } from '../workspaces.js';
import type { SourceText } from './errors.js';

/** Every source file of every package, in a fixed order. */
export function allSources(): SourceText[] {
  return workspaces().flatMap(({ folder }) =>
    readdirSync(join(ROOT, folder, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .sort()
      .map((file) => ({
        owner: basename(folder),
        text: readFileSync(join(ROOT, folder, 'src', file), 'utf8'),
      })),
  );
}
