import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkPlacement, hpwl } from '@cellwright/model';
import { expect, test } from 'vitest';
import { folderWith, open } from './fixture.js';

const shared = fileURLToPath(new URL('../../../../../shared', import.meta.url));
const benchmarks = join(shared, 'benchmarks');
const designs = readdirSync(benchmarks, { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.aux'),
);
const OVERLAPPING = join('umpack', 'intel', 'intel.aux');

/** Larger designs are read, but the referee would take too long over them. */
const MAX_JUDGED_BYTES = 3e6;

test('rows that overlap are named', async () => {
  await expect(open(join(benchmarks, OVERLAPPING))).rejects.toMatchObject({
    code: 'overlapping-rows',
    line: 25,
  });
});

test.each(designs.filter((path) => path !== OVERLAPPING))(
  '%s is read as the referee reads it',
  async (path) => {
    const aux = join(benchmarks, path);
    const input = await open(aux);
    const { design, placement, sources, warnings } = input;
    expect(warnings).toEqual([]);
    if (sources.some((source) => statSync(source).size > MAX_JUDGED_BYTES)) return;

    const judge = (pl: string) => {
      const args = [join(shared, 'referee', 'referee'), 'place', aux, pl];
      return JSON.parse(spawnSync('python3', args, { encoding: 'utf8' }).stdout);
    };
    const [written] = (await input.session.writeBack(input)).files;
    const verdict = judge(join(folderWith({ [written.name]: written.content }), written.name));
    expect(verdict.nodes).toBe(design.cells.count);
    expect(Math.abs(verdict.hpwl - hpwl(design, placement))).toBeLessThan(0.06);
    expect(verdict.legal).toBe(checkPlacement(design, placement).length === 0);
    if (design.cells.count < 1000)
      expect(judge(sources.find((source) => source.endsWith('.pl'))!)).toEqual(verdict);
  },
);
