import type { Timer } from '@cellwright/kernel';
import { netHpwl } from '@cellwright/model';
import type { Design, NetLimits, Placement } from '@cellwright/model';

/** A limit asks for no less than this share of the net's present length. */
const TIGHTEST = 0.5;
/** About how many nets share the slack of a path. */
const NETS_ON_A_PATH = 20;

/** The half perimeters that critical nets should keep to, renewed from the timer. */
export class Limits {
  readonly limit: NetLimits;
  /** By net: how much delay a unit of its wire costs, over the mean of the nets that have a limit. */
  readonly leverage: Float64Array;
  private readonly idealSlacks: Float64Array;
  /** The slack that limits aim at. */
  private readonly goal: number;

  /** `margin` is a share of the longest path's delay without wires. */
  constructor(
    private readonly design: Design,
    private readonly timer: Timer,
    margin: number,
  ) {
    this.limit = new Float64Array(design.nets.count).fill(Infinity);
    this.leverage = new Float64Array(design.nets.count);
    timer.update();
    this.idealSlacks = timer.netSlacks().slice();
    this.goal = margin * timer.endpoints().reduce((latest, { arrival }) => Math.max(latest, arrival), 0);
  }

  /**
   * Wires cost a path what its slack has fallen from the ideal. If all its nets shrink by one factor, that cost fits
   * what the path can afford. A net whose slack was once below `critical` keeps a limit, which loosens as its slack grows.
   */
  renew(placement: Placement, critical = this.goal): void {
    const { design, timer, limit, goal } = this;
    timer.update(placement);
    const sensitivities = timer.netSensitivities();
    let [sum, count] = [0, 0];
    timer.netSlacks().forEach((slack, net) => {
      if (slack >= critical && limit[net] === Infinity) return;
      const [affordable, spent] = [this.idealSlacks[net] - goal, this.idealSlacks[net] - slack];
      const factor = spent > 0 ? Math.max(TIGHTEST, affordable / spent) : 1;
      const length = netHpwl(design, placement, net);
      // Slack to spare is shared by the nets of a path, and a short net may use its share as well as a long one.
      const spare =
        slack > goal && sensitivities[net] > 0 ? (slack - goal) / sensitivities[net] / NETS_ON_A_PATH : 0;
      limit[net] = spare > 0 ? Math.max(factor * length, length + spare) : factor * length;
      sum += sensitivities[net];
      count++;
    });
    sensitivities.forEach((delay, net) => (this.leverage[net] = sum > 0 ? (delay * count) / sum : 0));
  }
}
