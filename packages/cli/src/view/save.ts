import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { CellwrightError, Session } from '@cellwright/kernel';
import type { OutputFile, Plan } from '@cellwright/kernel';
import { formatWires, MASKS, masksOf, OUTLINE_LAYER, WIRES_FILE, wiresOf } from '@cellwright/model';
import { cannotWrite } from '@cellwright/text';
import { NO_NET } from '@cellwright/viewer/server';
import type { Mark } from '@cellwright/viewer/server';
import { settingsFile } from '../config/presets.js';
import { writeFiles } from '../output/folder.js';
import type { Edited } from './edited.js';
import { handWorkFile } from './hand-work-file.js';
import type { Origin } from './source.js';

/** The layout as its readers write it. Wires and shapes, which those formats cannot hold, go into a CIF too. */
export async function editedFiles(edited: Edited, origin: Origin): Promise<OutputFile[]> {
  const { snapshot } = edited;
  const { artifacts } = snapshot.state;
  const drawing =
    wiresOf(artifacts) || masksOf(artifacts) ? { extends: settingsFile('drawing') } : { finish: [] };
  const { openProject } = await import('../project.js');
  const { plan } = await openProject({
    ...origin,
    config: { ...origin.config, setup: [], flow: [], ...drawing },
  });
  const session = new Session(plan);
  const drawn = plan.steps.length > 0 ? await session.runStep(plan.steps[0], snapshot) : snapshot;
  const { files } = await session.writeBack(drawn);
  if (files.length === 0) {
    const message = "This design's reader cannot write a layout.";
    throw new CellwrightError({
      code: 'unknown-format',
      message,
      remedy: 'Give the reader a "write" method.',
    });
  }
  // Beside routed.def, placement.def is the same layout without its wires.
  const isBare = ({ name }: OutputFile): boolean =>
    name.startsWith('placement.') && files.some((other) => other.name === `routed${extname(name)}`);
  return [...files.filter((file) => !isBare(file)), ...wiresFile(edited), ...handWork(edited, plan)];
}

/** Only where a router made the wires. A few that were drawn by hand are no routing. */
export function wiresFile({ layout, snapshot: { design, state } }: Edited): OutputFile[] {
  const wires = layout.wires && wiresOf(state.artifacts);
  return wires
    ? [{ name: WIRES_FILE, content: formatWires({ design, placement: state.placement, wires }) }]
    : [];
}

/** What the other files would not bring back when they are opened. */
function handWork({ layout, snapshot: { design }, locks, marks }: Edited, { readers }: Plan): OutputFile[] {
  const readsMasks = readers.some(({ plugin }) => plugin.provides?.includes(MASKS));
  const isUnheld = (mark: Mark): boolean =>
    mark.kind === 'shape' ? mark.shape.layer !== OUTLINE_LAYER : !layout.wires || mark.net === NO_NET;
  const work = {
    locks: locks.map((cell) => design.cells.names[cell]),
    marks: readsMasks ? [] : marks.filter(isUnheld),
  };
  return work.locks.length + work.marks.length > 0 ? [handWorkFile(design, work, readsMasks)] : [];
}

/** Gives each save names of its own, so that none replaces or removes a file. */
export class Saver {
  private lastStem?: string;

  constructor(private readonly folder: string) {}

  /** Returns the paths. They are those of the last save, if its files are these very ones. */
  async save(files: readonly OutputFile[]): Promise<string[]> {
    const { folder, lastStem } = this;
    const named = (stem: string): OutputFile[] =>
      files.map(({ name, content }) => ({ name: savedName(stem, name), content }));
    if (lastStem !== undefined && holdsJust(folder, lastStem, named(lastStem)))
      return named(lastStem).map(({ name }) => join(folder, name));
    const stem = freeStem(folder, 'edited');
    const paths = await writeFiles(folder, named(stem));
    this.lastStem = stem;
    return paths;
  }
}

function holdsJust(folder: string, stem: string, files: readonly OutputFile[]): boolean {
  const names = namesIn(folder).filter((name) => name.startsWith(`${stem}.`));
  const isThere = ({ name, content }: OutputFile): boolean =>
    names.includes(name) && readFileSync(join(folder, name)).equals(Buffer.from(content));
  return names.length === files.length && files.every(isThere);
}

/** `placement.pl` becomes `STEM.pl`, and `wires.json` becomes `STEM.wires.json`. */
function savedName(stem: string, name: string): string {
  return /^(placement|layout|routed)\.\w+$/.test(name) ? stem + extname(name) : `${stem}.${name}`;
}

/** The first of `word`, `word-2`, `word-3`... that no name in the folder has before its first dot. */
export function freeStem(folder: string, word: string): string {
  const taken = new Set(namesIn(folder).map((name) => name.split('.')[0].toLowerCase()));
  let stem = word;
  for (let count = 2; taken.has(stem); count++) stem = `${word}-${count}`;
  return stem;
}

function namesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch (cause) {
    throw cannotWrite(folder, cause);
  }
}
