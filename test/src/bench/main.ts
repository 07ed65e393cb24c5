import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { didYouMean, ExitCode, formatProblem, isCellwrightError } from '@cellwright/kernel';
import { compareOn } from './comparison.js';
import { findDesigns, isRunFolder } from './designs.js';
import { markdown } from './markdown.js';
import { badUsage, parseSettings, USAGE } from './settings.js';
import type { Settings } from './settings.js';
import type { Suite } from './suite.js';
import * as registered from './suites/index.js';

const SUITES: readonly Suite[] = Object.values(registered);

function chooseSuites({ paths, suites }: Settings): Suite[] {
  const chosen = suites.map((name) => {
    const suite = SUITES.find((candidate) => candidate.name === name);
    if (suite) return suite;
    const names = SUITES.map((candidate) => candidate.name);
    throw badUsage(`There is no suite "${name}". ${didYouMean(name, names)}`.trim());
  });
  if (paths.length === 0) return chosen.length > 0 ? chosen : [registered.standardCells];
  if (chosen.includes(registered.viewer) && paths.every(isRunFolder)) return chosen;
  const designs = findDesigns(paths);
  return [
    { name: 'designs', summary: 'The designs given', run: (bench) => compareOn(bench, designs) },
    ...chosen,
  ];
}

async function main(settings: Settings): Promise<number> {
  if (settings.help) {
    const list = SUITES.map(({ name, summary }) => `  ${name.padEnd(16)}${summary}`);
    console.log([USAGE, '', `Suites (default: ${registered.standardCells.name}):`, ...list].join('\n'));
    return ExitCode.Done;
  }
  const suites = chooseSuites(settings);
  const scratch = await mkdtemp(join(tmpdir(), 'cellwright-bench-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  process.on('SIGINT', () => process.exit(ExitCode.Interrupted));

  const results = [];
  for (const { name, summary, run } of suites) {
    const log = (message: string): void => console.error(`${name}: ${message}`);
    const result = await run({ ...settings, scratch: await mkdtemp(join(scratch, 'suite-')), log });
    if (!settings.json) console.log(`\n## ${summary}\n\n${markdown(result)}`);
    results.push({ name, ok: result.ok, rows: result.rows, notes: result.notes });
  }
  const machine = `${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores, Node ${process.version}`;
  const record = { version: 1, machine, suites: results };
  console.log(settings.json ? JSON.stringify(record, undefined, 2) : `\nMachine: ${machine}.`);
  return results.every(({ ok }) => ok) ? ExitCode.Done : ExitCode.NoLegalResult;
}

try {
  process.exitCode = await main(parseSettings(process.argv.slice(2)));
} catch (error) {
  if (!isCellwrightError(error)) throw error;
  console.error(formatProblem(error));
  process.exitCode = error.exitCode;
}
