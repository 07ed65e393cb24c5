import { BEYOND_CHANNELS, LOCKED_ROWS, usageOf, checkPitches } from '@cellwright/channels';
import { definePlugin, z } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { checkWires, formatWires, WIRES, WIRES_FILE } from '@cellwright/model';
import type { Table, WireFault } from '@cellwright/model';
import { Chip } from './chip.js';
import type { RoutedJob } from './chip.js';
import { finish } from './finish.js';
import { horizontalJobs } from './jobs.js';
import { densityOf } from './problem.js';
import { routeChannel } from './route-channel.js';

const NETS_NAMED = 50;

export default definePlugin({
  id: 'channel-router',
  kind: 'channel-router',
  summary: 'Routes every channel on two or three layers, moves the rows apart to fit, and writes wires.json.',
  reference: 'B. I. Kang and J. W. Chong, The Design of Gate Array Layout System: HAN-LACAD-G (1990).',
  provides: [WIRES, 'legal-placement'],
  changes: ['design', 'placement', 'fixed-cells'],
  unsupported: [...(BEYOND_CHANNELS ?? []), LOCKED_ROWS],
  options: z.object({
    layers: z.int().min(2).max(3).default(2).meta({
      description: 'With three, trunks run both below and above the branches (HVH).',
      unit: 'layers',
    }),
    effort: z.int().min(0).max(1_000_000).default(400).meta({
      description:
        "The rerouting that may be spent on saving one more track. With 0 the result is the paper's.",
      unit: 'sweeps of the channel',
    }),
  }),
  metrics: {
    tracks: { unit: 'tracks', better: 'lower', description: 'In the horizontal channels, summed.' },
    'routing.density': {
      unit: 'tracks',
      better: 'lower',
      description: 'The densities of those channels, summed.',
    },
    'routing.maxTracks': { unit: 'tracks', better: 'lower', description: 'In the fullest of them.' },
    'routing.opens': { unit: 'nets', better: 'lower' },
    'routing.shorts': { unit: 'pairs of nets', better: 'lower' },
    'routing.feedCells': {
      unit: 'cells',
      better: 'lower',
      description: 'The feedthrough cells that it inserted.',
    },
  },

  async run(context) {
    const { options, random, proceed, emit } = context;
    const usage = usageOf(context);
    const { fabric, capacity } = usage;
    checkPitches(fabric.design, fabric.style, options.layers);
    const effort = { effort: options.effort, random, proceed };

    const routed: RoutedJob[] = [];
    for (const job of horizontalJobs(usage, options.layers === 2 ? 1 : 2)) {
      routed.push({ job, routing: await routeChannel(job, capacity, effort) });
      emit({ type: 'progress', fraction: routed.length / fabric.channels });
    }
    const chip = new Chip(fabric, routed);
    for (const job of [chip.sideJob('left'), chip.sideJob('right')])
      chip.addSide(job, await routeChannel(job, capacity, effort), capacity);

    const layout = finish(chip, usage, fabric.style.branchLayer + options.layers - 1);
    const { routing, faults } = checkWires(layout);
    const opens = faults.filter(({ kind }) => kind === 'open');
    return {
      design: layout.design,
      placement: layout.placement,
      artifacts: { [WIRES]: layout.wires },
      files: [{ name: WIRES_FILE, content: formatWires(layout) }],
      figures: [channelTable(routed), ...(opens.length > 0 ? [unroutedTable(opens)] : [])],
      metrics: {
        tracks: routing.tracks,
        'routing.density': routed.reduce((sum, { job }) => sum + densityOf(job), 0),
        'routing.maxTracks': Math.max(...routed.map(({ routing }) => routing.tracks)),
        'routing.opens': routing.opens,
        'routing.shorts': routing.shorts,
        'routing.feedCells': layout.design.cells.count - fabric.design.cells.count,
      },
      failure: opens.length > 0 ? unrouted(opens, capacity) : undefined,
    };
  },
});

function channelTable(routed: readonly RoutedJob[]): Table {
  const rows = routed.map(({ job, routing }, channel) => [
    channel,
    job.nets.length,
    densityOf(job),
    routing.tracks,
  ]);
  return {
    kind: 'table',
    title: 'Channels, from the bottom up',
    header: ['Channel', 'Nets', 'Density', 'Tracks'],
    rows,
  };
}

function unroutedTable(opens: readonly WireFault[]): Table {
  return { kind: 'table', title: 'Unrouted nets', header: ['Net'], rows: opens.map(({ label }) => [label]) };
}

function unrouted(opens: readonly WireFault[], capacity: number): Problem {
  const names = opens.slice(0, NETS_NAMED).map(({ label }) => label);
  const rest = opens.length > NETS_NAMED ? ', and others that the report lists' : '';
  return {
    code: 'unrouted-nets',
    message: `${opens.length === 1 ? 'One net is' : `${opens.length} nets are`} not routed: ${names.join(', ')}${rest}.`,
    remedy:
      capacity < Infinity
        ? 'Give the array more tracks, rows or slots, or route on three layers.'
        : 'See that each of their pins has a terminal which a column of the grid reaches.',
  };
}
