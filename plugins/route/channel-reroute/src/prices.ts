import type { ChannelUsage, Prices, Route } from '@cellwright/channels';

/** Beyond this exponent a column is as dear as one can be. */
const MAX_EXPONENT = 600;
/** What a track of a channel is worth, in wires as long as the channel. */
const TRACK_WORTH = 3;
/** What a feedthrough costs, as a share of the height of its row. */
const FEED = 0.5;

/**
 * The height of a channel is the greatest of its densities d, which log(Σ exp(β·d)) / β approaches as the
 * sharpness β grows. A column's price is what one more net adds to that, plus one for the wire. The channels of
 * a gate array all have the height of the fullest, so there the sum runs over the whole chip.
 */
export class PeakPrices implements Prices {
  readonly feed: number;
  readonly side: number;
  /** exp(β·d) by density, and its sum over each channel. */
  private weight = new Float64Array(0);
  private readonly sums: Float64Array;
  private readonly scale: Float64Array;
  private sharpness = 1;

  constructor(private readonly usage: ChannelUsage) {
    const { rows, style, channels } = usage.fabric;
    this.feed = (FEED * rows[0].height) / style.columnPitch;
    this.side = usage.fabric.width / 2;
    [this.sums, this.scale] = [new Float64Array(channels), new Float64Array(channels)];
  }

  sharpen(sharpness: number): void {
    this.sharpness = sharpness;
    const length = this.usage.routes.length + 1;
    this.weight = Float64Array.from({ length }, (_, density) =>
      Math.exp(Math.min(MAX_EXPONENT, sharpness * density)),
    );
    this.update(this.sums.keys());
  }

  track(node: number, channel: number): number {
    return 1 + this.scale[channel] * this.weight[this.usage.density[node]];
  }

  /** What a net that is out of the channels would pay for the route. */
  of({ spans, feeds }: Route): number {
    const { fabric, load } = this.usage;
    let price = feeds.reduce(
      (sum, feed) => sum + (fabric.isSide(feed) ? this.side * (1 + load[feed]) : this.feed),
      0,
    );
    for (const [from, to] of spans) {
      const channel = fabric.channelOf(from);
      for (let node = from; node <= to && from < to; node++) price += this.track(node, channel);
    }
    return price;
  }

  lift(net: number): Route {
    const route = this.usage.lift(net);
    this.update(this.channelsOf(route));
    return route;
  }

  lay(net: number, route: Route): void {
    this.usage.lay(net, route);
    this.update(this.channelsOf(route));
  }

  private channelsOf({ spans }: Route): Set<number> {
    return new Set(spans.map(([from]) => this.usage.fabric.channelOf(from)));
  }

  private update(changed: Iterable<number>): void {
    const { sums, scale, weight, sharpness } = this;
    const { density, fabric } = this.usage;
    for (const channel of changed) {
      let sum = 0;
      for (let node = channel * fabric.width; node < (channel + 1) * fabric.width; node++)
        sum += weight[density[node]];
      sums[channel] = sum;
    }
    const worth = (TRACK_WORTH * fabric.width * Math.expm1(sharpness)) / sharpness;
    if (fabric.style.kind === 'gate-array')
      scale.fill((worth * fabric.channels) / sums.reduce((total, sum) => total + sum));
    else sums.forEach((sum, channel) => (scale[channel] = worth / sum));
  }
}
