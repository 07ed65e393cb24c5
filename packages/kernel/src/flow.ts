import type { Fact, Feature } from '@cellwright/design';
import type { ServiceKind } from './services.js';

export type OptionValues = Readonly<Record<string, unknown>>;

export interface PluginUse {
  /** A plugin's id. */
  readonly use: string;
  readonly options?: OptionValues;
}

/** One round of a loop, or one alternative of a best-of. */
export interface Branch {
  readonly kind: 'repeat' | 'bestOf';
  /** The same for all branches of one loop or best-of. */
  readonly group: number;
  /** From 0. */
  readonly index: number;
  /** The condition that ends a loop, the metric that picks the best, and the condition for the whole group. */
  readonly until?: string;
  readonly by?: string;
  readonly if?: string;
}

export interface StageUse extends PluginUse {
  /** A name for this stage, where the id would not tell it from another. */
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

/** A flow as the kernel takes it: presets and settings are merged in, and loops and tries are written out. */
export interface FlowSpec {
  /** A bare string is short for `{ use: id }`. */
  readonly flow: readonly (string | StageUse)[];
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
