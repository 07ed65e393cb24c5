import { definePlugin, z } from '@cellwright/kernel';
import { blockNets, FeedthroughModel } from '@cellwright/model';
import type { Figure } from '@cellwright/model';
import { floorplanBoxes } from './boxes.js';

const LISTED_BLOCKS = 10;

export default definePlugin({
  id: 'feedthrough-estimate',
  kind: 'analyzer',
  summary: 'Estimates how many blocks the nets of a floorplan must cross, how far, and their common edges.',
  reference:
    'Li et al., "FTAFP: A Feedthrough-Aware Floorplanner for Hierarchical Design of Large-Scale SoCs", 2025',
  requires: ['global-placement'],
  options: z.object({
    gap: z.number().min(0).default(0).meta({
      description: 'Edges this near to each other count as one, for files that round coarsely.',
      unit: 'length',
    }),
  }),
  metrics: {
    'feedthrough.count': {
      unit: 'count',
      better: 'lower',
      description: 'Blocks crossed, summed over the nets.',
    },
    'feedthrough.length': { unit: 'length', better: 'lower', description: 'Wire that crosses other blocks.' },
    'feedthrough.commonEdge': {
      unit: 'length',
      better: 'higher',
      description: 'Edge shared by blocks of one net, summed over the nets.',
    },
  },
  run({ design, state, options }) {
    const { boxes, blockOfBox, cells, blockOfCell } = floorplanBoxes(design, state.placement, options.gap);
    const model = new FeedthroughModel(blockNets(design, blockOfCell), blockOfBox);
    const edges: number[] = [];
    const wires: number[] = [];
    const crossings = cells.map((cell): [string, number] => [design.cells.names[cell], 0]);
    model.estimate(boxes, {
      commonEdge: (line) => edges.push(...Array.from(line)),
      connection(line, crossed, nets) {
        wires.push(...Array.from(line));
        for (const block of crossed) crossings[block][1] += nets;
      },
    });

    const overlay = (title: string, lines: number[]): Figure => ({
      kind: 'overlay',
      title,
      layers: [{ label: title, lines: Float64Array.from(lines) }],
    });
    const rows = crossings.sort((a, b) => b[1] - a[1]).slice(0, LISTED_BLOCKS);
    return {
      metrics: {
        'feedthrough.count': model.count,
        'feedthrough.length': model.length / design.units.scale,
        'feedthrough.commonEdge': model.commonEdge / design.units.scale,
      },
      figures: [
        overlay('Common edges', edges),
        overlay('Feedthroughs', wires),
        { kind: 'table', title: 'The blocks crossed most', header: ['Block', 'Feedthroughs'], rows },
      ],
    };
  },
});
