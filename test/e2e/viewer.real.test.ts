import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from 'cellwright';
import { afterAll, expect, test } from 'vitest';
import { launchChromium } from '../src/browser.js';
import { bookshelfFiles, cellsOf, SMALL } from '../support/bookshelf.js';
import { cellwright } from '../support/cli.js';
import { readText, tempFolder } from '../support/folders.js';
import { referee } from '../support/referee.js';
import { drag, find, openViewer, screenOf, shownHpwl, verdict } from '../support/viewer.js';

const browser = await launchChromium();
afterAll(() => browser.close());

const TAG = '<img/src=x/onerror=alert(1)>';
const TYPED_TAG = '<b>bold&amp;';

test('find a cell, move it onto another, undo, move it to a free site, save, lock and continue', async () => {
  // Two full rows of five cells, and two empty rows.
  const cells = cellsOf(10, 8).map((cell, at) => ({ ...cell, x: 8 * (at % 5), y: 10 * Math.floor(at / 5) }));
  [cells[2].name, cells[7].name] = [TAG, TYPED_TAG];
  const cwd = tempFolder(bookshelfFiles({ cells, rows: 4, sites: 40 }));
  const given = await run({ files: ['d.aux'], cwd, out: 'out', config: { flow: ['abacus'], finish: [] } });
  const { page, viewer } = await openViewer(browser, ['view', 'out'], cwd);
  await verdict(page, 'Legal');
  expect(await shownHpwl(page)).toBe(given.hpwl);

  await find(page, TAG);
  const at = await screenOf(page);
  await page.mouse.click(...at(20, 5));
  await drag(page, at(20, 5), at(20, 15));
  await verdict(page, '1 violation');
  expect(await page.getByRole('region', { name: 'Violations' }).innerText()).toContain(
    `1 overlap\n${TAG} / ${TYPED_TAG}`,
  );
  expect(await page.locator('aside img, aside b').count()).toBe(0);

  await page.keyboard.press('Control+z');
  await verdict(page, 'Legal');
  expect(await shownHpwl(page)).toBe(given.hpwl);

  await drag(page, at(20, 5), at(27.2, 33));
  await page.keyboard.press('l');
  await page.reload();
  await page.getByText('Your unsaved edits are back.').waitFor();
  await verdict(page, 'Legal');
  const hpwl = await shownHpwl(page);
  expect(hpwl).toBeGreaterThan(given.hpwl);

  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('Saved out/edited.pl').waitFor();
  const checked = await cellwright(['check', 'd.aux', '--placement', 'out/edited.pl', '--json'], { cwd });
  expect(checked.status).toBe(0);
  expect(JSON.parse(checked.stdout)).toMatchObject({ legal: true, hpwl });
  expect(referee('place', join(cwd, 'd.aux'), join(cwd, 'out/edited.pl'))).toMatchObject({
    legal: true,
    hpwl,
  });

  const exported = async (format: string) => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByLabel(`Export ${format}`).click(),
    ]);
    return readText(await download.path());
  };
  expect(await exported('SVG')).toMatch(/^<svg [^]*>c0<\/text>[^]*<\/svg>$/);
  expect(await exported('PNG')).toMatch(/^.PNG/);

  await page.getByLabel('Continue with a preset').click();
  await page.getByRole('radio', { name: 'fast', exact: true }).check();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByRole('navigation').getByText('nesterov').waitFor();
  await verdict(page, 'Legal');
  const continued = readText(cwd, 'out/continued-fast/placement.pl');
  expect(continued.split('\n').find((line) => line.includes(TAG))).toMatch(/\s23\s+30\s+: N$/);
  expect(await shownHpwl(page)).toBe(JSON.parse(readText(cwd, 'out/continued-fast/metrics.json')).hpwl);
  expect(await shownHpwl(page)).toBeLessThan(hpwl);

  // Side by side, the edited run and the continued one look at the same place.
  await page.keyboard.press('b');
  await page.locator('canvas[data-painted]').nth(1).waitFor();
  await find(page, 'c0');
  const readouts = [];
  for (const picture of await page.getByRole('img', { name: 'Layout' }).all()) {
    const { x, y } = (await picture.boundingBox())!;
    await page.mouse.move(x + 200, y + 100);
    readouts.push(parseFloat((await page.locator('.readout').last().innerText()).split(' ').at(-1)!));
  }
  expect(readouts[0]).toBeCloseTo(readouts[1], 0);
  await page.close();
  expect(await viewer.stop()).toBe(0);
});

test('run --watch shows a stage while it works, and stays when the run has ended', async () => {
  const waiting = `
    import { existsSync } from 'node:fs';
    export default {
      apiVersion: 1, id: 'waiting', kind: 'analyzer', summary: 'Shows a placement until it may go on.',
      async run({ state: { placement }, emit }) {
        const snapshot = () => ({ ...placement, x: placement.x.with(0, 17) });
        while (!existsSync('go')) {
          emit({ type: 'progress', fraction: 0.5, values: { hpwl: 4321 }, snapshot });
          await new Promise((resume) => setTimeout(resume, 400));
        }
        return {};
      },
    };`;
  const config = 'plugins: [./waiting.mjs]\nflow: [waiting, abacus]\nfinish: []';
  const cwd = tempFolder({ ...bookshelfFiles(SMALL), 'waiting.mjs': waiting, 'c.yaml': config });
  const { page, viewer } = await openViewer(browser, ['run', 'd.aux', '-c', 'c.yaml', '--watch'], cwd);
  await page.getByText('4,321').waitFor();
  await find(page, 'c0');
  await expect.poll(() => page.getByLabel('x', { exact: true }).inputValue(), { timeout: 60_000 }).toBe('17');

  writeFileSync(join(cwd, 'go'), '');
  await verdict(page, 'Legal');
  expect(await shownHpwl(page)).toBe(JSON.parse(readText(cwd, 'out/metrics.json')).hpwl);
  await page.keyboard.press('[');
  await verdict(page, 'violations');
  await page.close();
  expect(await viewer.stop()).toBe(0);
});
