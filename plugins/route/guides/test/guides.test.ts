import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ReaderContext } from '@cellwright/kernel';
import { conformanceChecks } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../../test/support/folders.js';
import { M2, M3, madeUpChip } from '../../../../test/support/made-up-chip.js';
import plugin from '../src/index.js';

const { design } = madeUpChip();

async function read(text: string) {
  const path = join(tempFolder(), 'route.guide');
  writeFileSync(path, text);
  const reader = plugin as {
    read(context: Partial<ReaderContext>): Promise<{ artifacts: Record<string, unknown[][]> }>;
  };
  return (await reader.read({ design, paths: [path] })).artifacts['route-guides'];
}

test('its declaration conforms', () => conformanceChecks(plugin)[0].run());

test('boxes go to their nets, with their corners in order', async () => {
  const guides = await read('n1\r\n(\r\n0 0 600 400 m2\r\n900 400 0 0 m3\r\n)\r\n\r\nn0 ( )');
  expect(guides[1]).toEqual([
    { x0: 0, y0: 0, x1: 600, y1: 400, layer: M2 },
    { x0: 0, y0: 0, x1: 900, y1: 400, layer: M3 },
  ]);
  expect(guides.flat()).toHaveLength(2);
});

test.each([
  ['', 'bad-guide', undefined],
  ['n1\n(\n0 0 600', 'bad-guide', 3],
  ['n1\n0 0 1 1 m2', 'bad-guide', 2],
  ['n1\n(\n0 0 NaN 1 m2\n)', 'bad-guide', 3],
  ['n1\n(\n0 0 1 1 m7\n)', 'unknown-layer', 3],
  ['n1\n(\n)\nother\n(\n)', 'unknown-net', 4],
])('%j is refused at its line', (text, code, line) =>
  expect(read(text)).rejects.toMatchObject({ code, line }),
);
