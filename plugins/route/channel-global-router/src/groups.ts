import { routeThrough, rowsBetween, sharedChannels } from '@cellwright/channels';
import type { ChannelUsage, Connection, Route } from '@cellwright/channels';

/**
 * The least congested of a connection's plain routes. In group A there is one. In group C the choice between
 * the channels above and below is that between the top and the bottom terminals of the pins.
 */
export function directRoute(usage: ChannelUsage, connection: Connection): Route | undefined {
  const shared = sharedChannels(connection);
  const routes =
    shared.length > 0
      ? shared.map((channel) => routeThrough(usage.fabric, connection.pair, channel))
      : acrossRows(usage, connection);
  const length = ({ spans }: Route): number => spans.reduce((sum, [from, to]) => sum + to - from, 0);
  const overflow = (route: Route): number => Number(!usage.fits(route));
  return routes.sort(
    (a, b) => overflow(a) - overflow(b) || length(a) - length(b) || usage.peak(a) - usage.peak(b),
  )[0];
}

/** Group B: up from the lower pin as straight as the feedthroughs allow, or likewise down from the upper one. */
function acrossRows(usage: ChannelUsage, connection: Connection): Route[] {
  const [a, b] = connection.pair;
  const rows = rowsBetween(connection);
  return [
    { from: a, to: b, channel: a.high, order: rows },
    { from: b, to: a, channel: b.low, order: rows.toReversed() },
  ].flatMap(({ from, to, channel, order }) => {
    const feeds: number[] = [];
    let { column } = from;
    for (const row of order) {
      const feed =
        usage.firstFeed(row, column, to.column) ??
        usage.nearestFeed(row, Math.round((column + to.column) / 2));
      if (feed === undefined) return [];
      feeds.push(feed);
      column = feed % usage.fabric.width;
    }
    return [routeThrough(usage.fabric, [from, to], channel, feeds)];
  });
}
