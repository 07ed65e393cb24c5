import { ChannelUsage, Fabric, GLOBAL_ROUTES, routedResult, spanBetween } from '@cellwright/channels';
import { definePlugin } from '@cellwright/kernel';
import { LAYOUT_STYLE } from '@cellwright/model';
import { formatPl, NameTable, parsePl, readSource } from '@cellwright/text';
import { channelDesign, STYLE } from './design.js';
import { parseChannel, secondChannel } from './parse.js';

export default definePlugin({
  id: 'channel',
  kind: 'reader',
  summary:
    'Reads one routing channel: a line of the nets along its top, and a line of those along its bottom.',
  extensions: ['.channel'],
  preset: 'channel-2',
  provides: [GLOBAL_ROUTES, LAYOUT_STYLE],

  async read({ paths }) {
    if (paths.length > 1) throw secondChannel(paths[1]);
    const { layout, sides } = channelDesign(parseChannel(await readSource(paths[0])), paths[0]);
    // There is nothing for a global router to choose: each net runs from its first pin to its last.
    const fabric = new Fabric(layout, STYLE, sides);
    const routes = fabric.terminals.map((pins) => ({
      spans: [spanBetween(pins[0].column, pins[pins.length - 1].column)],
      feeds: [],
    }));
    return { ...layout, artifacts: routedResult(new ChannelUsage(fabric, routes)).artifacts };
  },
  write: ({ design, state }) => [{ name: 'placement.pl', content: formatPl(design, state.placement) }],
  readPlacement: async ({ design, paths, emit }) =>
    parsePl(await readSource(paths[0]), new NameTable(design.cells.names), emit).placement,
});
