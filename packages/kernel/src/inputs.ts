import { CellwrightError } from '@cellwright/design';
import type { FlowSpec } from './flow.js';
import type { ReaderPlugin } from './plugin.js';
import type { Registry } from './registry.js';

export interface Inputs {
  readonly files: readonly string[];
  /** The reader for files whose extension is unknown, by its id or by one of its extensions. */
  readonly format?: string;
}

/** In lower case, and looking through `.gz`. */
export function extensionOf(path: string): string {
  return /(\.[^./\\]+?)?(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
}

/** Deals the files out to their readers, which come in the order of `spec.readers`, then of the registry. */
export async function assignReaders(
  { files, format }: Inputs,
  spec: FlowSpec,
  registry: Registry,
): Promise<{ plugin: ReaderPlugin; paths: string[] }[]> {
  const byExtension = new Map(Object.entries(spec.readers ?? {}));
  for (const plugin of registry.added()) {
    if (plugin.kind === 'reader')
      for (const extension of plugin.extensions) byExtension.set(extension, plugin.id);
  }
  const fallback = format === undefined ? undefined : (byExtension.get(`.${format}`) ?? format);
  const owners = files.map((file) => {
    const owner = byExtension.get(extensionOf(file)) ?? fallback;
    if (owner !== undefined) return owner;
    throw new CellwrightError({
      code: 'unknown-format',
      file,
      message: 'No reader knows this kind of file.',
      remedy: `Give a file that ends in ${[...byExtension.keys()].join(', ')}, or name its reader with --format.`,
    });
  });

  const assigned = [];
  for (const id of new Set([...byExtension.values(), ...owners])) {
    if (!owners.includes(id)) continue;
    const plugin = await registry.get(id);
    if (plugin.kind !== 'reader') {
      const message = `"${id}" is a ${plugin.kind}, not a reader.`;
      throw new CellwrightError({ code: 'wrong-kind', message, remedy: 'Name a reader for these files.' });
    }
    assigned.push({ plugin, paths: files.filter((_, index) => owners[index] === id) });
  }
  return assigned;
}
