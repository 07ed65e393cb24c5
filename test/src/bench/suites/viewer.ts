import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { launchChromium, startViewer } from '../../browser.js';
import { PROBLEM_COLUMN } from '../comparison.js';
import { findDesigns, isRunFolder, sharedDesigns } from '../designs.js';
import { failureOf, measureCli } from '../measure.js';
import { median } from '../statistics.js';
import type { Bench, Row, Suite } from '../suite.js';
import { IBEX, runTapeout } from './tapeout.js';

const WINDOW = { width: 1440, height: 900 };
/** Each is three presses of the key that zooms in, or 3.4 times nearer. */
const ZOOM_LEVELS = 4;

/** Waits for the first picture, by frames: Playwright's own waits look less and less often. */
const PAINTED = `(async () => {
  const deadline = performance.now() + 120_000;
  while (!document.querySelector('canvas[data-painted]')) {
    if (performance.now() > deadline) throw new Error('The viewer showed nothing.');
    await new Promise(requestAnimationFrame);
  }
})()`;

/** Drags the picture round a circle, one step for each frame, and gives the frames a second. */
const PAN = `async ([x, y]) => {
  const canvas = document.elementFromPoint(x, y);
  const frames = 90;
  await new Promise(requestAnimationFrame);
  const began = performance.now();
  for (let frame = 1; frame <= frames; frame++) {
    const angle = (2 * Math.PI * frame) / frames;
    const at = { clientX: x + 200 * Math.sin(angle), clientY: y + 200 - 200 * Math.cos(angle) };
    canvas.dispatchEvent(new PointerEvent('pointermove', at));
    await new Promise(requestAnimationFrame);
  }
  return (1000 * frames) / (performance.now() - began);
}`;

/** Points at a grid of places. Gives the milliseconds of each, until the page names what is there. */
const PICK = `async ([x, y]) => {
  const canvas = document.elementFromPoint(x, y);
  const times = [];
  for (let place = 0; place < 49; place++) {
    await new Promise(requestAnimationFrame);
    const at = { clientX: x + 83 * ((place % 7) - 3), clientY: y + 83 * (Math.floor(place / 7) - 3) };
    const began = performance.now();
    canvas.dispatchEvent(new PointerEvent('pointermove', at));
    await Promise.resolve();
    if (document.querySelector('.readout strong')?.textContent) times.push(performance.now() - began);
  }
  return times;
}`;

async function* runsToView(bench: Bench): AsyncGenerator<{ design: string; out: string; problem?: string }> {
  const isDefault = bench.paths.length === 0;
  if (!isDefault && bench.paths.every(isRunFolder))
    return yield* bench.paths.map((out) => ({ design: basename(out), out }));
  for (const { name, aux } of isDefault
    ? sharedDesigns(['iccad04-replace/ibm14/ibm14.aux'])
    : findDesigns(bench.paths)) {
    const out = join(bench.scratch, 'viewed');
    bench.log(`placing ${name}`);
    const threads = bench.threads === undefined ? [] : ['--threads', String(bench.threads)];
    const placed = await measureCli(['run', aux, '-c', 'fast', '--out', out, ...threads], bench.scratch);
    yield { design: name, out, problem: placed.status === 0 ? undefined : failureOf(placed) };
  }
  if (!isDefault) return;
  // A chip that fails sign-off is as much work to show.
  const { out, run } = await runTapeout(bench, IBEX);
  yield { design: IBEX.name, out, problem: existsSync(join(out, 'routed.def')) ? undefined : failureOf(run) };
}

export const viewer: Suite = {
  name: 'viewer',
  summary: 'The viewer on 147,000 cells and on routed ibex, or on the given designs or run folders',
  async run(bench) {
    const rows: Row[] = [];
    for await (const { design, out, problem } of runsToView(bench)) {
      bench.log(`viewing ${design}`);
      rows.push({ design, ...(problem ? { problem } : await measureViewer(out, bench.repeat ?? 3)) });
    }
    const columns = [
      { key: 'design', title: 'Design' },
      { key: 'seconds', title: 'On screen, s', digits: 2 },
      { key: 'framesPerSecond', title: 'Pan, frames/s', digits: 0 },
      { key: 'pickMilliseconds', title: 'Slowest pick, ms', digits: 1 },
      { key: 'reportMegabytes', title: 'report.html, MB', digits: 2 },
      PROBLEM_COLUMN,
    ];
    const notes = [
      `In a window of ${WINDOW.width} by ${WINDOW.height}, without a GPU. "On screen" runs from the start of "cellwright view" to the first picture, with the browser open, and is a median. Panning is the slowest of ${ZOOM_LEVELS} zoom levels.`,
      'Targets: on screen in 3 s, 30 frames a second, picking in 16 ms, and a report under 5 MB.',
    ];
    return { columns, rows, notes, ok: rows.every(({ problem }) => !problem) };
  },
};

export async function measureViewer(out: string, repeat: number): Promise<Row> {
  const browser = await launchChromium();
  try {
    const openings: number[] = [];
    let handling: Row = {};
    while (openings.length < repeat) {
      await visit(browser, out, async (page, seconds) => {
        if (openings.push(seconds) === repeat) handling = await measureHandling(page);
      });
    }
    return {
      seconds: median(openings),
      ...handling,
      reportMegabytes: statSync(join(out, 'report.html')).size / 1e6,
    };
  } finally {
    await browser.close();
  }
}

async function visit(
  browser: Browser,
  out: string,
  use: (page: Page, seconds: number) => Promise<void>,
): Promise<void> {
  const page = await browser.newPage({ viewport: WINDOW });
  const began = performance.now();
  const server = await startViewer(['view', out]);
  try {
    await page.goto(server.url);
    await page.evaluate(PAINTED);
    await use(page, (performance.now() - began) / 1000);
  } finally {
    await page.close();
    await server.stop();
  }
}

async function measureHandling(page: Page): Promise<Row> {
  const [x, y] = [WINDOW.width / 2, WINDOW.height / 2];
  const script = <Result>(text: string): Promise<Result> => page.evaluate(`(${text})([${x}, ${y}])`);
  await page.getByLabel('Legality').waitFor({ timeout: 300_000 });
  const [rates, picks]: number[][] = [[], []];
  for (let level = 0; level < ZOOM_LEVELS; level++) {
    picks.push(...(await script<number[]>(PICK)));
    await page.mouse.move(x, y);
    await page.mouse.down();
    rates.push(await script<number>(PAN));
    await page.mouse.up();
    for (const key of '+++') await page.keyboard.press(key);
  }
  return {
    framesPerSecond: Math.min(...rates),
    framesByZoom: rates.map(Math.round).join(' '),
    pickMilliseconds: Math.max(...picks),
    medianPickMilliseconds: median(picks),
    problem: picks.length === 0 ? 'nothing was picked' : undefined,
  };
}
