// For tests that only look: one viewer for many tests, and ways to read its picture.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { startViewer } from '../src/browser.js';
import type { Viewer } from '../src/browser.js';

export const PATIENT = { timeout: 90_000 };

/**
 * For the tests of one `describe`: `prepare` fills a folder and gives the command's words. Each test gets the
 * page freshly loaded, and fails if the page throws or logs an error.
 */
export function sharedViewer(
  browser: Browser,
  files: Readonly<Record<string, string | Uint8Array>>,
  prepare: (cwd: string) => Promise<string[]>,
) {
  const shared = { cwd: '', page: undefined as unknown as Page };
  const troubles: string[] = [];
  let viewer: Viewer;
  beforeAll(async () => {
    shared.cwd = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-')));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(shared.cwd, name), content);
    viewer = await startViewer(await prepare(shared.cwd), shared.cwd);
    shared.page = await browser.newPage({ viewport: { width: 1280, height: 640 }, reducedMotion: 'reduce' });
    shared.page.setDefaultTimeout(PATIENT.timeout);
    shared.page.on('pageerror', (error) => troubles.push(error.message));
    shared.page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  });
  beforeEach(async () => {
    if (shared.page.url() === viewer.url) {
      await shared.page.evaluate('sessionStorage.clear()');
      await shared.page.reload();
    } else await shared.page.goto(viewer.url);
    await shared.page.locator('canvas[data-painted]').first().waitFor();
  });
  afterEach(() => expect(troubles.splice(0)).toEqual([]));
  afterAll(async () => {
    await shared.page?.close();
    await viewer?.stop();
    rmSync(shared.cwd, { recursive: true, force: true });
  });
  return shared;
}

export function painted(page: Page): Promise<unknown> {
  return page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
}

/** The colours of the layout at points of the screen, as `red,green,blue`. */
export async function coloursAt(page: Page, points: readonly (readonly number[])[]): Promise<string[]> {
  await painted(page);
  return page.evaluate(`(() => {
    const canvas = document.querySelector('canvas');
    const { left, top } = canvas.getBoundingClientRect();
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return ${JSON.stringify(points)}.map(([x, y]) => {
      const at = 4 * (Math.floor(y - top) * width + Math.floor(x - left));
      return data.slice(at, at + 3).join();
    });
  })()`);
}

/** How many pixels have a colour, such as `#e69f00`: on canvas 0, the layout, or on 1, what lies over it. */
export async function pixelsOf(page: Page, colour: string, canvas = 0): Promise<number> {
  await painted(page);
  return page.evaluate(`(() => {
    const canvas = document.querySelectorAll('canvas')[${canvas}];
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4)
      if (((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === ${parseInt(colour.slice(1), 16)}) count++;
    return count;
  })()`);
}

export function swatchOf(page: Page, name: string): Promise<string> {
  const box = page.getByRole('checkbox', { name, exact: true });
  return box.evaluate((input) => input.style.getPropertyValue('--swatch'));
}

/** The texts that do not fit their elements. */
export function cutOff(elements: Locator): Promise<string[]> {
  return elements.evaluateAll((all) =>
    all
      .filter((one) => one.textContent && one.scrollWidth > one.clientWidth + 1)
      .map((one) => one.textContent),
  );
}

/** The value beside a term in a section of the panels. */
export function fact(page: Page, section: string, term: string): Promise<string> {
  const row = page.getByRole('region', { name: section, exact: true }).locator('dl > div');
  return row
    .filter({ has: page.getByText(term, { exact: true }) })
    .locator('dd')
    .innerText();
}
