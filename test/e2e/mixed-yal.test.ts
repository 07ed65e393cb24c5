import { join } from 'node:path';
import { run } from 'cellwright';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { tempFolder } from '../support/folders.js';

test.each([[[]], [['yal.spacing=1']]])(
  'two blocks that dwarf their cells are placed, with %j',
  async (set) => {
    const files = [join(ROOT, 'test/cases/yal-mixed/d.yal')];
    expect((await run({ files, set, threads: 1 })).legal).toBe(true);
  },
);

test('any mixture of blocks and cells fits the rows that the reader makes', async () => {
  const side = fc.integer({ min: 20, max: 900 });
  const blocks = fc.array(fc.tuple(side, side), { minLength: 1, maxLength: 6 });
  const holds = fc.asyncProperty(blocks, fc.integer({ min: 1, max: 80 }), async (sizes, cells) => {
    const module = (name, type, width, height) => `MODULE ${name}; TYPE ${type};
      DIMENSIONS ${width} 0 ${width} ${height} 0 ${height} 0 0;
      IOLIST; a I 3 0 3 METAL2; q O 11 ${height} 3 METAL2; ENDIOLIST; ENDMODULE;`;
    const masters = [...sizes.map((_, index) => `b${index}`), ...Array(cells).fill('inv')];
    const cwd = tempFolder({
      'd.yal': `${sizes.map(([width, height], index) => module(`b${index}`, 'GENERAL', width, height)).join('\n')}
        ${module('inv', 'STANDARD', 16, 58)}
        MODULE top; TYPE PARENT; IOLIST; n0 PI LEFT; ENDIOLIST; NETWORK;
        ${masters.map((master, index) => `u${index} ${master} n${index} n${index + 1};`).join('\n')}
        ENDNETWORK; ENDMODULE;`,
    });
    const config = { remove: ['cold-annealing', 'report'] };
    expect((await run({ files: ['d.yal'], cwd, config, threads: 1 })).failure).toBeUndefined();
  });
  await fc.assert(holds, { seed: 1, numRuns: 8, endOnFailure: true });
});
