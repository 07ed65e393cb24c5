import { routeThrough, rowsBetween, sharedChannels, spanBetween } from '@cellwright/channels';
import type { ChannelUsage, Connection, Route, Span, Terminal } from '@cellwright/channels';

/** How far the greatest and the extended search rectangle reach beyond the least, in heights of a row. */
const MARGINS = [1, 4];

/** A route without overflow, if the case of the connection has one. The net is out of the channels. */
export function routeByCases(usage: ChannelUsage, connection: Connection): Route | undefined {
  const shared = sharedChannels(connection);
  if (shared.length === 2) return inOneRow(usage, connection, shared);
  return shared.length === 1
    ? inNeighbouringRows(usage, connection, shared[0])
    : inDistantRows(usage, connection);
}

/** Case 1: the emptier of the row's two channels, or else round by the channel beyond the next row. */
function inOneRow(
  usage: ChannelUsage,
  { pair }: Connection,
  [below, above]: readonly number[],
): Route | undefined {
  const [left, right] = pair.toSorted((a, b) => a.column - b.column);
  const direct = emptiest(
    usage,
    [below, above].map((channel) => routeThrough(usage.fabric, pair, channel)),
  );
  if (direct) return direct;
  const detours = [
    [below, below - 1],
    [above, above],
  ].flatMap(([channel, row]) => {
    const out = usage.firstFeed(row, left.column, 0);
    const back = usage.firstFeed(row, right.column, usage.fabric.width);
    return out === undefined || back === undefined || out === back
      ? []
      : [routeThrough(usage.fabric, [left, right], channel, [out, back])];
  });
  return emptiest(usage, detours);
}

/** Case 2: the channel between the rows, or else along the far side of one row and through it beyond the other pin. */
function inNeighbouringRows(
  usage: ChannelUsage,
  { pair: [a, b] }: Connection,
  between: number,
): Route | undefined {
  const direct = routeThrough(usage.fabric, [a, b], between);
  if (usage.fits(direct)) return direct;
  const detour = (from: Terminal, to: Terminal, channel: number): Route[] => {
    if (channel === between) return [];
    const feed = usage.firstFeed(from.low, to.column, to.column < from.column ? 0 : usage.fabric.width);
    return feed === undefined ? [] : [routeThrough(usage.fabric, [from, to], channel, [feed])];
  };
  return emptiest(usage, [...detour(a, b, a.low), ...detour(b, a, b.high)]);
}

/** Case 3: a feedthrough in each row between, sought in ever larger rectangles round the two pins. */
function inDistantRows(usage: ChannelUsage, connection: Connection): Route | undefined {
  const { rows, style, width } = usage.fabric;
  const [a, b] = connection.pair;
  const [left, right] = spanBetween(a.column, b.column);
  for (const margin of MARGINS) {
    const columns = Math.ceil((margin * rows[0].height) / style.columnPitch);
    const feeds = feedsWithin(usage, connection, [
      Math.max(0, left - columns),
      Math.min(width - 1, right + columns),
    ]);
    if (feeds) return routeThrough(usage.fabric, [a, b], a.high, feeds);
  }
  return undefined;
}

/**
 * Row by row, the first free feedthrough on the way to the upper pin, or else the nearest within the rectangle.
 * Where the next channel would overflow, the row's feedthrough is chosen again.
 */
function feedsWithin(usage: ChannelUsage, connection: Connection, [left, right]: Span): number[] | undefined {
  const { width } = usage.fabric;
  const [a, b] = connection.pair;
  const rows = rowsBetween(connection);
  const clear = (from: number, to: number): boolean =>
    usage.fits({ spans: [spanBetween(from, to)], feeds: [] });
  const deadEnds = new Set<number>();
  const onwards = (node: number, step: number): number[] | undefined => {
    if (step === rows.length) return clear(node, b.entries[0].node) ? [] : undefined;
    const [column, start] = [node % width, rows[step] * width];
    const [near, far] = spanBetween(column, b.column);
    const outside = (at: number): number => Math.max(0, near - at, at - far);
    const candidates = Array.from({ length: right - left + 1 }, (_, offset) => left + offset)
      .filter((at) => usage.isFree(start + at) && !deadEnds.has(start + at))
      .sort((p, q) => outside(p) - outside(q) || Math.abs(p - column) - Math.abs(q - column));
    for (const feed of candidates.map((at) => start + at)) {
      if (!clear(node, feed)) continue;
      const rest = onwards(feed + width, step + 1);
      if (rest) return [feed, ...rest];
      deadEnds.add(feed);
    }
    return undefined;
  };
  return onwards(a.entries[a.entries.length - 1].node, 0);
}

function emptiest(usage: ChannelUsage, routes: readonly Route[]): Route | undefined {
  return routes.filter((route) => usage.fits(route)).sort((a, b) => usage.peak(a) - usage.peak(b))[0];
}
