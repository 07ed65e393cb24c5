import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import {
  cellsToPack,
  defineFeature,
  floorplanFault,
  hpwl,
  missedOutline,
  startingFloorplan,
} from '@cellwright/model';
import { Blocks } from './blocks.js';
import { packOnShelves } from './shelves.js';
import { spreadBlocks } from './spread.js';

/** From about here on, annealing a packing takes minutes. */
const MANY = 300;

const MANY_BLOCKS = defineFeature({
  name: 'many-blocks',
  description: `${MANY} or more blocks to place`,
  detect: ({ design }) => cellsToPack(design).length >= MANY,
});

export default definePlugin({
  id: 'analytic-floorplan',
  kind: 'floorplanner',
  summary:
    'Fixed-outline floorplanning of many blocks: spreads them by forces, then negotiates their overlaps away.',
  reference:
    'After Zhan, Feng and Sapatnekar, "A Fixed-Die Floorplanning Algorithm Using an Analytical Approach", 2006',
  provides: ['legal-placement'],
  changes: ['design'],
  unsupported: ['fences'],
  defines: [MANY_BLOCKS],
  options: z.object({
    rounds: z.int().min(1).default(6000).meta({
      description: 'The most rounds of negotiation. It ends sooner when no blocks overlap.',
      unit: 'rounds',
    }),
  }),
  metrics: { rounds: { unit: 'rounds', better: 'lower', description: 'Rounds of negotiation.' } },

  async run(context) {
    const { design, state, options, emit, proceed } = context;
    const unfit = floorplanFault(design);
    if (unfit) throw new CellwrightError(unfit);
    const start = startingFloorplan(design, state.placement, design.die);
    const cells = cellsToPack(design);
    if (cells.length === 0) return { placement: start };

    const blocks = new Blocks(design, start, cells, await spreadBlocks(context, start));
    const negotiation = blocks.negotiation();
    while (negotiation.crowded.length > 0 && negotiation.rounds < options.rounds && (await proceed())) {
      negotiation.round();
      const fraction = (1 + negotiation.rounds / options.rounds) / 2;
      emit({ type: 'progress', fraction, snapshot: () => blocks.layout().placement });
    }
    const metrics = { rounds: negotiation.rounds };
    let growth = 1;
    if (negotiation.crowded.length > 0) {
      const message = `${negotiation.crowded.length} blocks still overlapped when the search ended, so all were packed by height, whatever their wires.`;
      emit({ type: 'warning', message });
      growth = packOnShelves(blocks, design.die);
    }
    const layout = blocks.layout();
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(layout.design, layout.placement) } });
    return { ...layout, metrics, failure: growth > 1 ? missedOutline(design, growth) : undefined };
  },
});
