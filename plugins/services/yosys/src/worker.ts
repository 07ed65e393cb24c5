import { parentPort, workerData } from 'node:worker_threads';
import { Exit, runYosys } from '@yowasp/yosys';
import type { Tree } from '@yowasp/yosys';
import type { YosysCall, YosysResult } from './run.js';

const { words, files, wanted }: YosysCall = workerData;
const printed: Uint8Array[] = [];
const print = (bytes: Uint8Array | null): void => void (bytes && printed.push(bytes.slice()));

let written: Tree | undefined;
try {
  written = await runYosys(words, files, { stdout: print, stderr: print });
} catch (error) {
  if (!(error instanceof Exit)) throw error;
}
const outputs = wanted.map((name) => [name, Buffer.from((written?.[name] ?? '') as string).toString('utf8')]);
parentPort?.postMessage({
  ok: written !== undefined,
  log: Buffer.concat(printed).toString('utf8'),
  outputs: Object.fromEntries(outputs),
} satisfies YosysResult);
