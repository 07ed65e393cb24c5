import { ChannelUsage, Fabric, spanBetween } from '@cellwright/channels';
import type { Terminal } from '@cellwright/channels';
import { CellKind, placedWidth } from '@cellwright/model';

/** The fabric as the routers before the paper saw it: every pin in the middle of its cell. */
export function atCellCentres(fabric: Fabric): Fabric {
  const { design, placement } = fabric;
  const blurred = new Fabric(fabric, fabric.style, fabric.sides);
  const centred = (terminal: Terminal): Terminal => {
    const { cell, entries, low } = terminal;
    if (design.cells.kind[cell] !== CellKind.Standard) return terminal;
    const column = fabric.columnAt(placement.x[cell] + placedWidth(design, placement, cell) / 2);
    return {
      ...terminal,
      column,
      entries: entries.map((entry, at) => ({ ...entry, node: (low + at) * fabric.width + column })),
    };
  };
  for (const terminals of blurred.terminals)
    terminals.forEach((terminal, at) => (terminals[at] = centred(terminal)));
  return blurred;
}

/** The same channels and feedthroughs, with each wire carried on from where its pin was thought to be to where it is. */
export function withTruePins(usage: ChannelUsage, fabric: Fabric): ChannelUsage {
  const routes = usage.routes.map(({ spans, feeds }, net) => {
    const thought = usage.fabric.terminals[net];
    const rests = fabric.terminals[net].flatMap(({ entries }, at) =>
      entries.map(({ node }, end) => spanBetween(node, thought[at].entries[end].node)),
    );
    return { spans: [...spans, ...rests], feeds };
  });
  return new ChannelUsage(fabric, routes);
}
