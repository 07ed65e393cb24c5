// The entry of the thread in which a comparison reads its designs.
import { parentPort } from 'node:worker_threads';
import { NotPlainError, saveInput, Store } from '@cellwright/experiment/runs';
import { planFlow, Registry, Session } from '@cellwright/kernel';
import type { Input, RunEvent } from '@cellwright/kernel';
import { failureOf } from '../failure.js';
import { readPlaced } from '../given-placement.js';
import { builtInCatalog } from '../plugins/catalog.js';
import { loadListed } from '../plugins/listed.js';
import { notPortable } from './reading.js';
import type { ReadingJob, ReadingMessage, StoredInput } from './reading.js';

function post(message: ReadingMessage): void {
  parentPort?.postMessage(message);
}

function onEvent(event: RunEvent): void {
  post({ event: event.type === 'progress' ? { ...event, snapshot: undefined } : event });
}

async function read({ spec, inputs, placement, listed, store }: ReadingJob): Promise<StoredInput> {
  const registry = new Registry(builtInCatalog([]));
  const loaded = await Promise.all(listed.map(loadListed));
  for (const plugin of new Set(loaded.flat())) registry.add(plugin);
  const session = new Session(await planFlow(spec, registry, inputs), { onEvent });
  const input: Input & { edit?: string } = await (placement
    ? readPlaced(session, placement)
    : session.read());
  return { key: saveInput(new Store(store), input), sources: input.sources, edit: input.edit };
}

parentPort?.on('message', (job: ReadingJob) => {
  read(job).then(
    (stored) => post({ stored }),
    async (error: unknown) =>
      post({
        failure: error instanceof NotPlainError ? { problem: notPortable(error) } : await failureOf(error),
      }),
  );
});
