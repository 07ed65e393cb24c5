import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CellKind, checkPlacement, hpwl, MIRROR_X } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { formatBookshelf } from '@cellwright/text';
import { describe, expect, test } from 'vitest';
import plugin from '../src/index.js';
import { FILES, fixture, folderWith, open } from './fixture.js';

testPlugin(plugin, { files: [fixture()] });

describe('the fixture', async () => {
  const input = await open(fixture());
  const { design, placement, sources, session } = input;
  const { Standard, Macro, Port } = CellKind;

  test('nodes are sorted into kinds', () => {
    expect([...design.cells.kind]).toEqual([Standard, Standard, Standard, Macro, Standard, Port, Port, Port]);
    expect([...design.cells.fixed]).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
    expect([...design.cells.solid]).toEqual([1, 1, 1, 1, 1, 0, 1, 0]);
    expect(checkPlacement(design, placement)).toEqual([]);
    expect(input.warnings).toEqual([]);
  });

  test('subrows step by Sitespacing and impose no orientation; the die covers the pads', () => {
    expect(design.rows.slice(3)).toStrictEqual([
      { x: -4, y: 30, height: 10, siteWidth: 2, sites: 5 },
      { x: 16, y: 30, height: 10, siteWidth: 2, sites: 10 },
    ]);
    expect(design.die).toEqual({ x0: -20, y0: -8, x1: 36, y1: 40 });
  });

  test('offsets turn with their nodes', () => {
    // The pins: (-17, -5) (1, 7); (2, 5) (5, 2) (1, 5.5); (14, 10) (24, 15) (22, 2).
    expect(hpwl(design, placement)).toBe(18 + 12 + (4 + 3.5) + (10 + 13));
  });

  test('a weight counts when it names a net and no node', () => {
    expect(design.nets.names).toEqual(['in', 'net1', 'a']);
    expect([...design.nets.weight]).toEqual([2.5, 1, 1]);
  });

  test('every file is a source', () => {
    expect(sources.map((path) => basename(path)).join(' ')).toBe('d.aux d.nodes d.nets d.wts d.pl d.scl');
  });

  test('the placement is written with its marks, and reads back exactly', async () => {
    const moved = { ...placement, x: placement.x.map((x, cell) => (cell < 4 ? (x + 1e-9) / 3 : x)) };
    const [file] = (await session.writeBack({ ...input, state: { ...input.state, placement: moved } })).files;
    expect(file.content.toString()).toContain(
      'rock -4 10 : N /FIXED\nspeck 0 5 : N /FIXED\npad -20 -8 : W /FIXED\nbump 21 1 : N /FIXED_NI\n',
    );
    const path = join(folderWith({ [file.name]: file.content }), 'placement.pl');
    expect(await session.readPlacement(input, path)).toEqual(moved);
  });

  test.each(['d', 'my design v1.2'])('formatBookshelf gives the same design back as "%s"', async (name) => {
    const files = formatBookshelf(name, design, placement);
    const folder = folderWith(Object.fromEntries(files.map((file) => [file.name, file.content])));
    const again = await open(join(folder, files[0].name));
    expect([again.design, again.placement, again.warnings]).toEqual([{ ...design, name }, placement, []]);
  });

  test.each<[string, (text: string) => string | Uint8Array]>([
    ['CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['CR and tabs', (text) => text.replaceAll('\n', '\r').replaceAll(' ', '\t')],
    ['gzipped UTF-16', (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
    ['no last newline', (text) => text.trimEnd()],
    ['comments and blank lines', (text) => `# top\n${text.replaceAll('\n', ' # note : 1\n\n')}`],
    ['no banner or counts', (text) => text.replace(/^(UCLA|Num).*\n/gm, '')],
    ['other banners', (text) => text.replace('UCLA', 'UMICH')],
    ['tight colons', (text) => text.replaceAll(' : ', ':')],
    [
      'keywords in upper case',
      (text) => text.replace(/Num\w+|Site\w+|NetDegree|terminal|End/g, (word) => word.toUpperCase()),
    ],
    ['exponents', (text) => text.replace(/ 10$/gm, ' 1.0e+01')],
    ['slashes round the orientation', (text) => text.replace(/: (\w+) \/FIXED/g, '/ $1 / FIXED')],
    ['a stray line in the .aux', (text) => text.replace('d.scl\n', 'd.scl\n# note\n\nx\n')],
    ['file names in another case', (text) => text.replace('d.nodes', '"D.NODES"')],
  ])('reads the same with %s', async (_, change) => {
    const other = await open(
      fixture(Object.fromEntries(Object.entries(FILES).map(([kind, text]) => [kind, change(text)]))),
    );
    expect([other.design, other.placement, other.warnings]).toEqual([design, placement, []]);
  });

  test.each([
    ['nodes', 'NumNodes : 8', 'NumNodes : 999999999999', 2],
    ['nodes', 'NumTerminals : 3', 'NumTerminals : 0', 3],
    ['nets', 'NumNets : 3', 'NumNets : 999999999999', 2],
    ['nets', 'NumPins : 8', 'NumPins : 9', 3],
    ['nets', 'NetDegree : 2', 'NetDegree : 1', 4],
    ['scl', 'NumRows : 4', 'NumRows : 4000000000', 2],
    ['pl', 'a 0 0', 'ghost 0 0\na 0 0', 2],
    ['pl', 'a 0 0', 'a 9 9 : S /FIXED\na 0 0', 3],
    ['aux', 'd.scl', 'd.scl d.shapes', 1],
  ] as const)('only warns when in .%s "%s" becomes "%s"', async (kind, from, to, line) => {
    const other = await open(fixture({ [kind]: FILES[kind].replace(from, to) }));
    expect([other.design, other.placement]).toEqual([design, placement]);
    expect(other.warnings).toMatchObject([{ file: expect.stringContaining(`d.${kind}`), line }]);
  });
});

test.each([
  ['Sitesymmetry : X Y', MIRROR_X],
  ['Sitesymmetry : 1', MIRROR_X],
  ['', MIRROR_X],
  ['Sitesymmetry : X', 0],
  ['Sitesymmetry : None', 0],
])('a row with "%s" gives the symmetry %i', async (field, symmetry) => {
  const { design } = await open(fixture({ scl: FILES.scl.replace('Sitesymmetry : Y', field) }));
  expect(design.cells.symmetry[0]).toBe(symmetry);
});

test('a node may list its own symmetries', async () => {
  const nodes = FILES.nodes.replace('a 4 10', 'a 4 10 : X').replace('6 10', '6 10 : R90 Y X');
  expect([...(await open(fixture({ nodes }))).design.cells.symmetry.slice(0, 2)]).toEqual([0, MIRROR_X]);
});

test('a movable node may be missing from the .pl', async () => {
  const { placement, warnings } = await open(fixture({ pl: FILES.pl.replace('a 0 0 : N\n', '') }));
  expect([placement.x[0], placement.x[1], warnings.length]).toEqual([NaN, 4, 1]);
});

test('a design needs no nets, weights or positions', async () => {
  const aux = 'RowBasedPlacement : d.scl d.nets d.nodes';
  const { design } = await open(fixture({ aux, nodes: 'a 2 10', nets: 'NumNets : 0\nNumPins : 0' }));
  expect([design.cells.count, design.nets.count]).toEqual([1, 0]);
});

test('an empty .wts file is read with a warning', async () => {
  const { design, warnings } = await open(fixture({ wts: '' }));
  expect([design.nets.weight[0], warnings.length]).toEqual([1, 1]);
});
