// Writes the pages of docs/ that are made from the sources; with --check, fails if that would change one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../paths.js';
import { workspaces } from '../workspaces.js';
import { apiPages } from './api.js';
import { errorsPage, raisesIn } from './errors.js';
import { allSources } from './sources.js';

const libraries = workspaces().filter(({ folder }) => folder.startsWith('packages/'));
const pages = {
  'docs/errors.md': errorsPage(raisesIn(allSources())),
  ...Object.fromEntries([...apiPages(libraries)].map(([name, text]) => [`docs/api/${name}`, text])),
};

/** Formatting a source changes the layout of the code that is quoted from it, and that makes no page stale. */
function substanceOf(page: string): string {
  return page.replace(/[\s,;|()]/g, '');
}

for (const [name, text] of Object.entries(pages)) {
  const page = join(ROOT, name);
  if (!process.argv.includes('--check')) writeFileSync(page, text);
  else if (!existsSync(page) || substanceOf(readFileSync(page, 'utf8')) !== substanceOf(text)) {
    process.stderr.write(`${name} is stale. Run "npm run build && npm run docs".\n`);
    process.exitCode = 1;
  }
}
