import type { Block } from '@cellwright/graph';
import type { Random, Timer } from '@cellwright/kernel';
import { rectArea } from '@cellwright/model';
import type { CellCentres, Placement } from '@cellwright/model';

/** The share of a net's additional weight that outlives a level. A net that was mended would else be cut next. */
const KEPT = 0.7;

/** Net weights that make clustering and exchange prefer the nets of negative slack. */
export class SlackWeights {
  readonly weights: Float64Array;
  private readonly extra: Float64Array;

  constructor(
    private readonly centres: CellCentres,
    private readonly timer: Timer,
    private readonly strength: number,
    private readonly random: Random,
  ) {
    this.weights = centres.design.nets.weight.slice();
    this.extra = new Float64Array(this.weights.length);
  }

  /** A net gains weight by how near its slack is to the worst, and by how much delay its wire costs. */
  renew(blocks: readonly Block[]): void {
    const { timer, extra, weights } = this;
    if (this.strength === 0) return;
    timer.update(this.predict(blocks));
    const { wns } = timer.summary();
    const [slacks, sensitivities] = [timer.netSlacks(), timer.netSensitivities()];
    const failing = sensitivities.filter((_, net) => slacks[net] < 0);
    const typical = failing.reduce((sum, delay) => sum + delay, 0) / failing.length;
    slacks.forEach((slack, net) => {
      const need = slack < 0 && typical > 0 ? (slack / wns) * (sensitivities[net] / typical) : 0;
      extra[net] = KEPT * extra[net] + (1 - KEPT) * this.strength * need;
      weights[net] = this.centres.design.nets.weight[net] * (1 + extra[net]);
    });
  }

  /**
   * The cells of a block lie on one point, where their nets would have no length. Scattering them predicts a length
   * that grows with the fanout and, as the root of its side, with the block.
   */
  predict(blocks: readonly Block[]): Placement {
    const { centres, random } = this;
    const placement = centres.toPlacement();
    for (const { cells, rect } of blocks) {
      const reach = Math.sqrt(rectArea(rect) / Math.sqrt(cells.length)) / 2;
      for (const cell of cells) {
        placement.x[cell] += random.between(-reach, reach);
        placement.y[cell] += random.between(-reach, reach);
      }
    }
    return placement;
  }
}
