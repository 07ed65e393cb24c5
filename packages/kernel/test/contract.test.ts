import { followCells, NetlistEditor } from '@cellwright/model';
import { describe, expect, test } from 'vitest';
import { defineArtifact, defineFeature, defineKind, definePlugin, defineService } from '../src/index.js';
import { inject, rulesOf, token, z } from '../src/index.js';
import { legal, legalizer, moveTo, names, plan, refusal, run, service, stage } from './support.js';

const making = (artifact, value, more = {}) =>
  stage(`make-${artifact.name}`, 'analyzer', {
    provides: [artifact],
    run: () => ({ artifacts: artifact.holding(value) }),
    ...more,
  });

const editing = (edit, more = {}) =>
  stage('edit', 'editor', {
    changes: ['netlist'],
    run({ design, state }) {
      const editor = new NetlistEditor(design, state.placement);
      edit(editor);
      return editor.commit();
    },
    ...more,
  });

describe('artifacts', () => {
  const lengths = defineArtifact({ name: 'lengths', dependsOn: ['placement'], schema: z.array(z.number()) });
  const delays = defineArtifact({ name: 'delays', dependsOn: [lengths] });
  const loads = defineArtifact({ name: 'loads', dependsOn: ['netlist'] });
  const makers = [making(lengths, [1]), making(delays, 2), making(loads, 3)];
  const left = async (...more) => Object.keys((await run([...makers, ...more])).state.artifacts);

  test('are dropped with what they depend on, directly or not', async () => {
    expect(await left()).toEqual(['lengths', 'delays', 'loads']);
    expect(await left(legalizer)).toEqual(['loads']);
    expect(await left(editing((editor) => editor.removeCell(0)))).toEqual(['lengths', 'delays']);
    expect(await left(editing(() => undefined))).toEqual(['lengths', 'delays', 'loads']);
    expect(await left(making(lengths, [5], { id: 'again' }))).toEqual(['lengths', 'loads']);
  });

  test('stay where a stage keeps them', async () => {
    expect(await left(stage('nudge', 'legalizer', { keeps: [lengths], run: moveTo(0, 4) }))).toHaveLength(3);
  });

  test('that will be stale are refused before the run', async () => {
    const user = stage('use', 'analyzer', { requires: [delays] });
    expect(await refusal(plan([...makers, legalizer, user]))).toMatch(
      /^unmet-requirement.*"pack" does not leave/,
    );
  });

  test('that an undeclared edit drops end the run, with the layout so far', async () => {
    const rename = ({ design }) => ({ design: { ...design, nets: { ...design.nets, names: ['other'] } } });
    const sly = stage('sly', 'analyzer', { changes: ['design'], run: rename });
    const outcome = await run([...makers, sly, stage('use', 'analyzer', { requires: [loads] })]);
    expect(outcome.failure).toMatchObject({ code: 'unmet-requirement', exitCode: 1 });
  });

  test('must fit their schema, and agree on their version', async () => {
    expect(await refusal(run([making(lengths, [1, 'x'])]))).toMatch(/^broken-contract.*"lengths\.1"/);
    const newer = stage('use', 'analyzer', { requires: [defineArtifact({ name: 'lengths', version: 2 })] });
    expect(await refusal(plan([makers[0], newer]))).toMatch(/^artifact-version/);
  });

  test('follow an edit, and one that cannot is a caveat', async () => {
    const chosen = defineArtifact({ name: 'chosen', follow: followCells });
    const bare = stage('bare', 'analyzer', { provides: ['raw'], run: () => ({ artifacts: { raw: [1] } }) });
    const { state, history, edit } = await run([
      making(chosen, Int32Array.of(0, 1)),
      bare,
      editing((editor) => editor.removeCell(0)),
    ]);
    expect(chosen.of(state)).toEqual(Int32Array.of(0));
    expect(history.at(-1)).toMatchObject({
      edits: '1 cell removed, 1 net reconnected',
      caveats: [expect.stringContaining('"raw"')],
    });
    expect([...edit.cells]).toEqual([-1, 0, 1]);
  });

  test('join the verdict with their checks', async () => {
    const violations = [{ kind: 'hot', count: 2, examples: ['c0'], cells: [0] }];
    const check = (value) => ({
      violations,
      measures: { 'heat.peak': value },
      caveats: ['The pad is left out.'],
    });
    const heat = defineArtifact({ name: 'heat', check });
    expect(await run([making(heat, 90, { kind: 'editor' })])).toMatchObject({
      legal: false,
      violations,
      measures: { 'heat.peak': 90 },
      caveats: ['The pad is left out.'],
      failure: { code: 'illegal-result' },
    });
  });
});

describe('edits of the netlist', () => {
  test('may not move cells, fixed or not, without saying so', async () => {
    const moving = (cell, more) =>
      editing((editor) => (editor.removeCell(0), editor.updateCell(cell, { x: 15 })), more);
    expect(await refusal(run([moving(1, {})]))).toMatch(/^broken-contract.*returned a placement/);
    expect(await refusal(run([moving(2, { changes: ['netlist', 'placement'] })]))).toMatch(
      /fixed-moved \(pad\)/,
    );
    expect((await run([moving(1, { changes: ['netlist', 'placement'] })])).legal).toBe(true);
  });

  test('are judged: a cell that grows into its neighbour is illegal', async () => {
    const add = editing((editor) => editor.addCell({ name: 'wide', width: 6, height: 4, x: 4, y: 0 }));
    expect((await run([add])).violations).toMatchObject([{ kind: 'overlap' }]);
  });
});

describe("a plugin's own", () => {
  test('kind of stage has the rules that it was defined with', async () => {
    const tree = defineArtifact({ name: 'tree', dependsOn: ['placement'] });
    const kind = defineKind({ name: 'tree-builder', requires: ['legal-placement'], provides: [tree] });
    const builder = stage('build', kind, { run: () => ({ artifacts: tree.holding(1) }) });
    expect(rulesOf(builder)).toMatchObject({
      requires: ['legal-placement'],
      provides: ['tree'],
      moves: false,
    });
    expect((await run([builder])).history).toMatchObject([{ kind: 'tree-builder' }]);
    expect((await run([builder, legalizer])).state.artifacts).toEqual({});
    expect((await run([stage('idle', kind)])).failure?.code).toBe('unkept-promise');
  });

  test('kind needs no definition if the plugin states its rules', async () => {
    const bare = {
      apiVersion: 1,
      id: 'bare',
      kind: 'shield',
      summary: 'x',
      requires: ['rows'],
      run: () => ({}),
    };
    expect(names(await run([bare]))).toEqual(['bare']);
  });

  test('kind of service is injected, from the config or else from its fallback', async () => {
    const oracle = defineService({
      name: 'oracle',
      fallback: () => service('usual', oracle, { create: () => 1 }),
    });
    class Asker {
      constructor(@inject(token(oracle)) readonly answer: number) {}
      run = () => ({ artifacts: { answer: this.answer } });
    }
    const asker = definePlugin({ id: 'ask', kind: 'analyzer', summary: 'x', useClass: Asker });
    const other = service('other', oracle, { create: () => 2 });
    expect((await run([asker])).state.artifacts.answer).toBe(1);
    expect(
      (await run([asker, other], { spec: { services: { oracle: 'other' } } })).state.artifacts.answer,
    ).toBe(2);
    const looker = stage('look', 'analyzer', {
      services: [oracle],
      run: ({ service }) => ({ artifacts: { answer: service(oracle) } }),
    });
    expect((await run([looker])).state.artifacts.answer).toBe(1);
  });

  test('feature refuses a design, and decides conditions', async () => {
    const marked = defineFeature({
      name: 'marks',
      description: 'marks',
      detect: ({ artifacts }) => 'mark' in artifacts,
    });
    const picky = stage('picky', 'analyzer', { unsupported: [marked] });
    const start = legal({ mark: true });
    expect(await refusal(run([picky], { start }))).toMatch(/^unsupported-design.*cannot handle marks/);
    expect(names(await run([picky], { start, spec: { flow: [{ use: 'picky', unless: 'marks' }] } }))).toEqual(
      [],
    );
    expect(names(await run([picky]))).toEqual(['picky']);
  });
});

test('a metric that is NaN breaks the contract', async () => {
  const metrics = { gain: { unit: '', better: 'higher' } };
  const broken = stage('nan', 'analyzer', { metrics, run: () => ({ metrics: { gain: NaN } }) });
  expect(await refusal(run([broken]))).toMatch(/^broken-contract.*"gain" is NaN/);
});
