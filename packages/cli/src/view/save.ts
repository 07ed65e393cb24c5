import { existsSync, readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { CellwrightError, Session } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { formatWires, masksOf, WIRES_FILE, wiresOf } from '@cellwright/model';
import { settingsFile } from '../config/presets.js';
import type { Edited } from './edited.js';
import type { Origin } from './source.js';

/** The layout as its readers write it. Wires and shapes, which those formats cannot hold, go into a CIF. */
export async function editedFiles({ snapshot, routed }: Edited, origin: Origin): Promise<OutputFile[]> {
  const { design, state } = snapshot;
  const wires = wiresOf(state.artifacts);
  const drawing = wires || masksOf(state.artifacts) ? { extends: settingsFile('drawing') } : { finish: [] };
  const { openProject } = await import('../project.js');
  const { plan } = await openProject({
    ...origin,
    config: { ...origin.config, setup: [], flow: [], ...drawing },
  });
  const session = new Session(plan);
  const drawn = plan.steps.length > 0 ? await session.runStep(plan.steps[0], snapshot) : snapshot;
  const files = [...(await session.writeBack(drawn)).files];
  if (wires && routed)
    files.push({ name: WIRES_FILE, content: formatWires({ design, placement: state.placement, wires }) });
  if (files.length > 0) return files;
  const message = "This design's reader cannot write a layout.";
  throw new CellwrightError({ code: 'unknown-format', message, remedy: 'Give the reader a "write" method.' });
}

/** `placement.pl` becomes `STEM.pl`, and `wires.json` becomes `STEM.wires.json`. */
export function savedName(stem: string, name: string): string {
  return /^(placement|layout)\.\w+$/.test(name) ? stem + extname(name) : `${stem}.${name}`;
}

/** The first of `word`, `word-2`, `word-3`... that no name in the folder has before its first dot. */
export function freeStem(folder: string, word: string): string {
  const taken = new Set(
    (existsSync(folder) ? readdirSync(folder) : []).map((name) => name.split('.')[0].toLowerCase()),
  );
  let stem = word;
  for (let count = 2; taken.has(stem); count++) stem = `${word}-${count}`;
  return stem;
}
