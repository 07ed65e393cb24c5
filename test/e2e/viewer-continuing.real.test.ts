import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, run } from 'cellwright';
import { expect, test } from 'vitest';
import { bookshelfFiles, SMALL } from '../support/bookshelf.js';
import { latchRun, positionIn, rowsRun } from '../support/edited.js';
import { inBrowser, until } from '../support/editor.js';
import type { Desk } from '../support/editor.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import { FULL } from '../support/full.js';
import { klayout } from '../support/klayout.js';
import { referee } from '../support/referee.js';

const ENDING = '[aria-label=Ending]';
const LEF = shared('benchmarks/pdk/nangate45/Nangate45.lef');

/** Places the cells, and then waits for a file that says how to go on. */
function waitingRun() {
  const waiting = `
    import { existsSync } from 'node:fs';
    export default {
      apiVersion: 1, id: 'waiting', kind: 'analyzer', summary: 'Waits.',
      async run({ proceed }) {
        while (!existsSync('fail') && (await proceed())) await new Promise((resume) => setTimeout(resume, 100));
        throw new Error('It was told to fail');
      },
    };`;
  const config = 'plugins: [./waiting.mjs]\nflow: [abacus, waiting]\nfinish: []';
  return tempFolder({ ...bookshelfFiles(SMALL), 'waiting.mjs': waiting, 'c.yaml': config });
}
const WATCH = ['run', 'd.aux', '-c', 'c.yaml', '--watch'];

/** Outside tools judge the files, which are the same from either browser, only once. */
function mainTests(desk: Desk, withOutsideTools = false) {
  test('a cell that is moved on a routed DEF opens its nets, in the saved file too, and Reroute mends them', async () => {
    const def = shared('benchmarks/routed/gcd_nangate45.def');
    const cwd = tempFolder();
    const { tab } = await desk.view([LEF, def], cwd);
    await tab.verdict('Legal');
    await tab.find('_275_');
    const [x, y] = await tab.position();
    await tab.enter('x', x + 1.9);
    await tab.verdict('violations');
    const shown = await tab.violations();
    expect(shown).toMatchObject({ open: 2, overlap: 1 });

    await tab.press('l', 'Control+s');
    await tab.notice('Saved out/edited.def');
    const { violations } = await check({ files: [LEF, def], cwd, placement: 'out/edited.def' });
    expect(Object.fromEntries(violations.map(({ kind, count }) => [kind, count]))).toEqual(shown);

    await tab.click('[aria-label=Reroute]');
    await tab.showsRun('continued-reroute');
    await tab.verdict('Legal');
    await tab.find('_275_');
    expect(await tab.position()).toEqual([expect.closeTo(x + 1.9), y]);
    const mended = join(cwd, 'out/continued-reroute/routed.def');
    expect(await check({ files: [LEF, def], placement: mended })).toMatchObject({ legal: true });
    expect(JSON.parse(readText(cwd, 'out/continued-reroute/metrics.json')).routing.keptNets).toBeGreaterThan(
      280,
    );

    if (!withOutsideTools) return;
    expect(referee('routes', mended, '--lef', LEF)).toMatchObject({ legal: true, faults: {} });
    // KLayout finds the same cells and wires in the edited file, and pins elsewhere.
    copyFileSync(LEF, join(cwd, 'out/cells.lef'));
    copyFileSync(def, join(cwd, 'out/given.def'));
    const [given, edited] = await klayout(
      ...['given', 'edited'].map((name) => ({ path: join(cwd, `out/${name}.def`) })),
    );
    expect([edited.calls, edited.layers.metal2, edited.layers.metal3]).toEqual([
      given.calls,
      given.layers.metal2,
      given.layers.metal3,
    ]);
    expect(given.layers.metal2.area).toBeGreaterThan(0);
    expect(edited.layers['metal1.PIN'].digest).not.toBe(given.layers['metal1.PIN'].digest);
  });

  test('after Stop the page says so, and the viewer stays', async () => {
    const cwd = waitingRun();
    const viewer = await desk.serve(WATCH, cwd);
    const tab = await desk.open(viewer);
    await tab.shows('nav', 'waiting');
    await tab.click('.pane-head .figure button');
    await tab.shows(ENDING, 'Stopped');
    await tab.shows('.remark', 'The run was stopped.');
    await tab.press('[');
    await tab.verdict('violations');
    expect(await tab.text('.notice, .live')).toBe('');
    expect(await viewer.stop()).toBe(130);
  });
}

if (FULL) inBrowser('Firefox', mainTests);

inBrowser('Chromium', (desk) => {
  mainTests(desk, true);

  test('only presets that fit are offered, a bad lock is named, and a continued run outlives the viewer', async () => {
    const cwd = await rowsRun();
    const { tab, viewer } = await desk.view(['out'], cwd);
    await tab.find('c0');
    await tab.press('n');
    await tab.enter('y', 23);
    await tab.press('l');
    expect(await tab.offers()).not.toContain('legalize');
    await tab.shows(
      '[role=note]',
      'legalize cannot run. Cells are locked where they may not be: 1 off-row (c0)',
    );
    await tab.click('dialog [aria-label=Close]');

    await tab.press('l');
    await tab.enter('y', 30);
    await tab.press('l');
    const offered = await tab.offers();
    expect(offered).toEqual(expect.arrayContaining(['legalize', 'default', 'mongrel']));
    expect(offered.filter((name) => ['timing', 'tapeout', 'floorplan', 'reroute'].includes(name))).toEqual(
      [],
    );
    await tab.run('legalize');
    await tab.verdict('Legal');
    expect(positionIn(join(cwd, 'out/continued-legalize/placement.pl'), 'c0')).toEqual([0, 30]);

    await desk.restart(tab, viewer, ['out'], cwd);
    await tab.showsRun('out');
    await tab.page.select('[aria-label=Run]', '1');
    await tab.showsRun('continued-legalize');
    await tab.shows('nav', 'displacement');
    await tab.verdict('Legal');
    await tab.shows('[aria-label=Design]', /Locked cells\s+1/);
  });

  test('a watched run that fails or is interrupted tells the page before the viewer ends', async () => {
    for (const ending of ['Failed', 'Stopped']) {
      const cwd = waitingRun();
      const viewer = await desk.serve(WATCH, cwd);
      const tab = await desk.open(viewer);
      await tab.shows('nav', 'waiting');
      if (ending === 'Failed') writeFileSync(join(cwd, 'fail'), '');
      else await viewer.stop();
      await tab.shows(ENDING, ending);
      await tab.shows('.remark', ending === 'Failed' ? 'It was told to fail' : 'The run was stopped.');
    }
  });

  test('a channel-routed layout is rerouted, and says before it drops its wires; check accepts both', async () => {
    const cwd = latchRun();
    const { tab } = await desk.view(['routed-run'], cwd);
    const checked = (preset: string) =>
      check({ files: ['chip.yal'], cwd, placement: `routed-run/continued-${preset}/placement.pl` });
    await tab.find('g3');
    await tab.enter('x', 56);
    await tab.verdict('violations');
    await tab.click('[aria-label=Reroute]');
    await tab.showsRun('continued-channel-route');
    await tab.verdict('Legal');
    expect(await checked('channel-route')).toMatchObject({ legal: true, routing: { opens: 0 } });

    await tab.page.select('[aria-label=Run]', '0');
    await tab.verdict('violations');
    await tab.offers();
    await tab.click('dialog [aria-label=legalize]');
    await tab.shows('[role=note]', 'legalize drops the wires');
    await tab.run('legalize');
    await tab.verdict('Legal');
    expect(await checked('legalize')).toMatchObject({ legal: true });
    expect(existsSync(join(cwd, 'routed-run/continued-legalize/wires.json'))).toBe(false);
  });

  test('a locked cell stays put under standard-cell, whose rows move apart round it', async () => {
    const [cwd, files] = [tempFolder(), [shared('benchmarks/mcnc-yal/fract/fract.yal')]];
    const { design, state } = await run({
      files,
      cwd,
      out: 'out',
      config: { extends: 'fast', finish: [] },
      threads: 1,
    });
    const cell = state.placement.y.findIndex((y, at) => !design.cells.fixed[at] && y === design.rows[3].y);
    const { tab } = await desk.view(['out'], cwd);
    await tab.find(design.cells.names[cell]);
    const locked = await tab.position();
    await tab.press('l');
    expect(await tab.offers()).not.toContain('gate-array');
    await tab.run('standard-cell');
    await tab.verdict('Legal');
    const placement = join(cwd, 'out/continued-standard-cell/placement.pl');
    expect(positionIn(placement, design.cells.names[cell])).toEqual(locked);
    expect(await check({ files, placement })).toMatchObject({ legal: true, routing: { opens: 0 } });
  });

  test.each([
    ['rbls', 'mcnc-place/primary1/primary1.nf.WS10.aux', 'C1'],
    ['ftafp', 'gsrc-hard/n100/n100.blocks', 'sb0'],
  ])('%s shows its cells while it works', async (stage, design, cell) => {
    const cwd = tempFolder({
      'c.yaml': `flow: [${stage}]\nfinish: []\noptions: { ${stage}: { effort: 20 } }`,
    });
    const tab = await desk.open(
      await desk.serve(['run', shared('benchmarks', design), '-c', 'c.yaml', '--watch'], cwd),
    );
    await tab.shows('nav', stage);
    await tab.shows('[aria-label=Design]', 'Cells');
    await tab.find(cell);
    const seen = new Set<string>();
    await until(async () => seen.add(String(await tab.position())).size).toBeGreaterThan(1);
    await tab.shows('.live', 'Running');
  });
});
