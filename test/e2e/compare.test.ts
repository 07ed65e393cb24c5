import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compare, Comparison, run } from 'cellwright';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { cellwright } from '../support/cli.js';
import { PROJECT, scatterCalls } from '../support/comparisons.js';
import { readText, tempFolder } from '../support/folders.js';

test('the command shares stages, scores as `run` does, and shows what failed', async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'crash.yaml': 'plugins: [./own.mjs]\nflow: [scatter, crash]',
    'global.yaml': 'plugins: [./own.mjs]\nflow: [scatter]',
  });
  const configs = ['a', 'b', 'crash', 'global'].flatMap((name) => ['-c', `${name}.yaml`]);
  const { status, stdout } = await cellwright(
    ['compare', '<i>=d.aux', ...configs, '--seeds', '2', '--jobs', '1', '--out', 'o'],
    { cwd },
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /<i> +b +2 ok .*\n<i> +crash +2 failed .*incomplete\n<i> +global +2 illegal .*incomplete/,
  );
  expect(stdout).toContain('Stage "crash" called process.exit(1)');
  expect(stdout).not.toContain('shared the cores');
  expect(scatterCalls(cwd)).toBe(2);

  const comparison = await Comparison.open(join(cwd, 'o'));
  const row = comparison.results.runs.find(({ variant, seed }) => variant === 'b' && seed === 2);
  const alone = await run({ files: ['d.aux'], config: 'b.yaml', seed: 2, cwd });
  expect(row).toMatchObject({ hpwl: alone.hpwl, claims: { hpwl: 1 } });
  expect(comparison.layoutOf(row).placement).toEqual(alone.state.placement);
  expect(readText(cwd, 'o/results.csv').trim().split('\n')).toHaveLength(9);
  expect(readText(cwd, 'o/report.html')).toContain('<h1>&#60;i&#62;</h1>');
});

// This is what version 1 of the format looks like, and it must run in every release.
const EXPERIMENT = `version: 1
designs: [d.aux, { name: again, files: [d.aux] }]
plugins: [./own.mjs]
configs:
  mine: { flow: [scatter, abacus, global-swap] }
matrix:
  abacus: [abacus, tetris]
  global-swap: [global-swap, null]
  global-swap.passes: [1, 2]
set: { seed: 7 }
seeds: 1
metric: displacement
baseline: tetris no-global-swap
confidence: 0.9`;

test('an experiment file makes a variant of each combination that differs', async () => {
  const cwd = tempFolder(PROJECT);
  // As PowerShell saves it.
  writeFileSync(join(cwd, 'e.yaml'), `\uFEFF${EXPERIMENT.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { variants, designs, runs, summary } = await compare({
    experiment: 'e.yaml',
    out: 'o',
    jobs: 1,
    cwd,
  });
  const tails = ['global-swap global-swap.passes=1', 'global-swap global-swap.passes=2', 'no-global-swap'];
  expect(variants.map(({ name }) => name)).toEqual(
    ['abacus', 'tetris'].flatMap((id) => tails.map((tail) => `${id} ${tail}`)),
  );
  expect(variants[4].config.flow).toMatchObject([{}, { use: 'tetris' }, { options: { passes: 2 } }]);
  expect(designs.map(({ name }) => name)).toEqual(['d', 'again']);
  expect(runs).toMatchObject(Array(12).fill({ status: 'ok', seed: 7 }));
  expect(summary.variants[5]).toMatchObject({
    verdict: 'baseline',
    designs: [{ mean: runs[5].displacement }, {}],
  });
  expect(scatterCalls(cwd)).toBe(1);
});

test('two builds of one plugin can meet, and editing what one imports runs it again', async () => {
  const plugin = (
    name,
  ) => `import n from './${name}-n.mjs'; export default { apiVersion: 1, id: 'mine', kind: 'analyzer',
    summary: '.', metrics: { n: { unit: '', better: 'higher' } }, run: () => ({ metrics: { n } }) };`;
  const cwd = tempFolder({
    ...PROJECT,
    ...{
      'old.mjs': plugin('old'),
      'old-n.mjs': 'export default 1',
      'new.mjs': plugin('new'),
      'new-n.mjs': 'export default 2',
    },
    'e.yaml': `designs: [d.aux]\nseeds: 2\nmetric: claim:n\nconfigs:
      old: { plugins: [./old.mjs], flow: [tetris, mine] }
      new: { plugins: [./new.mjs], flow: [tetris, mine] }`,
  });
  const first = await compare({ experiment: 'e.yaml', out: 'o', jobs: 1, cwd });
  expect(first.summary.variants[1]).toMatchObject({ ratio: 2, verdict: 'better' });
  appendFileSync(join(cwd, 'new-n.mjs'), ' * 2');
  const { stdout, stderr } = await cellwright(
    ['compare', 'e.yaml', '--out', 'o', '--jobs', '1', '--markdown'],
    { cwd },
  );
  expect(stderr).toContain('2 of 4 runs were finished before');
  expect(stdout).toMatch(/own claim[^]*\| new +\| +4\.0000 \|/);
});

test.each([
  [
    { matrix: { tetris: ['abacus', 'abacsu', 'shift'] } },
    'invalid-combinations',
    /2 of 3[^]*unknown-plugin[^]*unmet-req/,
  ],
  [{ designs: ['d.aux', 'gone.aux'] }, 'missing-file', /a on gone/],
  [{ matrix: { 'nesterov.density': [0.9, 1] } }, 'unused-option', /nesterov/],
  [{ metric: 'wire' }, 'unknown-metric', /wire/],
  [{ baseline: 'z' }, 'unknown-baseline', /"z"/],
  [{ seedz: 3 }, 'bad-experiment', /seedz/],
  [{ version: 2 }, 'bad-experiment', /version/],
])('%j is refused before anything runs', async (change, code, message) => {
  const cwd = tempFolder(PROJECT);
  const experiment = { designs: ['d.aux'], configs: ['a.yaml'], ...change };
  await expect(compare({ experiment, out: 'o/inner', cwd })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect([scatterCalls(cwd), existsSync(join(cwd, 'o'))]).toEqual([0, false]);
});

test('a plugin that is edited during a run leaves no checkpoint for its new code', async () => {
  const cwd = tempFolder(PROJECT);
  const onEvent = ({ type, stage }) =>
    type === 'stage-end' && stage === 'bookshelf' && appendFileSync(join(cwd, 'own.mjs'), '// new');
  await run({ files: ['d.aux'], config: 'a.yaml', out: 'out', cwd, onEvent });
  await cellwright(['run', 'd.aux', '-c', 'a.yaml', '--resume'], { cwd });
  expect(scatterCalls(cwd)).toBe(2);
});

test('a folder that cannot be written is found before anything runs', async () => {
  const experiment = { designs: ['d.aux'], configs: ['a.yaml'] };
  await expect(compare({ experiment, out: 'd.aux/o', cwd: tempFolder(PROJECT) })).rejects.toMatchObject({
    code: 'cannot-write',
  });
});

test('--resume goes by content, keeps only its own checkpoints, and stores no password', async () => {
  const cwd = tempFolder(PROJECT);
  const set = { 'services.executor': { use: 'bullmq', options: { redis: 'redis://:hunter2@127.0.0.1' } } };
  const options = { files: ['d.aux'], config: 'a.yaml', out: 'o', resume: true, set, cwd };
  await run(options);
  appendFileSync(join(cwd, 'd.nodes'), '# The same design.\n');
  await run(options);
  expect(scatterCalls(cwd)).toBe(1);
  writeFileSync(join(cwd, 'd.nodes'), PROJECT['d.nodes'].replace('c0 4', 'c0 5'));
  await run(options);
  await run({ ...options, resume: false });
  expect(scatterCalls(cwd)).toBe(3);
  expect(readdirSync(join(cwd, 'o/.checkpoints'))).toHaveLength(3);
  expect(readText(cwd, 'o/config.json')).not.toContain('hunter2');
});

test('a variant may have any name, and several metrics stand side by side', async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'e.yaml': 'designs: [d.aux]\nconfigs: { __proto__: a.yaml, b: b.yaml }',
  });
  const flags = ['--seeds', '1', '--jobs', '1', '--metric', 'hpwl', '--metric', 'displacement', '--csv'];
  const { stdout } = await cellwright(['compare', 'e.yaml', ...flags], { cwd });
  expect(stdout).toMatch(
    /^design,__proto__: hpwl,__proto__: displacement,b: hpwl,b: displacement\nd(,[\d.]+){4}\n/,
  );
});

test('a plugin on its own axis keeps its options, and a rival that loses them draws a warning', async () => {
  const flow = ['nesterov', { use: 'nesterov', as: 'settle', options: { start: 'current' } }, 'abacus'];
  const services = { partitioner: { use: 'multilevel-fm', options: { starts: 3 } } };
  const matrix = {
    nesterov: ['nesterov', { use: 'nesterov', options: { bins: 2 } }, 'kraftwerk'],
    'services.partitioner': ['multilevel-fm'],
  };
  const cwd = tempFolder(PROJECT);
  const warnings = [];
  const onEvent = ({ type, message }) => type === 'warning' && warnings.push(message);
  const experiment = { designs: ['d.aux'], configs: { mine: { flow, services } }, matrix, seeds: 1 };
  const { variants, runs } = await compare({ experiment, out: 'o', jobs: 1, cwd, onEvent });
  expect(runs[0].hpwl).toBe((await run({ files: ['d.aux'], config: { flow }, cwd })).hpwl);
  expect(variants[1].config.flow[1]).toMatchObject({ as: 'settle', options: { start: 'current', bins: 2 } });
  expect(variants[0].config.services.partitioner.options.starts).toBe(3);
  expect(warnings).toEqual([expect.stringMatching(/"settle" sets start\. kraftwerk/)]);
});

test("a service's fallback runs in a comparison, as it does when it is named", async () => {
  const matrix = { 'services.optimizer': ['descent/nesterov', 'descent/adam'] };
  const cwd = tempFolder(PROJECT);
  const config = { flow: ['nesterov', 'abacus'] };
  const { runs } = await compare({
    experiment: { designs: ['d.aux'], configs: { config }, matrix, seeds: 1 },
    out: 'o',
    jobs: 1,
    cwd,
  });
  expect(runs[0].hpwl).toBe((await run({ files: ['d.aux'], config, cwd })).hpwl);
  expect(runs[1].stages[0].hpwl).not.toBe(runs[0].stages[0].hpwl);
});

test("routes are measured by the kernel's check, whatever a stage claims", async () => {
  const files = [join(ROOT, 'plugins/formats/yal/test/chip.yal')];
  const experiment = {
    designs: [files],
    configs: ['standard-cell'],
    seeds: 1,
    metric: ['routing.vias', 'routing.violations'],
  };
  const { metric, summary, further } = await compare({ experiment, out: tempFolder(), jobs: 1 });
  const { routing } = await run({ files, config: 'standard-cell', threads: 1 });
  expect([metric.source, summary.variants[0].designs[0].mean]).toEqual(['kernel', routing.vias]);
  expect(further[0].summary.variants[0].designs[0].mean).toBe(0);
});

test('slack is measured for a flow that reports none, and an edited netlist is marked', async () => {
  const files = ['d.lef', 'd.def', 'd.lib', 'd.sdc'].map((name) =>
    join(ROOT, 'test/cases/analysis-deletes', name),
  );
  const cwd = tempFolder({
    'cut.mjs': `import { NetlistEditor } from '${pathToFileURL(join(ROOT, 'packages/model/dist/bundle.js'))}';
      export default { apiVersion: 1, id: 'cut', kind: 'editor', summary: 'Cuts a pin off.', changes: ['netlist'],
        run({ design, state }) {
          const editor = new NetlistEditor(design, state.placement);
          editor.disconnect(0);
          return editor.commit();
        } };`,
  });
  const silent = { extends: 'default', finish: [] };
  const configs = { silent, cut: { ...silent, plugins: ['./cut.mjs'], finish: ['cut'] } };
  const experiment = { designs: [files], configs, seeds: 1, metric: 'timing.wns' };
  const { runs, summary } = await compare({ experiment, out: 'o', jobs: 1, cwd });
  const { metrics } = await run({ files, threads: 1 });
  expect(runs[0]).toMatchObject({ measures: { 'timing.wns': metrics.timing.wns } });
  expect(runs[0].claims).not.toHaveProperty(['timing.wns']);
  expect(summary.variants.map(({ editsNetlist }) => editsNetlist)).toEqual([false, true]);
});

test("designs start from the experiment's root, or from the one that is given in its place", async () => {
  const cwd = tempFolder({
    ...PROJECT,
    'in/e.yaml': 'root: gone\ndesigns: [d.aux]\nconfigs: [../a.yaml]\nseeds: 1',
  });
  const options = { experiment: 'in/e.yaml', out: 'o', jobs: 1, cwd };
  await expect(compare(options)).rejects.toMatchObject({ file: join(cwd, 'in/gone/d.aux') });
  expect((await compare({ ...options, root: '.' })).runs).toMatchObject([{ status: 'ok' }]);
});
