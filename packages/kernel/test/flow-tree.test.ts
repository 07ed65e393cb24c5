import { parseCondition } from '@cellwright/model';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unrollFlow } from '../../cli/src/config/unroll.js';
import { legalizer, moveTo, names, placer, plan, refusal, run, stage, tiny } from './support.js';

/** With the first cell at 0, the wirelength is the second's x + 2. */
const halve = stage('halve', 'detailed-placer', {
  run: (context) => moveTo(0, Math.max(4, context.state.placement.x[1] / 2))(context),
});
const scatter = stage('scatter', 'legalizer', {
  metrics: { luck: { unit: '', better: 'higher' } },
  run(context) {
    const luck = 4 + context.random.int(12);
    return { ...moveTo(0, luck)(context), metrics: { luck } };
  },
});
const failing = stage('fail', 'legalizer', { run: moveTo(0, 1) });
const PLUGINS = [halve, scatter, failing, legalizer, placer];
const start = tiny([
  { x: 0, y: 0 },
  { x: 16, y: 0 },
]);
const specOf = (items) => ({ flow: unrollFlow(items).map(({ stage }) => stage) });
const flow = (items, settings = {}) => run(PLUGINS, { start, spec: specOf(items), ...settings });

describe('repeat', () => {
  test('names each round', async () => {
    expect(names(await flow([{ repeat: ['halve'], times: 3 }]))).toEqual(['halve', 'halve#2', 'halve#3']);
    const nested = [{ times: 2, repeat: [{ times: 2, repeat: [{ use: 'halve', as: 'h{n}.{n}' }] }] }];
    expect(names(await flow(nested))).toEqual(['h1.1', 'h2.1', 'h1.2', 'h2.2']);
  });

  test.each([
    ['gain(hpwl) < 0.001', 3],
    ['gain(hpwl) < 0.42', 2],
    ['hpwl <= 10', 1],
    ['not legal', 9],
  ])('until %s takes %i rounds', async (until, rounds) => {
    expect(names(await flow([{ repeat: ['halve'], times: 9, until }]))).toHaveLength(rounds);
  });

  test('keeps the last file of a plugin that it runs again, and still refuses the same name from another', async () => {
    const note = (id: string) =>
      stage(id, 'analyzer', {
        run: ({ history }) => ({ files: [{ name: 'a.txt', content: `${history.length}` }] }),
      });
    const plugins = [note('note'), note('other')];
    const filesOf = async (items) => (await run(plugins, { start, spec: specOf(items) })).files;
    expect(await filesOf(['note', { repeat: ['note'], times: 2 }])).toEqual([
      { name: 'a.txt', content: '2' },
    ]);
    expect(await refusal(filesOf(['other', { repeat: ['note'], times: 1 }]))).toMatch(/^duplicate-output/);
  });

  test('is checked from one round into the next', async () => {
    const spec = specOf(['pack', { repeat: ['halve', 'pile'], times: 2 }]);
    expect(await refusal(plan(PLUGINS, spec))).toMatch(/^unmet-requirement: Stage "halve#2"/);
  });
});

describe('bestOf', () => {
  test('keeps the best seed, of which the first is that of the plain flow', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(1000), async (seed) => {
        const { hpwl, history } = await flow([{ bestOf: 4, of: ['scatter'] }], { seed });
        expect(history[0].hpwl).toBe((await flow(['scatter'], { seed })).hpwl);
        expect(hpwl).toBe(Math.min(...history.map((record) => record.hpwl)));
        expect(history.filter(({ discarded }) => !discarded)).toMatchObject([{ hpwl }]);
        const highest = await flow([{ bestOf: 4, of: ['scatter'], by: 'luck' }], { seed });
        expect(highest.hpwl).toBe(Math.max(...history.map((record) => record.hpwl)));
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test('starts each alternative from the same layout, and passes over one that fails', async () => {
    const outcome = await flow([{ bestOf: ['fail', ['halve', 'halve'], 'halve'] }]);
    expect(outcome.history.map(({ hpwl }) => hpwl)).toEqual([3, 10, 6, 10]);
    expect(outcome).toMatchObject({ legal: true, hpwl: 6 });
    expect((await flow([{ bestOf: 2, of: ['fail'] }])).legal).toBe(false);
  });

  test('counts only on what every alternative leaves', async () => {
    const spec = specOf([{ bestOf: ['pack', 'pile'] }, 'halve']);
    expect(await refusal(plan(PLUGINS, spec))).toMatch(/^unmet-requirement.*"pile" does not leave/);
  });
});

test('when time is up, one try and one round are enough', async () => {
  const items = [
    { bestOf: 3, of: ['scatter'] },
    { repeat: ['pack'], times: 3, until: 'hpwl < 0' },
  ];
  expect(names(await flow(items, { timeLimit: 1e-9 }))).toEqual(['scatter', 'pack']);
});

describe('if', () => {
  test('asks the layout as it is when the turn comes', async () => {
    const maybe = { use: 'halve', if: 'hpwl > 9' };
    expect(names(await flow([maybe, maybe, maybe]))).toEqual(['halve', 'halve#2']);
    expect((await flow(['pile', { use: 'pack', if: 'not legal' }, 'halve'])).legal).toBe(true);
  });

  test('fails the run if a later stage then lacks what it requires', async () => {
    const { failure } = await flow(['pile', { use: 'pack', if: 'hpwl > 99' }, 'halve']);
    expect(failure).toMatchObject({ code: 'unmet-requirement', exitCode: 1 });
  });

  test('warns of a metric that is measured only later', async () => {
    const events = [];
    await flow([{ use: 'halve', if: 'scatter.luck > 1' }, 'scatter'], {
      onEvent: (event) => events.push(event),
    });
    expect(events[0]).toMatchObject({ type: 'warning', message: expect.stringContaining('scatter.luck') });
  });
});

describe('conditions', () => {
  const readings = { value: (name) => ({ a: 1, 'b.c-d': -2.5 })[name] ?? NaN, gain: () => 0.5 };

  test.each([
    ['a == 1 and b.c-d<-2', true],
    ['a > 1 or gain(a) >= 5e-1 and not a != 1', true],
    ['(a > 1 || a > 0) && !a', false],
    ['unknown != 1', false],
  ])('%s is %s', (text, holds) => expect(parseCondition(text).holds(readings)).toBe(holds));

  test.each([
    '',
    'a >',
    'a = 1',
    'a < 1 < 2',
    'gain a',
    '(a',
    'process.exit(1)',
    'a; b',
    '`${a}`',
    '('.repeat(9999),
  ])('refuses the text %#', async (text) =>
    expect(await refusal(() => parseCondition(text))).toMatch(/^bad-condition/),
  );
});
