import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { netDegree, ROUTES, segmentRect } from '@cellwright/model';
import { run, withProcessFiles } from 'cellwright';
import type { RunResult } from 'cellwright';
import { afterAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../src/browser.js';
import { multiplier } from '../src/examples/multiplier.js';
import { netlistFiles } from '../src/examples/netlist.js';
import { demoProcess } from '../src/examples/process/index.js';
import { readText, shared, tempFolder } from '../support/folders.js';
import {
  coloursAt,
  cutOff,
  fact,
  painted,
  PATIENT,
  pixelsOf,
  sharedViewer,
  swatchOf,
} from '../support/sights.js';
import { find, openViewer, screenOf, verdict } from '../support/viewer.js';

const browser = await launchChromium();
afterAll(() => browser.close());

describe('a run of tapeout', () => {
  const inputs = netlistFiles(multiplier(3).design, 4);
  let result: RunResult;
  const seen = sharedViewer(browser, { ...demoProcess(), ...inputs }, async (cwd) => {
    const files = await withProcessFiles(Object.keys(inputs), { pdk: Object.keys(demoProcess())[0], cwd });
    result = await run({ files, cwd, config: 'tapeout', out: 'out', threads: 1 });
    return ['view', 'out'];
  });
  const box = (name: string) => seen.page.getByRole('checkbox', { name, exact: true });
  const exported = async (format: string) => {
    const download = seen.page.waitForEvent('download');
    await seen.page.getByLabel(`Export ${format}`).click();
    return { name: (await download).suggestedFilename(), text: readText(await (await download).path()) };
  };

  test('the power grid and each layer can be hidden, and no two entries of the legend look alike', async () => {
    const { page } = seen;
    const { library, special, units } = result.design;
    const { segments } = special!.wiring;
    const strap = segments.layer.indexOf(Math.max(...segments.layer));
    const { x0, y0, x1, y1 } = segmentRect(segments, strap);
    const at = await screenOf(page);
    const onStrap = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => {
      const [x, y] =
        x1 - x0 > y1 - y0 ? [x0 + share * (x1 - x0), (y0 + y1) / 2] : [(x0 + x1) / 2, y0 + share * (y1 - y0)];
      return at(x / units.scale, y / units.scale);
    });
    const layer = library.layers[segments.layer[strap]].name;
    await page.getByLabel(`Only ${layer}`, { exact: true }).click();
    const withStrap = await coloursAt(page, onStrap);
    await box('Power grid').uncheck();
    (await coloursAt(page, onStrap)).forEach((colour, index) => expect(colour).not.toBe(withStrap[index]));
    expect(await page.getByRole('region', { name: 'Mask layers' }).locator(':checked').count()).toBe(1);
    await page.getByRole('button', { name: 'Show all' }).click();

    const names = await page.locator('[aria-label=Cells] .name, .layer .name').allInnerTexts();
    const colours = await Promise.all(names.map((name) => swatchOf(page, name)));
    expect(new Set(colours).size).toBe(names.length);
    expect(await pixelsOf(page, colours[names.indexOf('Cells')])).toBeGreaterThan(1000);
  });

  test("a click on a wire shows its net's real wires, their length and their vias", async () => {
    const { page } = seen;
    const { design, state } = result;
    const { segments, vias } = ROUTES.of(state)!;
    const lengths = Array.from(
      segments.net,
      (_, at) => Math.abs(segments.x1[at] - segments.x0[at]) + Math.abs(segments.y1[at] - segments.y0[at]),
    );
    const longest = lengths.indexOf(Math.max(...lengths));
    const net = segments.net[longest];
    const layer = design.library.layers[segments.layer[longest]].name;
    await page.getByLabel(`Only ${layer}`, { exact: true }).click();
    const [x, y] = [
      segments.x0[longest] + segments.x1[longest],
      segments.y0[longest] + segments.y1[longest],
    ].map((twice) => twice / 2 / design.units.scale);
    await page.mouse.move(...(await screenOf(page))(x, y));
    for (let turn = 0; turn < 4; turn++) await page.mouse.wheel(0, -200);
    await painted(page);
    await page.mouse.click(...(await screenOf(page))(x, y));
    expect(await page.locator('aside h3').innerText()).toBe(design.nets.names[net]);

    const length = lengths.reduce((sum, part, at) => sum + (segments.net[at] === net ? part : 0), 0);
    expect(Number(await fact(page, 'Net', 'Wire length'))).toBeCloseTo(length / design.units.scale, 0);
    expect(Number(await fact(page, 'Net', 'Vias'))).toBe(vias.net.filter((one) => one === net).length);
    expect(await pixelsOf(page, await swatchOf(page, layer), 1)).toBeGreaterThan(200);
  });

  test('the clock tree has every net of the clock, and the repairs are those that the run counted', async () => {
    const { page } = seen;
    const { design, measures } = result;
    await box('Clock tree').check();
    const keys = await page.locator('.key').allInnerTexts();
    const clockNets = design.nets.names.filter(
      (_, net) => design.nets.use?.[net] === 1 && netDegree(design, net) > 0,
    );
    expect(keys.at(-1)).toMatch(/^Leaves/);
    expect(keys.reduce((sum, key) => sum + Number(/(\d+) nets?$/.exec(key)![1]), 0)).toBe(clockNets.length);
    await box('Clock tree').uncheck();

    const colour = await swatchOf(page, 'Clock buffers');
    expect(await page.getByRole('region', { name: 'Repairs' }).innerText()).toContain(
      `Clock buffers\n${measures!['repair.clock']}`,
    );
    expect(await pixelsOf(page, colour)).toBe(0);
    await box('Clock buffers').check();
    expect(await pixelsOf(page, colour)).toBeGreaterThan(50);
    await find(
      page,
      design.cells.names.find((name) => name.startsWith('clock_'))!,
    );
    expect(await fact(page, 'Cell', 'Repair')).toBe('Clock buffers');
  });

  test.each([
    ['Setup', 'paths.txt'],
    ['Hold', 'hold-paths.txt'],
  ])('the worst %s path has the ends and the slack that %s lists', async (check, file) => {
    const { page } = seen;
    const [listing] = readText(seen.cwd, 'out', file).split('\n\n');
    const pins = [...listing.matchAll(/(?:rise|fall) {2}(\S+)/g)].map((found) => found[1]);
    const slack = Number(/slack (\S+)/.exec(listing)![1]);
    await page.getByRole('button', { name: check, exact: true }).click();
    await page.getByRole('list', { name: 'Paths' }).getByRole('button').first().click();
    expect([await fact(page, 'Timing paths', 'Start'), await fact(page, 'Timing paths', 'End')]).toEqual([
      pins[0],
      pins.at(-1),
    ]);
    const rows = await page
      .getByRole('list', { name: 'Cells of the path' })
      .getByRole('button')
      .allInnerTexts();
    expect(rows).toHaveLength(
      new Set(pins.map((pin) => pin.split('/')[0])).size +
        Number(pins[0].split('/')[0] === pins.at(-1)!.split('/')[0]),
    );
    // No path through a cell of the worst path is worse.
    for (const row of rows) expect(Number(row.split('\n')[2].replace('−', '-'))).toBeCloseTo(slack, 2);
    expect((await exported('SVG')).text).toMatch(
      new RegExp(`>Start: [^]*>End: ${pins.at(-1)!.replace(/\W/g, '\\$&')}<`),
    );
    await page.keyboard.press('Escape');
    await page.getByText('Start', { exact: true }).waitFor({ state: 'detached' });
  });

  test('exports of the whole chip hold every via, and each has a name of its own', async () => {
    const { page } = seen;
    const { design, state } = result;
    for (const key of '---') await page.keyboard.press(key);
    const first = await exported('SVG');
    const cuts = design.library.layers.filter(({ kind }) => kind === 'cut').map(({ name }) => name);
    let drawn = 0;
    for (const name of await page.locator('.layer .name').allInnerTexts()) {
      const paths = first.text.matchAll(
        new RegExp(`fill="${await swatchOf(page, name)}" fill-opacity="0.9" d="([^"]*)`, 'g'),
      );
      if (cuts.includes(name)) for (const [, data] of paths) drawn += data.split('z').length - 1;
    }
    expect(drawn).toBe(ROUTES.of(state)!.vias.count);

    const second = await exported('SVG');
    await box('Cell density').check();
    const names = [first, second, await exported('SVG'), await exported('PNG')].map(({ name }) => name);
    const stem = `${design.name}-out-sign-off`;
    expect(names).toEqual([
      `${stem}.svg`,
      `${stem}-2.svg`,
      `${stem}-cell-density.svg`,
      `${stem}-cell-density.png`,
    ]);
  });

  test('names over the slack map have a rim, and no name in the panels is cut off', async () => {
    const { page } = seen;
    await page.getByRole('navigation').getByText('timing-report').click();
    await page.getByText('timing.capacitanceLimits').waitFor();
    await box('Slack of the cells').check();
    await find(
      page,
      result.design.cells.names.find((name) => name.startsWith('clock_'))!,
    );
    await page.keyboard.press('+');
    expect(await cutOff(page.locator('aside :is(dt, dd, .name, h3)'))).toEqual([]);
    const names = (await exported('SVG')).text.match(/<text[^>]*>clock_\d+</g) ?? [];
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(name).toMatch(/fill="#17202c".* stroke="#ffffff"/);
  });

  test('the search finds a master, and selects all its cells', async () => {
    const { page } = seen;
    const { cells, library } = result.design;
    const master = cells.master[cells.names.findIndex((name) => name.startsWith('FILLER'))];
    await page.getByRole('searchbox').fill(library.masters[master].name);
    await page.getByRole('option', { name: `${library.masters[master].name} master` }).click();
    expect(await page.locator('aside h3').innerText()).toBe(
      `${cells.master.filter((one) => one === master).length} cells`,
    );
    expect(await fact(page, 'Selection', 'Master')).toBe(library.masters[master].name);
  });

  test("the report's slack map fills its card and spans its ramp, and its picture has vias in a colour of their own", async () => {
    const { page } = seen;
    await page.goto(`file://${join(seen.cwd, 'out/report.html')}`);
    const card = (title: string) =>
      page.locator('.card').filter({ has: page.getByRole('heading', { name: title, exact: true }) });
    const map = result.figures.find(({ title }) => title === 'Slack of the cells');
    const slacks = map?.kind === 'heatmap' ? map.values.filter(Number.isFinite) : [];
    const ends = (await card('Slack of the cells').locator('.legend').innerText())
      .match(/-?[\d.]+/g)!
      .map(Number);
    expect(ends[0]).toBeCloseTo(Math.min(...slacks), 1);
    expect(ends[1]).toBeCloseTo(Math.max(...slacks), 1);
    expect((await card('Slack of the cells').locator('image').boundingBox())!.width).toBeGreaterThan(450);

    const swatches = await card('Layout')
      .locator('.legend i')
      .evaluateAll((all) =>
        all.map((one) => one.ownerDocument.defaultView.getComputedStyle(one).backgroundColor),
      );
    expect(new Set(swatches).size).toBe(swatches.length);
    expect(await card('Layout').locator('.legend').innerText()).toMatch(/Power grid[^]*Vias/);
    expect(await card('Critical path').locator('text').allTextContents()).toEqual([
      expect.stringMatching(/^Start: /),
      expect.stringMatching(/^End: /),
    ]);
    expect(await card('Clock tree').innerText()).toContain('Leaves');
    expect(await cutOff(page.locator('.scroll'))).toEqual([]);
  });

  test('an open is marked on the cell that has left its wires', async () => {
    const name = result.design.cells.names.find((one) => one.startsWith('clock_'))!;
    const moved = readText(seen.cwd, 'out/routed.def').replace(
      new RegExp(`(- ${name} [^;]*?\\( )\\d+ \\d+`),
      '$1-9000 -9000',
    );
    const cwd = tempFolder({ 'moved.def': moved });
    const lefs = Object.keys(demoProcess()).filter((file) => file.endsWith('lef'));
    const { page } = await openViewer(
      browser,
      ['view', ...lefs.map((file) => join(seen.cwd, file)), 'moved.def'],
      cwd,
    );
    await page.getByRole('button', { name: '2 open' }).click();
    for (const label of await page.getByRole('list', { name: 'open' }).getByRole('button').allInnerTexts())
      expect(label).toMatch(new RegExp(`/ ${name}/\\w+ on \\w+ at \\(-`));
  });

  test("run --watch shows a router's wires before it has ended", async () => {
    const router = `
      import { existsSync } from 'node:fs';
      export default {
        apiVersion: 1, id: 'slow', kind: 'analyzer', summary: 'Shows the earlier wires until it may go on.',
        async run({ state, emit }) {
          const wiring = () => state.artifacts['earlier-routes'];
          while (!existsSync('go')) {
            emit({ type: 'progress', fraction: 0.5, snapshot: () => state.placement, wiring });
            await new Promise((resume) => setTimeout(resume, 500));
          }
          return {};
        },
      };`;
    // The legalizer drops the input's routes, so any wires on screen are those of the frames.
    const cwd = tempFolder({
      'slow.mjs': router,
      'c.yaml': 'plugins: [./slow.mjs]\nflow: [abacus, slow]\nfinish: []',
    });
    const lefs = Object.keys(demoProcess()).filter((file) => file.endsWith('lef'));
    const files = [...lefs, 'out/routed.def'].map((file) => join(seen.cwd, file));
    const { page } = await openViewer(browser, ['run', ...files, '-c', 'c.yaml', '--watch'], cwd);
    await page.getByLabel('Stage', { exact: true }).filter({ hasText: 'slow' }).waitFor();
    const vias = ROUTES.of(result.state)!.vias.count.toLocaleString('en');
    await expect.poll(() => fact(page, 'Design', 'Vias'), PATIENT).toBe(vias);
    writeFileSync(join(cwd, 'go'), '');
    await verdict(page, 'Legal');
    expect(await page.getByText('Vias', { exact: true }).count()).toBe(0);
  });
});

describe("OpenROAD's faulty gcd", () => {
  const files = ['pdk/nangate45/Nangate45.lef', 'routed/faulty_gcd_nangate45.def'];
  const seen = sharedViewer(browser, {}, async () => [
    'view',
    ...files.map((file) => shared('benchmarks', file)),
  ]);

  test('stepping through the violations goes to each spacing fault that OpenROAD lists', async () => {
    const { page } = seen;
    const theirs = readText(shared('benchmarks/routed/faulty_gcd_nangate45.violations'));
    const spacings = [...theirs.matchAll(/Metal Spacing\n.*\n.*\((\S+), (\S+)\) - \((\S+), (\S+)\)/g)].map(
      (found) => found.slice(1).map(Number),
    );
    await verdict(page, '26 violations');
    const list = page.getByRole('region', { name: 'Violations' });
    expect(await list.getByRole('listitem').last().innerText()).toBe('3 more');

    const { x, y, width, height } = (await page.getByRole('img', { name: 'Layout' }).boundingBox())!;
    const centres: number[][] = [];
    for (let step = 1; step <= spacings.length; step++) {
      await page.keyboard.press('.');
      await list.getByText(`${step} of 26`).waitFor();
      await page.mouse.move(x + width / 2 + (step % 2), y + height / 2);
      centres.push((await page.locator('.readout').innerText()).split(/,? /).slice(-2).map(Number));
    }
    for (const [x0, y0, x1, y1] of spacings)
      expect(centres.some(([cx, cy]) => Math.hypot(cx - (x0 + x1) / 2, cy - (y0 + y1) / 2) < 0.05)).toBe(
        true,
      );
    // The list stays above the details of what a step selects.
    expect(await page.locator('aside[aria-label=Details] > section').first().getAttribute('aria-label')).toBe(
      'Violations',
    );

    await page.getByLabel('Next violation').click();
    await list.getByRole('button', { name: '14 more' }).click();
    expect(await list.getByRole('list', { name: 'short' }).getByRole('listitem').count()).toBe(18);
    for (let step = 0; step < 8; step++) await page.keyboard.press(',');
    await list.getByText('26 of 26').waitFor();
  });

  test('a pan, which paints only strips, leaves the picture that painting it all gives', async () => {
    const { page } = seen;
    const picture = async () => (
      await painted(page),
      page
        .locator('canvas')
        .first()
        .evaluate((canvas) => canvas.toDataURL())
    );
    for (const key of ['+', '+', 'ArrowLeft', 'ArrowUp', 'ArrowUp'])
      await page.keyboard.press(key).then(() => painted(page));
    const panned = await picture();
    for (const key of 'tt') await page.keyboard.press(key).then(() => painted(page));
    expect((await picture()) === panned).toBe(true);
  });

  test('its clock tree is found, and the search says how many more hits it has', async () => {
    const { page } = seen;
    await page.getByRole('checkbox', { name: 'Clock tree' }).check();
    expect(await page.locator('.key').allInnerTexts()).toEqual([
      'Level 1, 1 net',
      'Level 2, 1 net',
      'Leaves, 4 nets',
    ]);
    await page.getByRole('searchbox').fill('req_msg[');
    // Each of the 32 bits is a port and a net.
    await page.getByText('52 more').click();
    expect(await page.getByRole('option').count()).toBe(64);
  });
});
