import { decode } from '@cellwright/model/plain';
import type { Patch } from '@cellwright/model/plain';
import type { Edits } from '../../src/layout/edits.js';
import type { Catalog, Frame, Offer } from '../../src/layout/protocol.js';

type Query = Readonly<Record<string, string | number | undefined>>;

async function call<Answer>(name: string, query: Query, body?: object): Promise<Answer> {
  const given = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(value)]],
  );
  const response = await fetch(`api/${name}?${new URLSearchParams(given)}`, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${location.hash.slice(1)}` },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new Error('The viewer has stopped. Start it again, and open the address that it prints.');
  });
  if (!response.ok) throw new Error(await response.text());
  return decode(new Uint8Array(await response.arrayBuffer())) as Answer;
}

export const api = {
  /** Waits for one that is newer than the revision `after`. */
  catalog: (after?: number) => call<Catalog>('catalog', { after }),
  /** What makes the layout of `stage` from that of `known`. */
  layout: (run: number, stage: number, known?: number) =>
    call<Patch | undefined>('layout', { run, stage, known }),
  frame: (run: number) => call<Frame | undefined>('frame', { run }),
  save: (run: number, edits: Edits) => call<string[]>('save', { run }, edits),
  offers: (run: number, edits: Edits) => call<Offer[]>('offers', { run }, edits),
  continueWith: (run: number, edits: Edits, preset: string) =>
    call<number>('continue', { run, preset }, edits),
  stop: (run: number) => call<undefined>('stop', { run }, {}),
};
