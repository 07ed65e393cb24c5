import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { Browser } from 'playwright-core';
import type { Browser as PuppeteerBrowser } from 'puppeteer-core';
import { CLI } from './paths.js';

const BROWSERS = {
  Chromium: { variable: 'CHROMIUM', programs: ['chromium', 'chromium-browser', 'google-chrome'] },
  Firefox: { variable: 'FIREFOX', programs: ['firefox-esr', 'firefox'] },
};
export type BrowserName = keyof typeof BROWSERS;

/** No GPU, and none of the browser's own calls to the network. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The system's own: the one in $CHROMIUM or $FIREFOX, or the first on PATH. */
function programOf(name: BrowserName): string {
  const { variable, programs } = BROWSERS[name];
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = programs
    .flatMap((program) => folders.map((folder) => join(folder, program)))
    .find(existsSync);
  const path = process.env[variable] ?? onPath;
  if (path !== undefined) return path;
  const remedy = `Install it, or put its path in the variable ${variable}.`;
  throw new CellwrightError({ code: 'missing-browser', message: `${name} is not on PATH.`, remedy });
}

/** Headless. */
export async function launchChromium(): Promise<Browser> {
  return (await import('playwright-core')).chromium.launch({
    executablePath: programOf('Chromium'),
    args: FLAGS,
  });
}

/** Either browser, headless, through Puppeteer: Playwright drives no Firefox but its own build. */
export async function launchBrowser(name: BrowserName): Promise<PuppeteerBrowser> {
  const { launch } = await import('puppeteer-core');
  const own = name === 'Firefox' ? { browser: 'firefox' as const } : { args: [...FLAGS, '--no-sandbox'] };
  return launch({ ...own, executablePath: programOf(name), timeout: 0, protocolTimeout: 0 });
}

export interface Viewer {
  readonly url: string;
  /** Presses Ctrl-C, and gives the exit status. */
  stop(): Promise<number | null>;
}

/** Runs `view` or `run --watch` on any free port or its `--port`, until it has printed its address. */
export async function startViewer(words: readonly string[], cwd?: string, cli = CLI): Promise<Viewer> {
  const child = spawn(
    process.execPath,
    [cli, ...words, ...(words.includes('--port') ? [] : ['--port', '0'])],
    { cwd },
  );
  const closed = once(child, 'close');
  let printed = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        const found = /(http:\S+)\s/.exec((printed += text));
        if (found) resolve(found[1]);
      });
    }
    void closed.then(() => reject(new Error(`The viewer ended early: ${printed}`)));
  });
  return { url, stop: async () => (child.kill('SIGINT'), (await closed)[0]) };
}
