import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isCellwrightError, planFlow, Registry, Session } from '@cellwright/kernel';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import plugin from '../src/index.js';

const path = fileURLToPath(new URL('small.channel', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'channel-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(text: string) {
  const file = join(folder, 'a.channel');
  writeFileSync(file, text);
  return new Session(await planFlow({ flow: [] }, new Registry().add([plugin]), { files: [file] })).read();
}

testPlugin(plugin, { files: [path] });

test('the first line is the top edge, and 0 is no pin', async () => {
  const { design, state } = await read('# two nets\r\n7, 0, 2\r\n\r\n2, 7, 0');
  expect(design.cells.names).toEqual(['bottom1', 'top1', 'bottom2', 'top3']);
  expect(design.nets.names).toEqual(['2', '7']);
  expect([...design.pins.cell]).toEqual([0, 3, 1, 2]);
  expect(state.placement.y[1]).toBeGreaterThan(state.placement.y[0]);
});

test.each([
  ['1 2 3\n3 2\n', 2, /3 columns.*has 2/],
  ['1 2\n2 1\n1 2\n', 3, /end of the file/],
  ['1 -2\n2 1\n', 1, /number of a net/],
  ['1 2', 1, /bottom edge/],
])('%j is refused at line %d', async (text, line, message) => {
  await expect(read(text)).rejects.toMatchObject({ line, message: expect.stringMatching(message) });
});

test('a mutated channel is read, or refused with a line', async () => {
  const good = readFileSync(path, 'utf8');
  const edit = fc.tuple(
    fc.nat(good.length),
    fc.nat(3),
    fc.constantFrom('', ' ', '\n', '-', '0', '.5', '1e308', '#', 'é'),
  );
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), (edits) =>
    read(edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), good)).then(
      ({ state }) => state.placement.x.every(Number.isFinite),
      (error) => isCellwrightError(error) && error.line !== undefined,
    ),
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
