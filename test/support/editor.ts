// Drives the viewer as a person does, in Chromium or in Firefox. Everything waits for a state, and nothing for a time.
import type { Browser, KeyInput, Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { launchBrowser, startViewer } from '../src/browser.js';
import type { BrowserName, Viewer } from '../src/browser.js';

const PATIENCE = { timeout: 120_000, interval: 100 };

type Point = readonly [x: number, y: number];

export function until<Value>(read: () => Value | Promise<Value>) {
  return expect.poll(read, PATIENCE);
}

/** One page of the viewer. */
export class Tab {
  constructor(readonly page: Page) {}

  /** The text of all that matches. */
  text(selector: string): Promise<string> {
    return this.page.$$eval(selector, (found) => found.map((one) => one.innerText).join('\n'));
  }

  async shows(selector: string, text: string | RegExp): Promise<void> {
    await until(() => this.text(selector)).toMatch(text);
  }

  /** Waits until the page has checked what it shows, and says `text` of it. */
  verdict(text: string | RegExp): Promise<void> {
    return this.shows('[aria-label=Legality][aria-busy=false]', text);
  }

  /** Waits for a notice, and dismisses it. */
  async notice(text: string | RegExp): Promise<void> {
    await this.shows('.notice', text);
    await this.page.$$eval('[aria-label=Dismiss]', (buttons) => buttons.forEach((button) => button.click()));
  }

  async click(selector: string): Promise<void> {
    await until(() => this.page.$$eval(`${selector}:enabled`, (found) => found.length)).toBeGreaterThan(0);
    await this.page.click(selector);
  }

  /** Such as `l` or `Control+s`. */
  async press(...chords: string[]): Promise<void> {
    for (const keys of chords.map((chord) => chord.split('+') as KeyInput[])) {
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
    await this.painted();
  }

  /** Replaces what the field holds, and stays in it. */
  async type(selector: string, text: string): Promise<void> {
    await this.page.$eval(selector, (field) => (field.focus(), field.select()));
    await this.page.keyboard.type(text);
    await this.painted();
  }

  async find(name: string): Promise<void> {
    await this.type('[type=search]', name);
    await this.press('Enter');
    await until(() => this.text('aside h3')).toBe(name);
  }

  /** Of the selected cell, as the panel has it. */
  position(): Promise<number[]> {
    return this.page.$$eval('[aria-label=x], [aria-label=y]', (fields) =>
      fields.map(({ value }) => Number(value)),
    );
  }

  /** Types a coordinate of the selected cell, and gives the keys back to the layout. */
  async enter(axis: 'x' | 'y', value: number | string): Promise<void> {
    await this.type(`[aria-label=${axis}]`, String(value));
    await this.press('Enter');
    await this.page.$eval(`[aria-label=${axis}]`, (field) => field.blur());
  }

  /** The violations by kind, as the panel counts them. */
  async violations(): Promise<Record<string, number>> {
    const headings = [...(await this.text('[aria-label=Violations] .kind')).matchAll(/([\d,]+) ([a-z-]+)/g)];
    return Object.fromEntries(headings.map(([, count, kind]) => [kind, Number(count.replaceAll(',', ''))]));
  }

  /** Where points of the design are on screen, learnt from the page's readout of the pointer. */
  async screen(): Promise<(point: Point) => Point> {
    const { x, y, width, height } = await this.page.$eval('.board', (board) =>
      board.getBoundingClientRect().toJSON(),
    );
    const [left, middle] = [Math.round(x + width / 2) - 150, Math.round(y + height / 2)];
    const read = async (right: number) => {
      await this.page.mouse.move(left + right, middle);
      await this.painted();
      const [, ...found] = /(\S+), (\S+)$/.exec(await this.text('.readout')) ?? [];
      return found.map((text) => Number(text.replaceAll(',', '').replace('−', '-')));
    };
    const [[x0, y0], [x1]] = [await read(0), await read(300)];
    const scale = 300 / (x1 - x0);
    return ([atX, atY]) => [Math.round(left + scale * (atX - x0)), Math.round(middle - scale * (atY - y0))];
  }

  /** Points are the design's. */
  async clickAt(point: Point): Promise<void> {
    await this.page.mouse.click(...(await this.screen())(point));
    await this.painted();
  }

  async drag(from: Point, to: Point, key?: KeyInput): Promise<void> {
    const { mouse, keyboard } = this.page;
    const at = await this.screen();
    if (key) await keyboard.down(key);
    await mouse.move(...at(from));
    await mouse.down();
    await mouse.move(...at(to), { steps: 3 });
    await mouse.up();
    if (key) await keyboard.up(key);
    await this.painted();
  }

  /** Opens the dialog, and gives the presets that it offers. */
  async offers(): Promise<string[]> {
    await this.click('[aria-label="Continue with a preset"]');
    await this.shows('dialog footer', 'A new run');
    return this.page.$$eval('dialog [type=radio]', (radios) => radios.map((radio) => radio.ariaLabel));
  }

  /** In the open dialog. Returns when the page has turned to the new run. */
  async run(preset: string): Promise<void> {
    await this.click(`dialog [aria-label=${preset}]`);
    await this.click('dialog footer button');
    await this.showsRun(`continued-${preset}`);
  }

  async showsRun(label: string): Promise<void> {
    await until(() => this.page.$$eval('[aria-label=Run] :checked', (found) => found[0]?.text)).toBe(label);
  }

  async hasEdits(): Promise<boolean> {
    return this.page.$eval('[aria-label=Undo]', (button) => !button.disabled);
  }

  private async painted(): Promise<void> {
    await this.page.evaluate('new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)))');
  }
}

export interface Desk {
  /** Starts a viewer, which the end of the test stops. */
  serve(words: readonly string[], cwd: string): Promise<Viewer>;
  /** A tab whose script may not throw. */
  open(viewer: Viewer): Promise<Tab>;
  /** Both, and waits for the first verdict. */
  view(words: readonly string[], cwd: string): Promise<{ tab: Tab; viewer: Viewer }>;
  /** Stops the tab's viewer, and shows in it another on the same port. */
  restart(tab: Tab, viewer: Viewer, words: readonly string[], cwd: string): Promise<Viewer>;
}

/** Declares tests that share one browser. */
export function inBrowser(name: BrowserName, declare: (desk: Desk) => void): void {
  let browser: Browser;
  const desk: Desk = {
    async serve(words, cwd) {
      const viewer = await startViewer(words, cwd);
      onTestFinished(async () => void (await viewer.stop()));
      return viewer;
    },
    async open({ url }) {
      const page = await browser.newPage();
      const thrown: unknown[] = [];
      page.on('pageerror', (error) => thrown.push(error));
      onTestFinished(async () => {
        await page.close();
        expect(thrown).toEqual([]);
      });
      await page.setViewport({ width: 1200, height: 700 });
      await page.goto(url, { timeout: 0 });
      return new Tab(page);
    },
    async view(words, cwd) {
      const viewer = await desk.serve(['view', ...words], cwd);
      const tab = await desk.open(viewer);
      await tab.verdict(/./);
      return { tab, viewer };
    },
    async restart(tab, viewer, words, cwd) {
      await tab.page.goto('about:blank', { timeout: 0 });
      await viewer.stop();
      const next = await desk.serve(['view', ...words, '--port', new URL(viewer.url).port], cwd);
      await tab.page.goto(next.url, { timeout: 0 });
      await tab.verdict(/./);
      return next;
    },
  };
  describe(`in ${name}`, () => {
    beforeAll(async () => void (browser = await launchBrowser(name)));
    afterAll(() => browser?.close());
    declare(desk);
  });
}
