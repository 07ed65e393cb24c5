import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { readText, tempFolder } from '../support/folders.js';
import { FULL } from '../support/full.js';
import { expectMainJob, expectNewPlugin, INSTALL } from '../support/installed.js';
import { program } from '../support/programs.js';

// Git serves the last commit, so this does not see changes that are not committed.
test('installed from git into an empty folder, it places and takes plugins', async () => {
  const cwd = tempFolder({ 'package.json': '{}' });
  await program(cwd, [...INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`]);
  // A later install must prune nothing that it needs.
  await program(cwd, INSTALL);
  const libraries = Object.keys(JSON.parse(readText(ROOT, 'package.json')).dependencies);
  await program(cwd, [
    'node',
    '--input-type=module',
    '-e',
    libraries
      .map((name) => (name.endsWith('testkit') ? `import.meta.resolve('${name}');` : `import '${name}';`))
      .join(''),
  ]);
  await expectMainJob(cwd);
  if (FULL) await expectNewPlugin(cwd);
}, 1_200_000);
