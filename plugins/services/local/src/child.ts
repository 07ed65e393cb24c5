// The entry of a process that runs jobs, one at a time. Its arguments: the parent's id, and its memory in MB.
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { JobHandler } from '@cellwright/kernel';
import type { Reply, Request } from './messages.js';

/** Milliseconds between signs of life. */
const HEARTBEAT = 250;

function reply(message: Reply): void {
  if (process.connected) process.send?.(message);
}

function threw(error: unknown): void {
  if (process.env.CELLWRIGHT_DEBUG === '1') process.stdout.write(`${inspect(error)}\n`);
  reply({ type: 'threw', message: error instanceof Error ? error.message : String(error) });
}

let handler: JobHandler | undefined;

async function serve({ handler: url, setup, task, crowded }: Request): Promise<void> {
  // With the channel let go, a job that waits for nothing empties the event loop, and so is noticed.
  process.channel?.unref();
  const handle: JobHandler = handler ?? (await (await import(url)).default(setup));
  handler = handle;
  const output = await handle(task, { crowded, enter: (stage) => reply({ type: 'stage', stage }) });
  process.channel?.ref();
  reply({ type: 'done', output, megabytes: process.memoryUsage.rss() / 2 ** 20 });
}

// What plugins print goes one way, which leaves stderr for the last words of the process itself.
process.stderr.write = process.stdout.write.bind(process.stdout);
process.on('message', (request: Request) => void serve(request).catch(threw));
process.on('uncaughtException', threw);
process.once('beforeExit', () => reply({ type: 'stuck' }));
setInterval(reply, HEARTBEAT, { type: 'alive' }).unref();
new Worker(new URL('./watchdog.js', import.meta.url), { workerData: process.argv.slice(2) }).unref();
