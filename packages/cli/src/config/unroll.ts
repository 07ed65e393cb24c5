import { asUse } from '@cellwright/kernel';
import type { StageUse } from '@cellwright/kernel';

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
