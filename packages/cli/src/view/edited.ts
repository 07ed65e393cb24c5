import { CellwrightError, z } from '@cellwright/kernel';
import type { Snapshot } from '@cellwright/kernel';
import { Fixity, MASKS, WIRES } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { applyEdits, marksOf, NO_NET, stackOf } from '@cellwright/viewer/server';
import type { Edits, Layout } from '@cellwright/viewer/server';
import { layoutOf } from './source.js';
import type { Source } from './source.js';

export interface Edited {
  readonly snapshot: Snapshot;
  readonly locks: readonly number[];
  /** Whether a router made its wires. A few that were drawn by hand are no routing. */
  readonly routed: boolean;
}

/** The last stage of a source, with the browser's edits. */
export function editedSnapshot(source: Source, sent: unknown): Edited {
  const { stages, progress } = source.summary();
  if (progress || stages.length === 0) throw badEdits('This run has no final layout.');
  const layout = layoutOf(source, stages.length - 1);
  const { design, placement, wires, masks, locks } = applyEdits(layout, parseEdits(layout, sent));
  const artifacts = {
    ...source.snapshot(stages.length - 1).state.artifacts,
    ...(wires && { [WIRES]: wires }),
    ...(masks && { [MASKS]: masks }),
  };
  return {
    snapshot: { design, state: { placement, artifacts }, history: [], figures: [], files: [] },
    locks,
    routed: layout.wires !== undefined,
  };
}

function parseEdits(layout: Layout, sent: unknown): Edits {
  const { cells, nets } = layout.design;
  const { layers, cuts } = stackOf(layout);
  const below = (count: number, least = 0): z.ZodInt => z.int().min(least).lt(count);
  const cell = below(cells.count).refine((index) => cells.fixed[index] !== Fixity.Fixed, 'the cell is fixed');
  const net = below(nets.count, NO_NET);
  const point = { x: z.number(), y: z.number() };
  const box = { x0: z.number(), y0: z.number(), x1: z.number(), y1: z.number() };
  const drawn = (least: number): { layer: z.ZodString; points: z.ZodType<Point[]> } => ({
    layer: z.string(),
    points: z.array(z.object(point)).min(least),
  });
  const shape = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('box'), ...drawn(2) }),
    z.object({ kind: z.literal('polygon'), ...drawn(1) }),
    z.object({
      kind: z.literal('path'),
      ...drawn(1),
      width: z.number().min(0),
      ends: z.enum(['flush', 'round', 'square']),
    }),
    z.object({ kind: z.literal('label'), ...drawn(1), text: z.string() }),
  ]);
  const mark = z.discriminatedUnion('kind', [
    z
      .object({ kind: z.literal('wire'), net, layer: below(layers.length), ...box })
      .refine(({ x0, y0, x1, y1 }) => x0 === x1 || y0 === y1, 'a wire must follow an axis'),
    z.object({ kind: z.literal('via'), net, layer: below(cuts.length), ...point }),
    z.object({ kind: z.literal('shape'), shape }),
  ]);
  const parsed = z
    .object({
      cells: z.array(z.object({ cell, ...point, orientation: below(8) })),
      locks: z.array(cell),
      removed: z.array(below(marksOf(layout).length)),
      added: z.array(mark),
    })
    .safeParse(sent);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw badEdits(`The edits do not fit this layout (${path.join('.')}: ${message}).`);
}

function badEdits(message: string): CellwrightError {
  return new CellwrightError({ code: 'bad-edits', message, remedy: 'Reload the page, and try again.' });
}
