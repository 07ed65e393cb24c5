import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MaskTree } from '@cellwright/model';
import { afterAll, describe, expect, test } from 'vitest';
import { readMasks } from '../../plugins/formats/gdsii/src/read.js';
import { launchChromium } from '../src/browser.js';
import { ROOT } from '../src/paths.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import { program } from '../support/programs.js';
import { coloursAt, pixelsOf, sharedViewer } from '../support/sights.js';
import { screenOf } from '../support/viewer.js';

const browser = await launchChromium();
afterAll(() => browser.close());

async function klayout(cwd: string, ...settings: string[]) {
  const script = join(ROOT, 'test/support/klayout-gdsii.py');
  return JSON.parse(
    await program(cwd, ['klayout', '-b', '-r', script, ...settings.flatMap((one) => ['-rd', one])]),
  );
}

describe('a GDSII of KLayout, with arrays, turns, mirrors, magnification and every kind of path', () => {
  let probes: Record<string, { inside: [number, number][]; outside: [number, number][] }>;
  const seen = sharedViewer(browser, {}, async (cwd) => {
    probes = await klayout(cwd, 'file=a.gds');
    return ['view', 'a.gds', '--pdk', 'sky130hd'];
  });

  test('is read as KLayout reads it', async () => {
    const masks = readMasks('a.gds', readFileSync(join(seen.cwd, 'a.gds')), { layers: {} }, () => undefined);
    writeFileSync(
      join(seen.cwd, 'a.json'),
      JSON.stringify(new MaskTree(masks).flatten(masks.symbols.length - 1)),
    );
    const found = await klayout(seen.cwd, 'file=a.gds', 'shapes=a.json');
    expect(Object.keys(found).sort()).toEqual([...masks.layers].sort());
    for (const { differs, labels, theirs } of Object.values<Record<string, unknown>>(found))
      expect({ differs, labels }).toEqual({ differs: 0, labels: theirs });
    expect(found.L68D5.labels).toHaveLength(32);
  });

  test("is painted where KLayout has it, layer by layer, under the process's names", async () => {
    const { page } = seen;
    expect(await page.locator('.layer .name').allInnerTexts()).toEqual(['L7D3', 'met1_label', 'met1']);
    await page.getByRole('checkbox', { name: 'Macros' }).uncheck();
    const at = await screenOf(page);
    for (const [layer, { inside, outside }] of Object.entries(probes)) {
      await page.getByLabel(`Only ${layer}`, { exact: true }).click();
      const colours = async (points: [number, number][]) =>
        new Set(
          await coloursAt(
            page,
            points.map(([x, y]) => at(x, y)),
          ),
        );
      expect(inside.length).toBeGreaterThan(30);
      expect(await colours(inside)).not.toContain('255,255,255');
      // The edge of the die is a line of its own.
      expect(
        [...(await colours(outside))].filter((colour) => !['185,194,207', '236,239,244'].includes(colour)),
      ).toEqual(['255,255,255']);
    }
  });

  test('has its hierarchy as a tree, and its labels, all as text', async () => {
    const { page } = seen;
    const tree = page.getByRole('region', { name: 'Hierarchy' });
    await tree.getByLabel('Parts of middle', { exact: true }).click();
    await tree.getByRole('list', { name: 'middle' }).getByLabel('Parts of <b>leaf[').click();
    await tree.getByRole('button', { name: /^<b>leaf\[(3x1\] 2|2x1\] 3)$/ }).click();
    expect(await pixelsOf(page, '#10161f', 1)).toBeGreaterThan(500);
    expect(await page.locator('aside b').count()).toBe(0);

    await page.keyboard.press('f');
    const download = page.waitForEvent('download');
    await page.getByLabel('Export SVG').click();
    expect(readText(await (await download).path())).toContain('>&#60;i&#62;outer</text>');
  });
});

test("a foundry's flip-flop is read as KLayout reads it", async () => {
  const file = shared('benchmarks/pdk/nangate45/NangateOpenCellLibrary.gds');
  const masks = readMasks(file, readFileSync(file), { layers: {}, top: 'SDFFRS_X2' }, () => undefined);
  const cwd = tempFolder({ 'a.json': JSON.stringify(new MaskTree(masks).flatten(masks.symbols.length - 1)) });
  const found = await klayout(cwd, `file=${file}`, 'shapes=a.json', 'top=SDFFRS_X2');
  expect(Object.keys(found)).toEqual(expect.arrayContaining([...masks.layers]));
  for (const { differs, labels, theirs } of Object.values<Record<string, unknown>>(found))
    expect({ differs, labels }).toEqual({ differs: 0, labels: theirs });
});
