import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { difference } from '@cellwright/model/plain';
import { Refusal } from './guard.js';
import type { Host } from './host.js';

const MAX_BODY_BYTES = 2 ** 28;
/** How long a request for a newer catalog is held. */
const POLL_MILLISECONDS = 20_000;

/** Answers one call under /api with plain data. No call names a file. */
export async function answer(host: Host, request: IncomingMessage, url: URL): Promise<unknown> {
  const query = url.searchParams;
  const indexIn = (list: readonly unknown[], name: string): number => {
    const text = query.get(name) ?? '';
    if (/^\d+$/.test(text) && Number(text) < list.length) return Number(text);
    throw new Refusal(404, `There is no such ${name}.`);
  };
  const { revision, runs, presets } = host.catalog();
  const run = (): number => indexIn(runs, 'run');

  switch (`${request.method} ${url.pathname}`) {
    case 'GET /api/catalog':
      if (query.get('after') === String(revision))
        await Promise.race([host.changed(), sleep(POLL_MILLISECONDS, undefined, { ref: false })]);
      return host.catalog();
    case 'GET /api/layout': {
      // The browser says which stage it has, and gets only what differs.
      const at = (name: string): unknown => host.layout(run(), indexIn(runs[run()].stages, name));
      return difference(query.has('known') ? at('known') : undefined, at('stage'));
    }
    case 'GET /api/frame':
      return host.frame(run());
    case 'POST /api/save':
      return host.save(run(), await bodyOf(request));
    case 'POST /api/offers':
      return (
        host.offers?.(run(), await bodyOf(request)) ?? presets.map((preset) => ({ ...preset, losses: [] }))
      );
    case 'POST /api/continue': {
      const preset = presets.find(({ name }) => name === query.get('preset'));
      if (!preset) throw new Refusal(404, 'There is no such preset.');
      return host.continueWith(run(), await bodyOf(request), preset.name);
    }
    case 'POST /api/stop':
      return host.stop(run());
    default:
      throw new Refusal(404, 'There is no such call.');
  }
}

async function bodyOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_BODY_BYTES) throw new Refusal(413, 'The edits are too large.');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The edits are not JSON.');
  }
}
