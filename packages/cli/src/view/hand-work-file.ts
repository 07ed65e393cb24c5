import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { CellwrightError, messageOf, z } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { masksOf, wiresOf } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { NO_NET } from '@cellwright/viewer/server';
import { jsonFile } from '../output/folder.js';
import { HAND_WORK } from './hand-work.js';
import type { HandWork, Shown } from './hand-work.js';
import { markSchema } from './mark-schema.js';

const HAND_WORK_FILE = 'by-hand.json';
const HAND_WORK_VERSION = 1;
const HEAD = z.looseObject({
  version: z.literal(HAND_WORK_VERSION, 'it was saved by another release'),
  ofMasks: z.boolean(),
});

/**
 * In the file a net goes by its name, and a loose wire has `null`. `ofMasks` says whether the design was read from
 * masks: the CIF that is saved beside any other has the same stem, and holds the drawings itself.
 */
export function handWorkFile({ nets }: Design, { locks, marks }: HandWork, ofMasks: boolean): OutputFile {
  const named = marks.map((mark) =>
    mark.kind === 'shape' ? mark : { ...mark, net: nets.names[mark.net] ?? null },
  );
  return jsonFile(HAND_WORK_FILE, { version: HAND_WORK_VERSION, ofMasks, locks, marks: named });
}

/** The snapshot, with the hand work that was saved beside `layoutFile`. */
export async function withHandWork<Given extends Shown>(snapshot: Given, layoutFile: string): Promise<Given> {
  const { dir, name } = parse(layoutFile);
  const file = join(dir, `${name}.${HAND_WORK_FILE}`);
  if (!existsSync(file)) return snapshot;
  try {
    const stored = HEAD.parse(JSON.parse(new TextDecoder().decode(await readFile(file))));
    if (stored.ofMasks !== (masksOf(snapshot.state.artifacts) !== undefined)) return snapshot;
    const work = parseHandWork(stored, snapshot);
    const artifacts = { ...snapshot.state.artifacts, ...HAND_WORK.holding(work) };
    return { ...snapshot, state: { ...snapshot.state, artifacts } };
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const cause = issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error).replace(/\s+/g, ' ');
    throw new CellwrightError({
      code: 'bad-hand-work',
      file,
      message: `These locks and drawings cannot be read (${cause}).`,
      remedy: 'Move the file away, to open the layout without them.',
    });
  }
}

function parseHandWork(stored: unknown, { design, state }: Shown): HandWork {
  const cells = new Set(design.cells.names);
  const nets = new Map<unknown, number>(design.nets.names.map((name, net) => [name, net]));
  const numbered = z
    .looseObject({
      net: z
        .string()
        .refine((name) => nets.has(name), 'there is no such net')
        .nullish(),
    })
    .transform((mark): unknown => ({ ...mark, net: nets.get(mark.net) ?? NO_NET }));
  return z
    .object({
      locks: z.array(z.string().refine((name) => cells.has(name), 'there is no such cell')),
      marks: z.array(numbered.pipe(markSchema({ design, wires: wiresOf(state.artifacts) }))),
    })
    .parse(stored);
}
