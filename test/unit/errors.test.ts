import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as model from '@cellwright/model';
import { expect, test } from 'vitest';
import { errorsPage, raisesIn } from '../src/docs/errors.js';
import { allSources } from '../src/docs/sources.js';
import { ROOT } from '../src/paths.js';
import { cellwright, expectError } from '../support/cli.js';
import { readText } from '../support/folders.js';

test('codes are found in objects, in choices and through helpers', () => {
  const text = `
    const remedy = 'Mend it.';
    function refuse(code: string, what: string): never {
      throw new Problem({ code, message: \`Cell \${quote(cellName)} \${what}.\`, remedy });
    }
    const outer = (code: string) => refuse(code, 'is lost');
    class Stop { constructor(readonly code: string, message: string) {} }
    refuse('too-wide', 'is too wide');
    outer('lost-cell');
    new Stop('stopped', 'It stopped.');
    fail({ code: cut ? 'cut-off' : 'damaged', message: 'No good.', remedy });
    check({ code: 'not-an-error' });`;
  const raises = raisesIn([{ owner: 'mine', text }]);
  expect(raises.map(({ code, messages }) => [code, ...messages])).toEqual([
    ['too-wide', 'Cell CELL_NAME is too wide.'],
    ['lost-cell', 'Cell CELL_NAME is lost.'],
    ['stopped', 'It stopped.'],
    ['cut-off', 'No good.'],
    ['damaged', 'No good.'],
  ]);
  expect(errorsPage(raises)).toContain('## damaged\n\nFrom `mine`.\n\n- No good.\\\n  Remedy: Mend it.');
});

test('explain knows every code that a search of the sources finds', async () => {
  const listed = JSON.parse((await cellwright(['explain', '--json'])).stdout);
  const written = allSources().flatMap(({ text }) =>
    [...text.matchAll(/\bcode: '([a-z]+(?:-[a-z]+)+)'/g)].map(([, code]) => code),
  );
  expect(written.filter((code) => !listed.includes(code))).toEqual([]);
  expect(written.length).toBeGreaterThan(100);
});

test('explain takes a code as an error prints it, and suggests one for a slip', async () => {
  expect((await cellwright(['explain', 'error[missing-file]:'])).stdout).toContain('Remedy: Check the path.');
  expectError(await cellwright(['explain', 'missing-fiel']), 2, /Did you mean "missing-file"/);
});

test('the package holds every page that its errors name', () => {
  const named = new Set(readText(ROOT, 'docs/errors.md').match(/docs\/[\w-]+\.md/g));
  expect([...named].filter((page) => !existsSync(join(ROOT, 'packages/cli', page)))).toEqual([]);
  expect(named.size).toBeGreaterThan(1);
  expect(JSON.parse(readText(ROOT, 'packages/cli/package.json')).files).toContain('docs');
});

test("the API reference has each of the model's exports, with its comment", () => {
  const pages = ['design', 'place', 'floorplan', 'masks']
    .map((name) => readText(ROOT, `docs/api/${name}.md`))
    .join('');
  expect(Object.keys(model).filter((name) => !pages.includes(`### ${name}\n`))).toEqual([]);
  expect(pages).toMatch(/### lockCells\n\nA design in which[^#]*function lockCells\(/);
});
