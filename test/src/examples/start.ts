import { spawnSync } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatProblem, isCellwrightError } from '@cellwright/kernel';
import { cannotWrite, writeAtomically } from '@cellwright/text';
import { CLI, ROOT } from '../paths.js';
import { multiplier } from './multiplier.js';
import { netlistFiles } from './netlist.js';
import { demoProcess } from './process/index.js';

const BITS = 16;
/** In nanoseconds. */
const CLOCK_PERIOD = 5;

/** Writes the example and its process, and takes it to GDSII with the command that users run. */
async function start(): Promise<number> {
  const { design } = multiplier(BITS);
  const out = join(ROOT, 'out', design.name);
  const folder = join(out, 'design');
  await mkdir(folder, { recursive: true }).catch((cause) => Promise.reject(cannotWrite(folder, cause)));
  const netlist = netlistFiles(design, CLOCK_PERIOD);
  const files = Object.entries({ ...netlist, ...demoProcess() });
  await Promise.all(files.map(([name, content]) => writeAtomically(join(folder, name), content)));

  const pathOf = (name: string): string => relative(ROOT, join(folder, name));
  const inputs = Object.keys(netlist).map(pathOf);
  const words = [
    'run',
    ...inputs,
    '-c',
    'tapeout',
    '--pdk',
    pathOf('demo.yaml'),
    '--out',
    relative(ROOT, out),
  ];
  console.log(`\nMaking a pipelined ${BITS} x ${BITS} multiplier into a chip, on a made-up process:`);
  console.log(`\n  npx cellwright ${words.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, [CLI, ...words], { cwd: ROOT, stdio: 'inherit' });
  if (status === 0)
    console.log(`\nOpen the picture in a browser: ${pathToFileURL(join(out, 'report.html'))}`);
  return status ?? 1;
}

process.exitCode = await start().catch((error: unknown) => {
  if (!isCellwrightError(error)) throw error;
  console.error(formatProblem(error));
  return error.exitCode;
});
