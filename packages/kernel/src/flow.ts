import type { Fact, Feature } from '@cellwright/design';
import type { ServiceKind } from './services.js';

export type OptionValues = Readonly<Record<string, unknown>>;

export interface PluginUse {
  /** A plugin's id. */
  readonly use: string;
  readonly options?: OptionValues;
}

/** One round of a loop, or one alternative of a best-of. */
export interface Branch extends Pick<FlowGroup, 'until' | 'by' | 'if'> {
  readonly kind: 'repeat' | 'bestOf';
  /** The same for all branches of one loop or best-of. */
  readonly group: number;
  /** From 0. */
  readonly index: number;
}

export interface StageUse extends PluginUse {
  /** A name for this stage, where the id would not tell it from another. In a group, `{n}` is the round or the try. */
  readonly as?: string;
  /** Run only if the input has this feature or fact. */
  readonly when?: Feature | Fact;
  /** Skip if the input has this feature or fact. */
  readonly unless?: Feature | Fact;
  /** Run only if this holds when its turn comes, such as `hpwl > 1000`. */
  readonly if?: string;
  /** Where an unrolled stage lies in the tree, from the outside in. */
  readonly within?: readonly Branch[];
}

/** `{ repeat, times }`, `{ bestOf: 3, of }`, or `{ bestOf: alternatives }`. */
export interface FlowGroup {
  readonly repeat?: readonly FlowItem[];
  readonly times?: number;
  /** Ends the loop after a round. */
  readonly until?: string;
  readonly bestOf?: number | readonly (FlowItem | readonly FlowItem[])[];
  readonly of?: readonly FlowItem[];
  /** The metric that picks the best. Default `hpwl`. */
  readonly by?: string;
  readonly if?: string;
}

/** A bare string is short for `{ use: id }`. */
export type FlowItem = string | StageUse | FlowGroup;

/** A flow as the kernel takes it: presets, `extends` and command-line settings are already merged in. */
export interface FlowSpec<Item extends FlowItem = string | StageUse> {
  readonly flow: readonly Item[];
  readonly services?:
    Readonly<Partial<Record<ServiceKind, string | PluginUse>>> | Readonly<Record<string, string | PluginUse>>;
  /** Reader ids by file extension, in the order in which they read. Readers added to the registry need no entry. */
  readonly readers?: Readonly<Record<string, string>>;
  /** Options by plugin id, for every use of that plugin. Those given at a use come first. */
  readonly options?: Readonly<Record<string, OptionValues>>;
}

export function asUse<Use extends PluginUse>(entry: string | Use): Use {
  return typeof entry === 'string' ? ({ use: entry } as Use) : entry;
}

type UnrolledStage = { stage: StageUse; path: (string | number)[] };

/**
 * Writes out every round and every try, so that each stage has a name, a seed and a checkpoint of its own.
 * Groups are numbered from `ids.next`. `path` leads from `items` to where the stage was written.
 */
export function unrollFlow(items: readonly FlowItem[], ids = { next: 0 }): UnrolledStage[] {
  return items.flatMap((item, position): UnrolledStage[] => {
    if (typeof item === 'string' || 'use' in item) return [{ stage: asUse(item), path: [position] }];
    const { repeat = [], times = 1, bestOf, of = [], until, by, if: condition } = item;
    const branch = {
      kind: bestOf ? 'bestOf' : 'repeat',
      group: ids.next++,
      until,
      by,
      if: condition,
    } as const;
    const listed = typeof bestOf === 'object' ? bestOf : undefined;
    const bodies = listed ?? Array.from({ length: Number(bestOf ?? times) }, () => (bestOf ? of : repeat));
    return bodies.flatMap((body, index) =>
      unrollFlow([body].flat(), ids).map(({ stage, path }) => {
        const as = stage.as?.replace('{n}', String(index + 1));
        const key = listed ? ['bestOf', index] : [bestOf ? 'of' : 'repeat'];
        return {
          stage: { ...stage, as, within: [{ ...branch, index }, ...(stage.within ?? [])] },
          path: [position, ...key, ...path.slice(Array.isArray(body) ? 0 : 1)],
        };
      }),
    );
  });
}

export type FlowNode<Leaf> = { readonly leaf: Leaf } | (Branch & { readonly branches: FlowNode<Leaf>[][] });

/** The tree of unrolled stages. A branch that has lost all its stages is gone from it. */
export function treeOf<Leaf extends Pick<StageUse, 'within'>>(
  leaves: readonly Leaf[],
  depth = 0,
): FlowNode<Leaf>[] {
  return runsOf(leaves, (leaf) => leaf.within?.[depth]?.group).map((members) => {
    const branch = members[0].within?.[depth];
    if (!branch) return { leaf: members[0] };
    const bodies = runsOf(members, (leaf) => leaf.within?.[depth].index);
    return { ...branch, branches: bodies.map((body) => treeOf(body, depth + 1)) };
  });
}

/** Neighbours with the same key. One without a key stands alone. */
function runsOf<Item>(items: readonly Item[], keyOf: (item: Item) => number | undefined): Item[][] {
  const runs: Item[][] = [];
  for (const [index, item] of items.entries()) {
    const key = keyOf(item);
    if (index > 0 && key !== undefined && key === keyOf(items[index - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  }
  return runs;
}
