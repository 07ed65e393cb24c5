import { NetGraph } from '@cellwright/channels';
import type { ChannelUsage, Contact, Tap } from '@cellwright/channels';
import type { ChannelProblem, End } from './problem.js';

/** An end with what lies beyond it: a pin of a cell, or else a feedthrough or another channel. */
export interface Attachment extends End {
  readonly pin?: { readonly cell: number; readonly contact: Contact };
}

/** A channel of the chip. Two parts of one net that meet only elsewhere are two nets to the channel. */
export interface Job extends ChannelProblem {
  readonly nets: readonly (readonly Attachment[])[];
  /** By net of the channel, that of the design. */
  readonly owners: readonly number[];
}

/** The channels between the rows, from the bottom up. Their columns are the fabric's, without the two at the sides. */
export function horizontalJobs({ fabric, routes }: ChannelUsage, trunkLayers: 1 | 2): Job[] {
  const columns = fabric.width - 2;
  const jobs = Array.from({ length: fabric.channels }, () => {
    return { columns, trunkLayers, nets: [] as Attachment[][], owners: [] as number[] };
  });
  const attachmentOf = ({ node, terminal, feed }: Tap): Attachment => {
    const column = (node % fabric.width) - 1;
    if (fabric.isSide(node))
      return column < 0 ? { column: 0, edge: 'left' } : { column: columns - 1, edge: 'right' };
    const entry = terminal?.entries.find((one) => one.node === node);
    if (terminal && entry)
      return { column, edge: entry.edge, pin: { cell: terminal.cell, contact: entry.contact } };
    return { column, edge: feed === node ? 'top' : 'bottom' };
  };
  routes.forEach((route, net) => {
    for (const taps of new NetGraph(fabric, fabric.terminals[net], route).subnets()) {
      const ends = taps
        .map(attachmentOf)
        .filter((end, at, all) => end.edge !== all[at - 1]?.edge || end.column !== all[at - 1].column);
      const job = jobs[fabric.channelOf(taps[0].node)];
      if (ends.length > 1 && job.nets.push(ends)) job.owners.push(net);
    }
  });
  return jobs;
}
