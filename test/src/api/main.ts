// Writes the API report in test/api. With --check, fails if that would change it. Either way it fails if anything
// that was released, as test/released/api has it, would no longer work.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../paths.js';
import { workspaces } from '../workspaces.js';
import { breaksBetween } from './breaks.js';
import { apiOf } from './report.js';

const REPORT = join(ROOT, 'test', 'api');
const RELEASED = join(ROOT, 'test', 'released', 'api');

const api = apiOf(ROOT, workspaces());
const pages = new Map<string, string>();
for (const [{ folder }, lines] of api) {
  const name = folder.startsWith('plugins/') ? 'plugins' : basename(folder);
  // The model repeats the design and the toolkits, so its page needs only the names.
  const shown =
    name === 'model'
      ? lines.map((line) => line.replace(/\t[^\t]*$/, '')).filter((line) => !line.includes('.'))
      : lines;
  pages.set(`${name}.tsv`, `${pages.get(`${name}.tsv`) ?? ''}${shown.join('\n')}\n`);
}

const released = readdirSync(RELEASED).flatMap((name) =>
  readFileSync(join(RELEASED, name), 'utf8').trimEnd().split('\n'),
);
const faults = breaksBetween(released, [...api.values()].flat());
mkdirSync(REPORT, { recursive: true });
for (const [name, text] of pages) {
  const file = join(REPORT, name);
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== text)
    faults.push(`test/api/${name} is stale. Run "npm run build && npm run api", and read the diff.`);
}
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
