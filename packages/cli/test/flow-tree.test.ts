import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare, loadConfig, run } from 'cellwright';
import { openSources } from '../src/view/open.js';
import { bookshelfFiles, readText, SMALL, stub, tempFolder } from './support.js';

const plugins = ['a', 'b', 'c', 'd'].map(stub);

async function stagesOf(parent: string, config = {}) {
  const cwd = tempFolder({ 'parent.yaml': `setup: []\nfinish: []\nflow: ${parent}` });
  const { plan } = await loadConfig({ cwd, config: { extends: './parent.yaml', plugins, ...config } });
  return plan.steps
    .map(({ name, within = [] }) => name + within.map(({ index }) => `@${index}`).join(''))
    .join(' ');
}

describe('edits of a tree', () => {
  const LOOP = "[{ repeat: [{ use: a, as: 'r{n}' }, b], times: 2 }]";
  const TRIES = '[{ bestOf: 2, of: [a, b] }]';

  test.each([
    ['[a, b]', { replace: { a: ['c', 'd'] } }, 'c d b'],
    ['[a, b]', { replace: { a: { bestOf: ['c', ['a', 'd']] } } }, 'c@0 a@1 d@1 b'],
    ['[a, b]', { insert: [{ after: 'a', repeat: ['c'], times: 2 }] }, 'a c@0 c#2@1 b'],
    [LOOP, { remove: ['r2'] }, 'r1@0 b@0 b#2@1'],
    [LOOP, { insert: [{ after: 'a', use: 'c' }] }, 'r1@0 b@0 r2@1 c@1 b#2@1'],
    [TRIES, { insert: [{ after: 'a', use: 'c' }] }, 'a@0 c@0 b@0 a#2@1 c#2@1 b#2@1'],
    [TRIES, { replace: { b: ['c', 'd'] } }, 'a@0 c@0 d@0 a#2@1 c#2@1 d#2@1'],
  ])('%s with %j', async (parent, config, stages) => expect(await stagesOf(parent, config)).toBe(stages));
});

test.each([
  ['{ repeat: [a] }', 'bad-config', /times/],
  ['{ repeat: [a], times: 2, untill: x }', 'unknown-key', /Did you mean "until"/],
  ['{ bestOf: 2 }', 'bad-config', /"of" beside a number/],
  ['{ bestOf: 2, of: [{ use: a, option: 1 }] }', 'unknown-key', /flow\.1\.of\.0\.option/],
  ['{ times: 999, repeat: [{ times: 999, repeat: [a] }] }', 'bad-config', /more than 5000 stages/],
  ['{ times: 2, repeat: [nonesuch] }', 'unknown-plugin', /nonesuch/],
  ['{ bestOf: 2, of: [a], by: hpwI }', 'unknown-metric', /Did you mean "hpwl"/],
  ['{ use: a, if: "hpwl >" }', 'bad-condition', /nothing where a metric/],
])('%s is refused at its place', async (item, code, words) => {
  const error = await stagesOf(`[a, ${item}]`).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, line: 3 });
  expect(`${error.message} ${error.remedy}`).toMatch(words);
});

const TREE = {
  flow: [
    { bestOf: 3, by: 'hpwl', of: ['annealing', 'abacus'] },
    { repeat: ['global-swap', 'reorder'], times: 5, until: 'gain(hpwl) < 0.001' },
    { use: 'global-swap', if: 'hpwl > 100000' },
    { bestOf: ['shift', ['annealing', 'tetris']] },
  ],
  finish: [],
};

test('a tree resumes, repeats from its config.json, is recorded, and is the same in a comparison', async () => {
  const cwd = tempFolder(bookshelfFiles(SMALL));
  const settings = { files: ['d.aux'], cwd, threads: 1 };
  const first = await run({ ...settings, config: TREE, out: 'out' });
  const placement = readText(cwd, 'out/placement.pl');

  const notes = [];
  const onEvent = (event) =>
    event.type === 'note' && /checkpoint/.test(event.message) && notes.push(event.stage);
  const resumed = await run({ ...settings, config: TREE, out: 'out', resume: true, onEvent });
  expect(notes).toEqual(first.history.slice(1).map(({ name }) => name));
  expect(resumed.history.slice(1)).toEqual(first.history.slice(1));

  await run({ ...settings, config: 'out/config.json', out: 'again', threads: 2 });
  expect(readText(cwd, 'again/placement.pl')).toBe(placement);

  const [source] = await openSources({ files: [join(cwd, 'out')] });
  expect(source.snapshot(source.summary().stages.length - 1).state.placement).toEqual(first.state.placement);

  const plain = { flow: ['annealing', 'abacus', 'annealing', 'abacus'], finish: [] };
  const tries = { flow: [{ bestOf: 2, of: ['annealing', 'abacus'] }], finish: [] };
  const experiment = { designs: ['d.aux'], configs: { tree: TREE, plain, tries }, seeds: 1 };
  const results = await compare({ experiment, cwd, out: 'compared' });
  const alone = [first, await run({ ...settings, config: plain }), await run({ ...settings, config: tries })];
  expect(results.runs.map(({ hpwl }) => hpwl)).toEqual(alone.map(({ hpwl }) => hpwl));
});

test('a service that is chosen and not used draws a warning', async () => {
  const warningsOf = async (flow) =>
    (await loadConfig({ config: { flow, services: { partitioner: 'fm' } } })).warnings;
  expect(await warningsOf(['nesterov', 'abacus'])).toMatchObject([
    { message: expect.stringContaining('partitioner') },
  ]);
  expect(await warningsOf(['min-cut', 'abacus'])).toEqual([]);
});
