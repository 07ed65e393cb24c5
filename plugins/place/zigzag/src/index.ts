import { definePlugin, z } from '@cellwright/kernel';
import { CELL_ORDER, freshPlacement, Lanes, lineOfCells } from '@cellwright/model';

export default definePlugin({
  id: 'zigzag',
  kind: 'global-placer',
  summary: 'Folds a line of cells into the rows, across the whole core or strip by strip.',
  reference: 'Kozawa and others, VLSI 配置手法の評価 (An Evaluation of VLSI Placement Methods), section 4.2.',
  requires: ['rows', CELL_ORDER],
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options: z.object({
    strips: z.int().min(1).max(10_000).optional().meta({
      description:
        'Vertical strips, each with a zigzag of its own; 1 is the simple zigzag. Default: the root of the row count.',
      unit: 'strips',
    }),
  }),
  async run({ design, state, options, proceed }) {
    await proceed();
    const lanes = new Lanes(design, freshPlacement(design, state.placement));
    const strips = options.strips ?? Math.round(Math.sqrt(lanes.count));
    lanes.deal(lineOfCells(design, state.artifacts), strips).forEach((pieces, lane) => {
      const turnsBack = (strip: number): boolean =>
        (strip % 2 === 0 ? lane : lanes.count - 1 - lane) % 2 === 1;
      lanes.spread(
        lane,
        pieces.flatMap((piece, strip) => (turnsBack(strip) ? piece.reverse() : piece)),
      );
    });
    return { placement: lanes.placement };
  },
});
