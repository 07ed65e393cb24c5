import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from 'cellwright';
import { expect, test } from 'vitest';
import { cellwright, expectError } from '../support/cli.js';
import { latchRun, positionIn, rowsRun } from '../support/edited.js';
import { inBrowser, until } from '../support/editor.js';
import type { Desk } from '../support/editor.js';
import { readText, tempFolder } from '../support/folders.js';
import { klayout } from '../support/klayout.js';

const DESIGN = '[aria-label=Design]';
/** The latch's trunk of net qn, which has a via at each end, and a point on it that nothing else crosses. */
const TRUNK = { from: [36, 72], to: [68, 72], on: [46, 72] } as const;

const savedIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('edited'))
    .sort();

function mainTests(desk: Desk) {
  test('two tabs share their edits', async () => {
    const cwd = await rowsRun();
    const { tab: first, viewer } = await desk.view(['out'], cwd);
    const second = await desk.open(viewer);
    await second.verdict('Legal');
    for (const [tab, cell, y] of [
      [first, 'c0', 20],
      [second, 'c1', 30],
    ] as const) {
      await tab.page.bringToFront();
      await tab.find(cell);
      await tab.enter('y', y);
    }
    await first.page.bringToFront();
    await first.page.reload({ timeout: 0 });
    await first.notice('Your unsaved edits are back.');
    await first.press('Control+s');
    await first.notice('Saved out/edited.pl');
    expect(['c0', 'c1'].map((cell) => positionIn(join(cwd, 'out/edited.pl'), cell))).toEqual([
      [0, 20],
      [8, 30],
    ]);
  });

  test('each save has its own files, with what was being typed, and brings back its boxes and locks', async () => {
    const cwd = await rowsRun();
    const { tab, viewer } = await desk.view(['out'], cwd);
    await tab.press('d');
    await tab.drag([44, 22], [54, 28]);
    await tab.press('v');
    await tab.clickAt([4, 5]);
    await tab.press('l', 'Control+s');
    await tab.notice('Saved out/edited.cif, out/edited.pl, out/edited.by-hand.json');
    const cif = readText(cwd, 'out/edited.cif');
    await tab.press('Control+s');
    await tab.notice('Nothing has changed since out/edited.cif');

    await tab.press('Control+z', 'Control+z');
    await tab.find('c4');
    await tab.type('[aria-label=x]', '1e30');
    await tab.press('Control+s');
    await tab.notice('x must be a number from -60 to 120');
    expect(await tab.position()).toEqual([32, 0]);
    await tab.type('[aria-label=x]', '45');
    await tab.press('Control+s');
    await tab.notice('Saved out/edited-2.pl');
    expect(savedIn(join(cwd, 'out'))).toEqual([
      'edited-2.pl',
      'edited.by-hand.json',
      'edited.cif',
      'edited.pl',
    ]);
    expect(readText(cwd, 'out/edited.cif')).toBe(cif);
    expect(['edited.pl', 'edited-2.pl'].map((name) => positionIn(join(cwd, 'out', name), 'c4')[0])).toEqual([
      32, 45,
    ]);

    await desk.restart(tab, viewer, ['d.aux', '--placement', 'out/edited.pl'], cwd);
    await tab.shows(DESIGN, /Locked cells\s+1/);
    await tab.clickAt([49, 25]);
    await tab.shows('[aria-label=box]', /Layer\s+metal1/);
  });

  test('a cell that was only found stays put, and a group stops whole at the end of its row', async () => {
    const { tab } = await desk.view(['out'], await rowsRun());
    await tab.find('c2');
    await tab.press('ArrowUp');
    await tab.drag([20, 5], [30, 15]);
    expect([await tab.position(), await tab.hasEdits()]).toEqual([[16, 0], false]);
    await tab.clickAt([20, 5]);
    await tab.press('ArrowUp', 'ArrowUp');
    expect(await tab.position()).toEqual([16, 20]);

    await tab.press('f');
    await tab.drag([15, 9], [41, 20.9], 'Shift');
    await tab.shows('[aria-label=Selection] h3', '3 cells');
    await tab.drag([20, 15], [58, 35]);
    await tab.verdict('Legal');
    for (const [cell, x] of [
      ['c7', 36],
      ['c8', 44],
      ['c9', 52],
    ] as const) {
      await tab.find(cell);
      expect(await tab.position()).toEqual([x, 30]);
    }
  });
}

inBrowser('Firefox', mainTests);

inBrowser('Chromium', (desk) => {
  mainTests(desk);

  test('a draft survives a reload and a restart, and a copy of its run does not get it', async () => {
    const cwd = await rowsRun();
    cpSync(join(cwd, 'out'), join(cwd, 'copy/out'), { recursive: true });
    const { tab, viewer } = await desk.view(['out'], cwd);
    await tab.clickAt([20, 5]);
    await tab.drag([20, 5], [20, 15]);
    await tab.verdict('1 violation');
    await tab.page.reload({ timeout: 0 });
    await tab.notice('Your unsaved edits are back.');
    await tab.verdict('1 violation');

    const second = await desk.restart(tab, viewer, ['copy/out'], cwd);
    await tab.verdict('Legal');
    expect(await tab.hasEdits()).toBe(false);
    await desk.restart(tab, second, ['out'], cwd);
    await tab.verdict('1 violation');
  });

  test('wires take their vias along, are not stacked, and are not edited again when the saved file opens', async () => {
    const cwd = latchRun();
    const opening = (file: string) => ['chip.yal', '--placement', file];
    const { tab, viewer } = await desk.view(opening('routed-run/placement.pl'), cwd);
    await tab.shows(DESIGN, /Vias\s+23/);
    await tab.clickAt(TRUNK.on);
    await tab.press('Delete');
    await tab.verdict('1 violation');
    await tab.shows(DESIGN, /Vias\s+21/);

    await tab.press('w');
    await tab.drag(TRUNK.from, TRUNK.to);
    await tab.verdict('Legal');
    await tab.shows(DESIGN, /Vias\s+23/);
    const mended = await tab.text(DESIGN);
    // Once more from pin to pin, over a wire that has its vias, and then over the new trunk.
    await tab.drag([4, 72], [12, 72]);
    await tab.drag(TRUNK.from, TRUNK.to);
    await tab.press('Escape', 'Control+s');
    await tab.notice('out/edited.wires.json');
    await tab.verdict('Legal');
    expect(await tab.text(DESIGN)).toBe(mended);

    await desk.restart(tab, viewer, opening('out/edited.pl'), cwd);
    await tab.verdict('Legal');
    expect([await tab.text(DESIGN), await tab.hasEdits()]).toEqual([mended, false]);
    expect(await check({ files: ['chip.yal'], cwd, placement: 'out/edited.pl' })).toMatchObject({
      legal: true,
    });

    // In KLayout too the new trunk joins the two branches of its net, and no other.
    const probes = [
      [0, 36, 62],
      [0, 68, 40],
      [0, 28, 66],
    ];
    const [{ nets }] = await klayout({
      path: join(cwd, 'out/edited.cif'),
      stack: ['M2', 'VIA2', 'M1'],
      probes,
    });
    expect(nets.map(({ id }) => id === nets[0].id)).toEqual([true, true, false]);
  });

  test("the first release's drafts open, and one that may be in the layout already is only offered", async () => {
    const key = 'cellwright draft 1 latch 11 0 23  1105025710 routed-run';
    const { tab } = await desk.view(['routed-run'], latchRun());
    const reloadWith = async (steps: object[], saved: number) => {
      const draft = JSON.stringify({ steps, done: 1, saved });
      await tab.page.evaluate(`localStorage.clear(), localStorage.setItem('${key}', '${draft}')`);
      await tab.page.reload({ timeout: 0 });
    };
    await reloadWith([{ label: 'flip', cells: [{ cell: 2, x: 0, y: 20, orientation: 1 }] }], 0);
    await tab.notice('Your unsaved edits are back.');
    await tab.verdict('violations');
    expect(await tab.page.evaluate('Object.keys(localStorage)')).toEqual([
      expect.stringMatching(/^cellwright draft 2 /),
    ]);

    await reloadWith([{ label: 'delete', removed: [1] }], 1);
    await tab.shows('.notice', 'An earlier release');
    await tab.verdict('Legal');
    await tab.click('.notice .labelled');
    await tab.verdict('1 violation');
  });

  test('an arrow key and a typed x leave a block its y, and the opposite key leads back', async () => {
    const [x, y] = [12.345678, 20.000444];
    const cwd = tempFolder({
      'a.blocks': [
        `low hardrectilinear 4 (0, 0) (0, ${y}) (60, ${y}) (60, 0)`,
        'top hardrectilinear 4 (0, 0) (0, 10) (20, 10) (20, 0)',
        '',
      ].join('\n'),
      'a.nets': 'NetDegree : 2\nlow B\ntop B\n',
      'given.pl': `UCLA pl 1.0\nlow 0 0 : N\ntop ${x} ${y} : N\n`,
    });
    const words = ['a.blocks', '--placement', 'given.pl', '--set', 'blocks.whitespace=2'];
    const { tab } = await desk.view(words, cwd);
    await tab.verdict('Legal');
    await tab.clickAt([20, 25]);
    await tab.press('ArrowRight', 'ArrowLeft', 'Control+s');
    await tab.notice('Saved out/edited.pl');
    expect(positionIn(join(cwd, 'out/edited.pl'), 'top')).toEqual([expect.closeTo(x, 9), y]);
    await tab.press('n');
    await tab.enter('x', 30);
    await tab.press('ArrowRight', 'Control+s');
    await tab.notice('Saved out/edited-2.pl');
    await until(() => tab.violations()).toEqual({});
    expect(positionIn(join(cwd, 'out/edited-2.pl'), 'top')[1]).toBe(y);
  });

  test('a file in the place of the folder is one clear error, in the terminal and on the page', async () => {
    const cwd = latchRun();
    writeFileSync(join(cwd, 'out'), '');
    const refused = await cellwright(['view', 'routed-run', '--out', 'out'], { cwd });
    expectError(refused, 2, /cannot-write/);
    const { tab } = await desk.view(['chip.yal', '--placement', 'routed-run/placement.pl'], cwd);
    await tab.press('Control+s');
    await tab.shows('.notice', 'Cannot write here');
    expect(refused.stderr + (await tab.text('.notice'))).not.toContain('ENOTDIR');
  });
});
