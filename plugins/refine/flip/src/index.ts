import { definePlugin, PASS_METRICS, passOptions } from '@cellwright/kernel';
import {
  improveInPasses,
  MIRROR_X,
  MIRROR_Y,
  NetBoxes,
  sweepDisturbedCells,
  tallCells,
  tolerance,
} from '@cellwright/model';
import type { Design, DetailModel, Placement } from '@cellwright/model';

export default definePlugin({
  id: 'flip',
  kind: 'detailed-placer',
  summary: 'Mirrors cells where symmetry allows and the wires get shorter.',
  reference: 'Greedy descent on cell orientations, as in the optimize_mirroring command of OpenROAD.',
  options: passOptions({ passes: 4, minGain: 0.0002 }),
  metrics: PASS_METRICS,
  run: (context) =>
    improveInPasses(
      {
        ...context,
        state: { ...context.state, placement: mirrorTallCells(context.design, context.state.placement) },
      },
      (model) =>
        sweepDisturbedCells(model, (cell) => {
          // The two axes add up separately in HPWL, so each can be decided alone.
          mirrorIfShorter(model, cell, MIRROR_X);
          const railsDecide = model.layout.index.upsideDown[model.layout.segment[cell]] >= 0;
          if (!railsDecide) mirrorIfShorter(model, cell, MIRROR_Y);
        }),
    ),
});

/** Cells that span several rows are no part of a row layout, but mirroring one from side to side needs no room. */
function mirrorTallCells(design: Design, placement: Placement): Placement {
  const cells = tallCells(design).filter((cell) => design.cells.symmetry[cell] & MIRROR_X);
  if (cells.length === 0) return placement;
  const boxes = new NetBoxes(design, placement);
  const noise = tolerance(design);
  for (const cell of cells) {
    boxes.propose(cell, placement.x[cell], placement.y[cell], placement.orientation[cell] ^ MIRROR_X);
    if (boxes.change() < -noise) boxes.commit();
    else boxes.discard();
  }
  return boxes.placement;
}

function mirrorIfShorter({ layout, moves }: DetailModel, cell: number, mirror: number): void {
  if (!(layout.design.cells.symmetry[cell] & mirror) || pinsOnAxis(layout.design, cell, mirror)) return;
  moves.add(cell, layout.segment[cell], layout.site[cell], layout.placement.orientation[cell] ^ mirror);
  moves.commitIfShorter();
}

/** Many benchmarks have all pins in the middle of their cells, where no mirror moves them. */
function pinsOnAxis({ cells, pins }: Design, cell: number, mirror: number): boolean {
  const offsets = mirror === MIRROR_X ? pins.dx : pins.dy;
  for (let slot = cells.pinStart[cell]; slot < cells.pinStart[cell + 1]; slot++) {
    if (offsets[cells.pins[slot]] !== 0) return false;
  }
  return true;
}
