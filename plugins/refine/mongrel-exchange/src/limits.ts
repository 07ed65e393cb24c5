import { copyPlacement, netHpwl } from '@cellwright/model';
import type { DetailModel, NetLimits, Placement } from '@cellwright/model';

/** Judges the step that `moves` holds: it may not take a net past its limit, nor lengthen one that is past it. */
export class LimitKeeper {
  private readonly trial: Placement;

  constructor(
    private readonly model: DetailModel,
    private readonly limits: NetLimits,
  ) {
    this.trial = copyPlacement(model.layout.placement);
  }

  allowsStep(): boolean {
    const { layout, moves } = this.model;
    const { design, placement } = layout;
    const { pinStart, pins } = design.cells;
    const nets = new Set<number>();
    for (const cell of moves.cell.subarray(0, moves.count)) {
      for (const pin of pins.subarray(pinStart[cell], pinStart[cell + 1]))
        if (this.limits[design.pins.net[pin]] < Infinity) nets.add(design.pins.net[pin]);
    }
    for (const net of nets) {
      const length = this.lengthAfterStep(net);
      if (length > this.limits[net] && length > netHpwl(design, placement, net)) return false;
    }
    return true;
  }

  private lengthAfterStep(net: number): number {
    const { trial } = this;
    const { layout, moves } = this.model;
    const { design, placement } = layout;
    for (const cell of design.pins.cell.subarray(design.nets.pinStart[net], design.nets.pinStart[net + 1])) {
      const at = moves.has(cell) ? moves.cell.indexOf(cell) : -1;
      trial.x[cell] = at < 0 ? placement.x[cell] : layout.xAt(moves.segment[at], cell, moves.site[at]);
      trial.y[cell] = at < 0 ? placement.y[cell] : layout.index.y[moves.segment[at]];
      trial.orientation[cell] = at < 0 ? placement.orientation[cell] : moves.orientation[at];
    }
    return netHpwl(design, trial, net);
  }
}
