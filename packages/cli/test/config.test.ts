import { definePlugin } from '@cellwright/kernel';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../src/index.js';
import type { Config, ConfigOptions } from '../src/index.js';
import { readText, stub, stubSource, tempFolder } from './support.js';

const fm = definePlugin({
  id: 'my-cut',
  kind: 'partitioner',
  summary: 'A stub.',
  create: () => ({}) as never,
});
const plugins = [...['a', 'b', 'c', 'd'].map(stub), fm];
const PARENT = 'flow: [a, {use: b, as: first, options: {x: 1, y: 1}}, b, c]\nfinish: []\nseed: 5';

function over(config: Config, options: ConfigOptions = {}, parent = PARENT) {
  const cwd = tempFolder({ 'parent.yaml': parent });
  return loadConfig({ cwd, config: { extends: './parent.yaml', plugins, ...config }, ...options });
}

const idsOf = ({ config }: Awaited<ReturnType<typeof loadConfig>>) =>
  config.flow.map(({ use }) => use).join(' ');

describe('edits', () => {
  test.each<[Config, string]>([
    [{}, 'a b b c'],
    [{ flow: ['d'] }, 'd'],
    [{ remove: ['b'] }, 'a c'],
    [{ remove: ['first'] }, 'a b c'],
    [{ replace: { b: 'd' } }, 'a d d c'],
    [{ replace: { a: 'c', c: 'a' } }, 'c b b a'],
    [{ insert: [{ before: 'b', use: 'd' }] }, 'a d b b c'],
    [{ insert: [{ after: 'b', use: 'd' }] }, 'a b b d c'],
    [{ insert: ['d', 'c'].map((use) => ({ after: 'a', use })) }, 'a d c b b c'],
    [{ remove: ['a'], insert: [{ after: 'c', use: 'a' }] }, 'b b c a'],
    [{ remove: ['a'], insert: [{ after: 'a', use: 'd' }] }, 'd b b c'],
  ])('%j gives %s', async (config, ids) => {
    expect(idsOf(await over(config))).toBe(ids);
  });

  test("a replacement keeps the stage's name and condition, but not its options", async () => {
    const parent = 'flow: [{use: a, as: role, when: fences, options: {x: 1}}]';
    const { config } = await over({ replace: { a: 'b' } }, {}, parent);
    expect(config.flow).toEqual([{ use: 'b', as: 'role', when: 'fences', options: { x: 0, y: 0 } }]);
  });
});

describe('layers', () => {
  test('later options beat those given earlier at a stage, and --set beats all', async () => {
    const { plan } = await over({ options: { b: { x: 2 } } }, { set: ['first.y=3', 'first.y=4e-1'] });
    expect(plan.steps.filter(({ plugin }) => plugin.id === 'b').map(({ options }) => options)).toEqual([
      { x: 2, y: 0.4 },
      { x: 2, y: 0 },
    ]);
  });

  test('within a layer the stage beats its name, which beats its id', async () => {
    const flow = [{ use: 'a', as: 'one', options: { x: 1 } }];
    const { plan } = await over({ flow, options: { one: { x: 2, y: 2 }, a: { x: 3, y: 3 } } });
    expect(plan.steps.find(({ name }) => name === 'one')?.options).toEqual({ x: 1, y: 2 });
  });

  test('settings and services come from the last layer that has them', async () => {
    expect((await over({})).config.seed).toBe(5);
    const { config } = await over({ seed: 6 }, { set: ['seed=7', 'services.partitioner=my-cut'] });
    expect(config).toMatchObject({ seed: 7, services: { partitioner: { use: 'my-cut' } } });
    expect((await over({}, { set: { seed: 7 }, seed: 0 })).config.seed).toBe(0);
  });

  test('no config, and a config with no flow, mean the default preset', async () => {
    const cwd = tempFolder({ 'package.json': '{}' });
    const preset = await loadConfig({ cwd, config: 'default' });
    expect((await loadConfig({ cwd })).config).toEqual(preset.config);
    expect(idsOf(await loadConfig({ cwd, config: { seed: 2 } }))).toBe(idsOf(preset));
    expect(preset.plan.steps.at(-1)!.name).toBe('report');
  });

  test('options for an unused plugin are a warning, but an error from --set', async () => {
    const { warnings } = await over({ options: { d: { x: 1 } } });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('"d"') }]);
    await expect(over({}, { set: ['d.x=1'] })).rejects.toMatchObject({ code: 'unused-option' });
  });

  test.each(['a.x', 'a=1', 'a.x=[', '=3'])('--set %s is refused', async (text) => {
    await expect(over({}, { set: [text] })).rejects.toMatchObject({ code: 'bad-set' });
  });
});

describe('files', () => {
  test.each([
    ['cellwright.config.yaml', 'seed: 9'],
    ['cellwright.config.json', '{"seed": 9}'],
    ['package.json', '{"cellwright": {"seed": 9}}'],
    ['cellwright.config.cjs', 'module.exports = { seed: 9 };'],
    ['cellwright.config.mjs', 'export default { seed: 9 };'],
  ])('%s is found from a folder below', async (name, text) => {
    const folder = tempFolder({ [name]: text, 'below/x': '' });
    expect((await loadConfig({ cwd: `${folder}/below` })).config.seed).toBe(9);
  });

  test('a TypeScript config leaves a module of the same name alone', async () => {
    const cwd = tempFolder({ 'c.ts': 'const seed: number = 9; export default { seed };', 'c.mjs': 'mine' });
    expect((await loadConfig({ cwd, config: 'c.ts' })).config.seed).toBe(9);
    expect(readText(cwd, 'c.mjs')).toBe('mine');
  });

  test('a TypeScript config with a slip is refused at its line', async () => {
    const cwd = tempFolder({ 'c.ts': '\nexport default { seed: 9 ;' });
    await expect(loadConfig({ cwd, config: 'c.ts' })).rejects.toMatchObject({
      code: 'unreadable-config',
      line: 2,
    });
  });

  test('a config extends one that a package ships', async () => {
    const cwd = tempFolder({
      'node_modules/kit/package.json': '{}',
      'node_modules/kit/flow.yaml': 'flow: [tetris]',
    });
    expect(idsOf(await loadConfig({ cwd, config: { extends: 'kit/flow.yaml' } }))).toBe('tetris');
  });

  const installed = {
    'sub/node_modules/cellwright-plugin-foo/package.json': '{"type":"module","exports":{"import":"./i.js"}}',
    'sub/node_modules/cellwright-plugin-foo/i.js': `export default ${stubSource('foo')};`,
    'package.json': '{"dependencies":{"@me/cellwright-plugin-baz":"1"}}',
    'node_modules/@me/cellwright-plugin-baz/index.js': '',
    'sub/own.mjs': `export default ${stubSource('own')};`,
    'sub/throws.mjs': 'throw new Error("boom");',
  };

  test('plugins resolve from the folder of the config that names them', async () => {
    const cwd = tempFolder({ ...installed, 'sub/c.yaml': 'plugins: [cellwright-plugin-foo, ./own.mjs]' });
    const config = { extends: 'sub/c.yaml', plugins: ['./sub/own.mjs'], flow: ['foo', 'own'] };
    expect(idsOf(await loadConfig({ cwd, config }))).toBe('foo own');
  });

  test.each([
    ['flwo: []', 'unknown-key', 2, /Did you mean "flow"/],
    ['flow:\n  - use: abacus\n    option: {}', 'unknown-key', 4, /Did you mean "options"/],
    ['services: {partitoner: x}', 'unknown-key', 2, /Did you mean "partitioner"/],
    ['flow:\n  - abacus\n  - 7', 'bad-config', 4, /"flow.1" cannot be 7/],
    ['seed: many', 'bad-config', 2, /"seed" cannot be "many"/],
    ['version: 2', 'bad-config', 2, /upgrade/],
    ['insert: [{use: abacus}]', 'bad-config', 2, /either "before" or "after"/],
    ['seed: 1\nseed: 2', 'unreadable-config', 3, /duplicated/],
    ['flow:\n  - nesterov\n  - abacsu', 'unknown-plugin', 4, /Did you mean "abacus"/],
    ['options:\n  nesterov:\n    densty: 1', 'unknown-option', 4, /Did you mean "density"/],
    ['options:\n  nesterov:\n    density: full', 'bad-option', 4, /nesterov.density/],
    ['flow:\n  - use: abacus\n    when: movable-macro', 'unknown-condition', 4, /mean "movable-macros"/],
    ['insert:\n  - {after: abacus, use: flip, unless: row}', 'unknown-condition', 3, /Did you mean "rows"/],
    ['readers: {.aux: bookshlef}', 'unknown-plugin', 2, /Did you mean "bookshelf"/],
    ['remove: [flpi]', 'unknown-stage', 2, /Did you mean "flip"/],
    ['services: {partitioner: abacus}', 'wrong-kind', 2, /not a partitioner/],
    ['extends: defualt', 'unknown-preset', 2, /Did you mean "default"/],
    ['extends: ./gone.yaml', 'missing-config', 2, /gone.yaml/],
    ['extends: ./c.yaml', 'config-cycle', 2, /c.yaml -> /],
    ['plugins: [cellwright-plugin-bar]', 'plugin-not-installed', 2, /npm install cellwright-plugin-bar/],
    ['plugins: [./gone.mjs]', 'plugin-not-found', 2, /gone.mjs/],
    ['plugins: [./throws.mjs]', 'plugin-load-failed', 2, /throws.mjs.*boom/],
    ['flow: [baz]', 'plugin-not-listed', 2, /@me\/cellwright-plugin-baz/],
    ['flow: [foo]', 'plugin-not-listed', 2, /cellwright-plugin-foo/],
  ])('%j is %s on line %i', async (text, code, line, pattern) => {
    const cwd = tempFolder({ ...installed, 'sub/c.yaml': `# A comment.\n${text}\n` });
    const error = await loadConfig({ cwd, config: 'sub/c.yaml' }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, line, file: expect.stringContaining('c.yaml'), exitCode: 2 });
    expect(`${error.message} ${error.remedy}`).toMatch(pattern);
  });
});

test("a user's plugin keeps an id that a later built-in has too", async () => {
  const own = stub('extract');
  const { plan, registry } = await loadConfig({ config: { plugins: [own], flow: ['extract'], finish: [] } });
  expect(plan.steps.at(-1)!.plugin).toBe(own);
  expect((await registry.all()).filter(({ id }) => id === 'extract')).toEqual([own]);
});
