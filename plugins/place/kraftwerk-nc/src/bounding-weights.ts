import type { SpringWeights } from '@cellwright/analytic';
import { netHpwl, pinX, pinY } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import type { Limits } from './limits.js';

/** What is left of a pin's additional weight after an iteration, so that it follows the net's box and its need. */
const KEPT = 0.97;

/** The pins on the edges of the net's box. A pin on a corner comes once. */
export function boundingPins(design: Design, placement: Placement, net: number): Set<number> {
  const pins = new Set<number>();
  for (const position of [pinX, pinY]) {
    let [low, high, lowest, highest] = [Infinity, -Infinity, -1, -1];
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      const at = position(design, placement, pin);
      if (at < low) [low, lowest] = [at, pin];
      if (at > high) [high, highest] = [at, pin];
    }
    if (low < high) pins.add(lowest).add(highest);
  }
  return pins;
}

/** Additional weight on the cells that make a net too long. */
export class BoundingWeights {
  private readonly extra: Float64Array;

  /** `most` is the weight that a net of mean leverage tends to while it stays at twice its limit. */
  constructor(
    private readonly design: Design,
    private readonly most: number,
  ) {
    this.extra = new Float64Array(design.pins.count);
  }

  distribute(placement: Placement, { limit, leverage }: Limits, weights: SpringWeights): void {
    const { design, extra } = this;
    for (let net = 0; net < limit.length; net++) {
      if (limit[net] === Infinity) continue;
      const excess = Math.min(1, netHpwl(design, placement, net) / limit[net] - 1);
      if (excess > 0) {
        const step = (1 - KEPT) * this.most * excess * leverage[net];
        for (const pin of boundingPins(design, placement, net)) extra[pin] += step;
      }
      for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
        // A spring is multiplied by the factors of both its ends.
        weights.pin[pin] = Math.sqrt(1 + extra[pin]);
        extra[pin] *= KEPT;
      }
    }
  }
}
