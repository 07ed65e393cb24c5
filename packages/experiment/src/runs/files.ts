import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { Configured, Plugin } from '@cellwright/kernel';
import { keyOf } from './codec.js';

/** In bytes. */
const LARGE = 2 ** 20;

/** Of what the plugin's declared files hold. Their names count only where they stand in its options. */
export function filesKey({ id, files = [] }: Plugin): string {
  return keyOf(
    files.map((file) => {
      try {
        return contentKey(file);
      } catch (error) {
        const { code, path = file } = error as NodeJS.ErrnoException;
        throw new CellwrightError({
          code: 'missing-file',
          file: path,
          message: `Plugin "${id}" needs this file, and it cannot be read (${code}).`,
          remedy: "Check the path. One in a config starts from the config's folder.",
        });
      }
    }),
  );
}

/** Undefined if none of them declares a file. */
export function declaredFilesKey(uses: readonly Configured[]): string | undefined {
  const keys = uses.flatMap(({ plugin }) => (plugin.files?.length ? filesKey(plugin) : []));
  return keys.length > 0 ? keyOf(keys.sort()) : undefined;
}

/** A folder counts by its files, apart from hidden ones and the caches that interpreters leave there. */
function contentKey(path: string): string {
  const status = statSync(path, { bigint: true });
  if (!status.isDirectory()) return status.isFile() ? fileKey(path, status) : '';
  const names = readdirSync(path).filter((name) => !/^(\.|__pycache__$|node_modules$)/.test(name));
  return keyOf(names.sort().map((name) => [name, contentKey(join(path, name))]));
}

/** A program may be large, so it is read again only when the file system says that it was touched. */
const hashes = new Map<string, string>();

function fileKey(path: string, { dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  const stamp = [path, dev, ino, size, mtimeNs, ctimeNs].join();
  const hash = hashes.get(stamp) ?? createHash('sha256').update(readFileSync(path)).digest('hex');
  if (size > LARGE) hashes.set(stamp, hash);
  return hash;
}
