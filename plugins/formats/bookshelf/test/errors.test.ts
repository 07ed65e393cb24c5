import { basename } from 'node:path';
import { ExitCode } from '@cellwright/kernel';
import type { CellwrightError } from '@cellwright/kernel';
import { hpwl } from '@cellwright/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILES, fixture, open } from './fixture.js';
import type { Kind } from './fixture.js';

/** Such as `bad-number d.nodes:4`. */
function verdict(aux: string) {
  return open(aux).then(
    ({ design, placement }) => (Number.isFinite(hpwl(design, placement)) ? 'read' : 'not finite'),
    ({ code, file = '', line, exitCode, message }: CellwrightError) =>
      exitCode === ExitCode.BadInput ? `${code} ${basename(file)}:${line}` : message,
  );
}

test.each<[Kind, string | RegExp, string, string]>([
  ['aux', 'd.nets', 'gone.nets', 'missing-file d.aux:1'],
  ['aux', ' d.scl', '', 'bad-aux d.aux:1'],
  ['aux', 'd.wts', 'd.pl', 'bad-aux d.aux:1'],
  ['aux', ' d.pl', '', 'unplaced-terminal d.nodes:9'],
  ['nodes', 'a 4 10', 'a four 10', 'bad-number d.nodes:4'],
  ['nodes', 'a 4 10', 'a 4,5 10', 'bad-number d.nodes:4'],
  ['nodes', 'a 4 10', 'a 4 -10', 'bad-number d.nodes:4'],
  ['nodes', 'a 4 10', 'a 4', 'bad-syntax d.nodes:4'],
  ['nodes', 'terminal_NI', 'termina', 'bad-syntax d.nodes:11'],
  ['nodes', 'tall', 'a', 'duplicate-name d.nodes:6'],
  ['nets', 'macro', 'Macro', 'unknown-cell d.nets:13'],
  ['nets', ' a O\n', '', 'short-net d.nets:7'],
  ['nets', 'NetDegree : 2', 'NetDegree : 999999999999', 'short-net d.nets:4'],
  ['nets', 'NetDegree : 2 in\n', '', 'bad-syntax d.nets:4'],
  ['nets', '-1 2', '-1 NaN', 'bad-number d.nets:6'],
  ['wts', '2.5', '-1', 'bad-number d.wts:3'],
  ['pl', /pad.*\n/, '', 'unplaced-terminal d.nodes:10'],
  ['pl', 'FN', 'NF', 'bad-syntax d.pl:3'],
  ['pl', '12 0', '1e300 0', 'bad-number d.pl:4'],
  ['scl', 'Coordinate : 10', 'Coordinate : 9', 'overlapping-rows d.scl:19'],
  ['scl', 'SubrowOrigin : 16', 'SubrowOrigin : 4', 'overlapping-rows d.scl:38'],
  ['scl', 'Height : 10', 'Height : 0', 'bad-row d.scl:3'],
  ['scl', 'NumSites : 20', 'NumSites : 1e12', 'bad-row d.scl:10'],
  ['scl', 'Horizontal', 'Vertical', 'bad-syntax d.scl:3'],
  ['scl', /Num[^]*/, '', 'no-rows d.scl:1'],
])('in .%s, %s as "%s" gives %s', async (kind, from, to, expected) => {
  expect(await verdict(fixture({ [kind]: FILES[kind].replace(from, to) }))).toBe(expected);
});

test.each<[Kind, string]>([
  ['nodes', 'UCLA'],
  ['nodes', 'a 4'],
  ['nodes', ' 30'],
  ['nodes', 'bump'],
  ['nets', 'UCLA'],
  ['nets', 'NetDegree : 2'],
  ['nets', 'NetDegree : 3 a'],
  ['nets', 'Degree : 3 a'],
  ['nets', ' bump'],
  ['nets', 'ump'],
  ['nets', ' -3'],
  ['pl', ' 0 : FN'],
  ['pl', '0 : N /FIXED'],
  ['scl', 'CoreRow Horizontal\n Coordinate : 10'],
  ['scl', 'End'],
])('a .%s file that stops before "%s" is cut off', async (kind, rest) => {
  const content = FILES[kind].slice(0, FILES[kind].indexOf(rest));
  expect(await verdict(fixture({ [kind]: content }))).toContain(`cut-off-file d.${kind}:`);
});

test('two designs at once are refused', async () => {
  await expect(open(fixture(), fixture())).rejects.toMatchObject({ code: 'several-designs' });
});

test('a mutated design is read, or refused with a file and a line', async () => {
  const pieces = [
    '',
    '\n',
    ' ',
    ':',
    '#',
    '-',
    '0',
    '1e308',
    '%',
    '\0',
    'é',
    'End',
    'NetDegree',
    ' DIMS = (',
    '/',
  ];
  const mutation = fc.record({
    kind: fc.constantFrom(...(Object.keys(FILES) as Kind[])),
    at: fc.noBias(fc.nat(1000)),
    removed: fc.constantFrom(0, 1, 2, 5, 20, 1000),
    inserted: fc.constantFrom(...pieces),
  });
  const property = fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 3 }), async (mutations) => {
    const files = { ...FILES };
    for (const { kind, at, removed, inserted } of mutations) {
      const start = at % (files[kind].length + 1);
      files[kind] = files[kind].slice(0, start) + inserted + files[kind].slice(start + removed);
    }
    expect(await verdict(fixture(files))).toMatch(/^(read|[a-z-]+ d\.[a-z]+:\d+)$/);
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});
