import { SERVICE_KINDS } from '@cellwright/kernel';
import { loadConfig, run } from 'cellwright';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createPlugin, TEMPLATE_KINDS } from '../../packages/cli/src/scaffold/create.js';
import { PLACER_PARTS } from '../../packages/cli/src/scaffold/package-manifest.js';
import { bookshelfFiles, SMALL } from '../support/bookshelf.js';
import { linkedProject, program } from '../support/programs.js';

test('a new plugin of every kind builds, passes its tests and runs, untouched', async () => {
  const top = linkedProject({
    ...bookshelfFiles(SMALL),
    'all.config.js': `export default { test: { projects: ${JSON.stringify(TEMPLATE_KINDS)} } };`,
  });
  for (const kind of TEMPLATE_KINDS) await createPlugin(`new-${kind}`, kind, join(top, kind));

  await program(top, ['node_modules/.bin/tsc', '-b', ...TEMPLATE_KINDS]);
  const flags = ['--config', 'all.config.js', '--no-isolate', '--maxWorkers', '1'];
  const report = await program(top, ['node_modules/.bin/vitest', 'run', ...flags]);
  expect(report).toContain(`Test Files  ${TEMPLATE_KINDS.length} passed`);

  for (const kind of TEMPLATE_KINDS) {
    const [cwd, id] = [join(top, kind), `new-${kind}`];
    if ([...SERVICE_KINDS, ...PLACER_PARTS].includes(kind)) {
      expect((await loadConfig({ cwd })).spec.services).toMatchObject({ [kind]: { use: id } });
      continue;
    }
    const { history, legal } = await run({
      cwd,
      files: [kind === 'reader' ? 'test/reader.cells' : '../d.aux'],
      threads: 1,
    });
    expect(history.map(({ plugin }) => plugin)).toContain(id);
    // Shelves are not rows.
    if (kind !== 'floorplanner') expect(legal, kind).toBe(true);
  }
});
