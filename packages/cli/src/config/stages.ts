import { asUse, didYouMean } from '@cellwright/kernel';
import type { Branch, StageUse } from '@cellwright/kernel';
import type { Layer } from './layers.js';
import { errorAt } from './place.js';
import type { Place } from './place.js';
import { unrollFlow } from './unroll.js';
import type { FlowItem } from './unroll.js';

export const SECTIONS = ['setup', 'flow', 'finish'] as const;
export type Section = (typeof SECTIONS)[number];

/** Loops and best-ofs are written out, so their sizes multiply. */
const MAX_STAGES = 5000;

type Path = (string | number)[];

/** A use of a plugin, with the layer and the place that asked for it. */
export interface Entry extends StageUse {
  readonly layer: Layer;
  readonly place: Place;
  /** The use of the same plugin whose place it took, and whose options lie under its own. */
  readonly former?: Entry;
}

export interface StageEntry extends Entry {
  readonly section: Section;
}

export function entryOf(given: string | StageUse, layer: Layer, ...path: Path): Entry {
  return { ...asUse(given), layer, place: { file: layer.file, path } };
}

/** `entry` in the place of `former`. */
export function succeeding(former: Entry | undefined, entry: Entry): Entry {
  return entry.layer.keepsOptions && former?.use === entry.use ? { ...entry, former } : entry;
}

/** What an edit or `options` may call the entry: its plugin's id, then its own name. */
export function namesOf({ use, as }: StageUse): string[] {
  return as === undefined ? [use] : [use, as];
}

/** The fields that say whether and where a stage runs, and what it is called. */
export function controlsOf({ as, when, unless, if: condition, within }: StageUse): Omit<StageUse, 'use'> {
  return { as, when, unless, ...(condition !== undefined && { if: condition }), ...(within && { within }) };
}

/** The stages once `layer` has set its own sections and made its edits. */
export function stagesAfter(inherited: readonly StageEntry[], layer: Layer): StageEntry[] {
  const written = SECTIONS.flatMap((section) => layer.config[section] ?? []);
  const groups = [...inherited, ...written].flatMap((item) => (item as StageUse).within ?? []);
  const ids = { next: groups.reduce((next, { group }) => Math.max(next, group + 1), 0) };
  const unroll: Unroll = (given, ...path) => {
    const items = [given].flat();
    if (countStages(items) > MAX_STAGES) {
      const message = `These loops and tries come to more than ${MAX_STAGES} stages.`;
      throw errorAt(
        { file: layer.file, path },
        { code: 'bad-config', message, remedy: 'Lower "times" or "bestOf".' },
      );
    }
    return unrollFlow(items, ids).map((found) =>
      entryOf(found.stage, layer, ...path, ...found.path.slice(Array.isArray(given) ? 0 : 1)),
    );
  };
  const stages = SECTIONS.flatMap((section) => {
    const own = layer.config[section];
    if (!own) return inherited.filter((stage) => stage.section === section);
    return unroll(own, section).map((entry) => ({ ...entry, section }));
  });
  return edited(stages, layer, unroll);
}

type Unroll = (given: FlowItem | readonly FlowItem[], ...path: Path) => Entry[];

function countStages(items: readonly FlowItem[]): number {
  return items.reduce<number>((sum, item) => {
    if (typeof item === 'string' || 'use' in item) return sum + 1;
    const { repeat, times = 1, bestOf = times, of = repeat ?? [] } = item;
    return sum + (typeof bestOf === 'number' ? bestOf * countStages(of) : countStages(bestOf.flat()));
  }, 0);
}

/** A position in the flow. It outlives its stages, so that an insertion may name one that is gone. */
interface Slot {
  readonly names: string[];
  readonly first: StageEntry;
  stages: StageEntry[];
}

function edited(stages: readonly StageEntry[], layer: Layer, unroll: Unroll): StageEntry[] {
  const { replace = {}, remove = [], insert = [] } = layer.config;
  const slots = stages.map((stage): Slot => ({ names: namesOf(stage), first: stage, stages: [stage] }));
  const matching = (name: string, ...path: Path): Slot[] => {
    const found = slots.filter(({ names }) => names.includes(name));
    if (found.length > 0) return found;
    const known = [...new Set(slots.flatMap(({ names }) => names))];
    throw errorAt(
      { file: layer.file, path },
      {
        code: 'unknown-stage',
        message: `"${path[0]}" names "${name}", which is not a stage of the flow.`,
        remedy: `${didYouMean(name, known)}The stages: ${known.join(', ')}.`,
      },
    );
  };

  for (const [name, given] of Object.entries(replace)) {
    for (const slot of matching(name, 'replace', name)) {
      const { as, ...conditions } = controlsOf(slot.first);
      slot.stages = unroll(given, 'replace', name).map((entry, index) =>
        beside(slot.first, {
          ...conditions,
          ...succeeding(slot.first, entry),
          as: entry.as ?? (index === 0 ? as : undefined),
          within: entry.within,
        }),
      );
    }
  }
  for (const [index, name] of remove.entries()) {
    for (const slot of matching(name, 'remove', index)) slot.stages = [];
  }
  for (const slot of slots) slot.names.push(...slot.stages.flatMap(namesOf));

  // Several insertions after one stage keep the order in which they are written.
  const lastAfter = new Map<Slot, Slot>();
  for (const [index, { before, after, ...given }] of insert.entries()) {
    const found = matching(before ?? after ?? '', 'insert', index);
    for (const anchor of anchorsAmong(before === undefined ? found.toReversed() : found)) {
      const added = unroll(given, 'insert', index).map((entry): Slot => {
        const stage = beside(anchor.first, entry);
        return { names: namesOf(stage), first: stage, stages: [stage] };
      });
      const at =
        before === undefined ? slots.indexOf(lastAfter.get(anchor) ?? anchor) + 1 : slots.indexOf(anchor);
      slots.splice(at, 0, ...added);
      if (before === undefined) lastAfter.set(anchor, added[added.length - 1]);
    }
  }
  return slots.flatMap((slot) => slot.stages);
}

/** The entry in the same section, round and try as `neighbour`. */
function beside({ section, within = [] }: StageEntry, entry: Entry): StageEntry {
  const branches = [...within, ...(entry.within ?? [])];
  return { ...entry, section, within: branches.length > 0 ? branches : undefined };
}

/** Whether it is known only at run time if the branch counts. A plain loop is as good as written out. */
export function isUncertain({ kind, until, if: condition }: Branch): boolean {
  return kind === 'bestOf' || (until ?? condition) !== undefined;
}

/** The first slot; and where any round may be the last, or any try the best, the first in each of them. */
function anchorsAmong(found: readonly Slot[]): Slot[] {
  const branchesOf = ({ first }: Slot): Branch[] => first.within?.filter(isUncertain) ?? [];
  const [outermost] = branchesOf(found[0]);
  if (!outermost) return [found[0]];
  const anchors = new Map<string, Slot>();
  for (const slot of found) {
    const key = branchesOf(slot)
      .map(({ group, index }) => `${group}.${index}`)
      .join(' ');
    if (branchesOf(slot)[0]?.group === outermost.group && !anchors.has(key)) anchors.set(key, slot);
  }
  return [...anchors.values()];
}
