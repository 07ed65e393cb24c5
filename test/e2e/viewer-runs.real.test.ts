import { run } from 'cellwright';
import type { RunResult } from 'cellwright';
import { afterAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../src/browser.js';
import { bookshelfFiles, cellsOf } from '../support/bookshelf.js';
import { cutOff, PATIENT, sharedViewer } from '../support/sights.js';
import { shownHpwl } from '../support/viewer.js';

const browser = await launchChromium();
afterAll(() => browser.close());

describe('two runs side by side, at 1280 pixels', () => {
  const RUNS = ['primary1-with-loops', 'comparing-three-tries', 'plain'];
  const FLOWS = [
    ['abacus', { repeat: ['global-swap', 'reorder'], times: 2, until: 'hpwl < 0' }],
    [{ bestOf: ['tetris', ['abacus', 'global-swap'], { use: 'tetris', as: 'again' }] }],
    ['tetris'],
  ];
  const cells = cellsOf(40, 4).map((cell, at) => ({ ...cell, x: (at * 7) % 23, y: (at * 13) % 29 }));
  const results: RunResult[] = [];
  const seen = sharedViewer(browser, bookshelfFiles({ cells, rows: 6, sites: 60 }), async (cwd) => {
    for (const [at, flow] of FLOWS.entries())
      results.push(
        await run({ files: ['d.aux'], cwd, out: RUNS[at], config: { flow, finish: [] }, threads: 1 }),
      );
    return ['view', ...RUNS];
  });
  const stages = () => seen.page.getByLabel('Stage', { exact: true }).allInnerTexts();

  test('each pane names its run in full, and its stage', async () => {
    const { page } = seen;
    await page.getByRole('navigation').getByText('abacus').click();
    await expect.poll(stages, PATIENT).toEqual(['abacus', 'result']);
    for (const choice of await page.getByLabel('Run', { exact: true }).all()) {
      const [room, needed] = await choice.evaluate((select) => {
        const { width } = select.getBoundingClientRect();
        select.style.flex = 'none';
        return [width, select.getBoundingClientRect().width];
      });
      expect(room).toBe(needed);
    }
    expect(await cutOff(page.locator('.pane-head'))).toEqual([]);
  });

  test('the density maps share one scale', async () => {
    const { page } = seen;
    await page.getByRole('navigation').getByText('input').click();
    await page.getByRole('checkbox', { name: 'Cell density' }).check();
    const highs = async () =>
      (await page.locator('.ramp').allInnerTexts()).map((text) => Number(/([\d.]+) %/.exec(text)![1]));
    // Only the input, on the left, has overlaps.
    await expect.poll(async () => (await highs())[1], PATIENT).toBeGreaterThan(100);
    expect(new Set(await page.locator('.ramp').allInnerTexts()).size).toBe(1);
  });

  test('after the list of runs was used, P and C are still commands', async () => {
    const { page } = seen;
    const choice = page.getByLabel('Run', { exact: true }).first();
    await choice.focus();
    await page.keyboard.press('c');
    await page.locator('[aria-pressed=true]', { hasText: 'Outlines' }).waitFor();
    await page.keyboard.press('p');
    await page.getByLabel('Layers', { exact: true }).waitFor({ state: 'detached' });
    expect(await choice.inputValue()).toBe('0');
    await page.keyboard.press('ArrowDown');
    expect(await choice.inputValue()).toBe('1');
  });

  test('the timeline has the rounds of a loop, and the tries of a best-of with the one that was kept', async () => {
    const { page } = seen;
    const loop = page.getByRole('group', { name: 'Loop of 2 rounds, until hpwl < 0' });
    expect(await loop.getByRole('group', { name: 'Round 2' }).getByRole('button').count()).toBe(2);

    await page.getByLabel('Run', { exact: true }).first().selectOption('1');
    const tries = page.getByRole('group', { name: 'Best of 3 by hpwl' }).getByRole('group');
    await tries.first().waitFor();
    expect(await tries.evaluateAll((all) => all.map((one) => one.ariaLabel))).toEqual([
      'Try 1 lost',
      'Try 2 kept',
      'Try 3 lost',
    ]);
    await expect.poll(() => shownHpwl(page), PATIENT).toBe(results[1].hpwl);
    await tries.first().getByRole('button').click();
    await page.getByText('lost to another try').waitFor();
    await expect.poll(() => shownHpwl(page), PATIENT).toBeGreaterThan(results[1].hpwl);
  });
});
