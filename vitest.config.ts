import { basename } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import type { TestSpecification } from 'vitest/node';

const exclude = ['**/node_modules/**', '**/dist/**'];
const real = '**/*.real.test.ts';
const realTests = { include: [real], exclude, testTimeout: 600_000, hookTimeout: 600_000 };

/** These files take longest. Started last, one of them would leave the other cores idle. */
const SLOWEST = ['git-install.real.test.ts', 'publish.real.test.ts'];

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => {
      if (SLOWEST.includes(basename(moduleId))) return 0;
      return moduleId.includes('/test/e2e/') ? 1 : 2;
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: {
    // Built packages load as Node loads them for users: one copy each, and hot loops at full speed.
    server: { deps: { external: [/\/(packages|plugins|test)\/([^/]+\/){0,2}dist\//] } },
    maxWorkers: '100%',
    sequence: { sequencer: SlowestFirst },
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['**/*.test.ts'], exclude: [...exclude, real], testTimeout: 120_000 },
      },
      { extends: true, test: { ...realTests, name: 'real' } },
      { extends: true, test: { ...realTests, name: 'full', env: { CELLWRIGHT_FULL_TESTS: '1' } } },
    ],
  },
});
