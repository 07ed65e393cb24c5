import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { CellwrightError, messageOf } from '@cellwright/kernel';
import { LIMITS } from './limits.js';
import { Source } from './source.js';
import type { Fault } from './source.js';

/** The bytes of a file, unpacked if they are gzip. */
export async function readBinary(path: string): Promise<Buffer> {
  return unpacked(path, await readBytes(path));
}

function unpacked(path: string, stored: Buffer): Buffer {
  return stored[0] === 0x1f && stored[1] === 0x8b ? unpack(path, stored) : stored;
}

/** Reads a text file. Gzip and UTF-16 are known by their first bytes, whatever the file is called. */
export async function readSource(path: string): Promise<Source> {
  return decodeSource(path, await readBytes(path));
}

/** The same for the bytes of a file that the caller has read. */
export function decodeSource(path: string, stored: Buffer): Source {
  const source = new Source(path, toUtf8(unpacked(path, stored)));
  const zero = source.bytes.indexOf(0);
  if (zero < 0) return source;
  throw source.error(zero, {
    code: 'not-text',
    message: 'The file holds binary data, not text.',
    remedy: 'Give plain or gzipped text in UTF-8 or UTF-16; unpack any other kind of archive first.',
  });
}

/**
 * The file that `name` means when the file at `from` mentions it. Failing an exact match, it may be
 * gzipped or unpacked, or differ in letter case, as happens to files that came through Windows.
 */
export async function findCompanion(from: string, name: string): Promise<string | undefined> {
  const portable = name.replaceAll('\\', '/');
  const path = isAbsolute(portable) ? portable : join(dirname(from), portable);
  const spellings = [path, /\.gz$/i.test(path) ? path.slice(0, -3) : `${path}.gz`];
  for (const spelling of spellings) if (await stat(spelling).catch(() => undefined)) return spelling;

  const folded = (entry: string): string => entry.normalize().toLowerCase();
  const entries = await readdir(dirname(path)).catch(() => []);
  for (const spelling of spellings) {
    const matches = entries.filter((entry) => folded(entry) === folded(basename(spelling))).sort();
    if (matches.length === 1) return join(dirname(path), matches[0]);
    if (matches.length === 0) continue;
    throw fileError(from, {
      code: 'ambiguous-file',
      message: `"${name}" could be any of ${matches.join(', ')}.`,
      remedy: 'Spell the name exactly as the file that you mean.',
    });
  }
  return undefined;
}

function fileError(file: string, fault: Fault): CellwrightError {
  return new CellwrightError({ ...fault, file });
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

async function readBytes(path: string): Promise<Buffer> {
  const refuse = (error: unknown): never => {
    const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
    throw fileError(
      path,
      missing
        ? { code: 'missing-file', message: 'There is no such file.', remedy: 'Check the path.' }
        : {
            code: 'unreadable-file',
            message: `The file cannot be read (${codeOf(error) ?? messageOf(error)}).`,
            remedy: 'Check the path, and that you may read the file and its folders.',
          },
    );
  };
  const status = await stat(path).catch(refuse);
  if (!status.isFile() && !status.isFIFO()) {
    throw fileError(path, {
      code: 'not-a-file',
      message: `This is a ${status.isDirectory() ? 'folder' : 'device'}, not a file.`,
      remedy: 'Name the file itself.',
    });
  }
  if (status.size > LIMITS.fileBytes) {
    throw fileError(path, {
      code: 'file-too-large',
      message: `The file has ${status.size} bytes, and the limit is ${LIMITS.fileBytes}.`,
      remedy: 'Check that it is the right file, or split the design.',
    });
  }
  return readFile(path).catch(refuse);
}

function unpack(path: string, packed: Buffer): Buffer {
  const allowed = Math.max(LIMITS.gzipAllowance, LIMITS.gzipExpansion * packed.length);
  const maxOutputLength = Math.min(LIMITS.fileBytes, allowed);
  try {
    return gunzipSync(packed, { maxOutputLength, chunkSize: 2 ** 18 });
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') {
      throw fileError(path, {
        code: 'file-too-large',
        message: `The file unpacks to more than ${maxOutputLength} bytes, the limit for a gzip file of its size.`,
        remedy: 'If it really is a design, unpack it with gunzip first.',
      });
    }
    const cutOff = codeOf(error) === 'Z_BUF_ERROR';
    throw fileError(path, {
      code: cutOff ? 'cut-off-file' : 'bad-gzip',
      message: `The gzip file is ${cutOff ? 'cut off' : `damaged: ${messageOf(error)}`}.`,
      remedy: 'Copy, download or write it again in full.',
    });
  }
}

/** Drops a byte-order mark, and converts from UTF-16. */
export function toUtf8(bytes: Buffer): Buffer {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  // Without a mark, UTF-16 shows in the zero half of its first character.
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (!little && !big) return bytes;
  // In pieces, as a string cannot be as long as a file.
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  const pieces: Buffer[] = [];
  for (let at = 0, step = 2 ** 24; at < bytes.length; at += step) {
    const stream = at + step < bytes.length;
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(at, at + step), { stream })));
  }
  return Buffer.concat(pieces);
}
