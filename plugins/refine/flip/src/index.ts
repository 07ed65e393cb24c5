import { definePlugin, PASS_METRICS, passOptions } from '@cellwright/kernel';
import { improveInPasses, MIRROR_X, MIRROR_Y, sweepDisturbedCells } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';

export default definePlugin({
  id: 'flip',
  kind: 'detailed-placer',
  summary: 'Mirrors cells where symmetry allows and the wires get shorter.',
  reference: 'Greedy descent on cell orientations, as in the optimize_mirroring command of OpenROAD.',
  options: passOptions({ passes: 4, minGain: 0.0002 }),
  metrics: PASS_METRICS,
  run: (context) =>
    improveInPasses(context, (model) =>
      sweepDisturbedCells(model, (cell) => {
        // The two axes add up separately in HPWL, so each can be decided alone.
        mirrorIfShorter(model, cell, MIRROR_X);
        const railsDecide = model.layout.index.upsideDown[model.layout.segment[cell]] >= 0;
        if (!railsDecide) mirrorIfShorter(model, cell, MIRROR_Y);
      }),
    ),
});

function mirrorIfShorter({ layout, moves }: DetailModel, cell: number, mirror: number): void {
  if (!(layout.design.cells.symmetry[cell] & mirror)) return;
  moves.add(cell, layout.segment[cell], layout.site[cell], layout.placement.orientation[cell] ^ mirror);
  moves.commitIfShorter();
}
