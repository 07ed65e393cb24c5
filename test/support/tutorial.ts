import { ROOT } from '../src/paths.js';
import { bookshelfFiles, SMALL } from './bookshelf.js';
import { readText } from './folders.js';

/** Each block of code names its file in its first line. */
const blocks = readText(ROOT, 'docs/writing-a-plugin.md').matchAll(
  /```(?:js|ts|yaml|python)\n(?:\/\/|#) (\S+)\n(.*?)```/gs,
);

/** A design, and the files of the tutorial. */
export const TUTORIAL = {
  ...bookshelfFiles(SMALL),
  ...Object.fromEntries([...blocks].map(([, name, code]) => [name, code])),
};
