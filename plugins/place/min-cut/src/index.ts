import { Bisections } from '@cellwright/graph';
import type { Block } from '@cellwright/graph';
import { definePlugin, packingDensity, z } from '@cellwright/kernel';
import { CellCentres } from '@cellwright/model';
import { growClusters } from './grow.js';
import { padGroups } from './pad-groups.js';

export default definePlugin({
  id: 'min-cut',
  kind: 'global-placer',
  summary: 'Places cells by recursive bisection with terminal propagation.',
  reference: 'Kang and Chong, The Design of Gate Array Layout System: HAN-LACAD-G, 1990.',
  services: ['partitioner'],
  unsupported: ['movable-macros', 'fences'],
  options: z.object({
    padGroups: z.boolean().default(false).meta({
      description:
        'Begin with five groups: one grown from the pads of each side, and the rest in the middle.',
    }),
    seeded: z.boolean().default(false).meta({
      description:
        'Also start each bisection from two clusters grown from the cells with nets to either side.',
    }),
    tolerance: z.number().min(0).max(0.4).default(0.1).meta({
      description:
        "How far a side's share of the cell area may be from a half. The cut line then follows it.",
      unit: 'fraction',
    }),
    sweeps: z.int().min(1).default(2).meta({
      description: 'How often the blocks of a level are cut, each time knowing how their neighbours were.',
      unit: 'sweeps',
    }),
    density: packingDensity(0.97),
  }),
  metrics: { levels: { unit: 'levels', better: 'neither', description: 'The depth of the tree of cuts.' } },
  async run({ design, state, options, random, service, emit, proceed }) {
    const centres = new CellCentres(design, state.placement);
    const seed = options.seeded ? growClusters : undefined;
    const bisections = new Bisections(centres, service('partitioner'), { ...options, seed }, random);
    const whole: Block = { cells: centres.movable, rect: centres.areaFilledTo(options.density) };
    let blocks = options.padGroups ? padGroups(centres, whole, bisections) : [whole];
    for (const { cells, rect } of blocks) centres.gather(cells, rect);

    let levels = 0;
    while (blocks.some(({ cells }) => cells.length > 1) && (await proceed())) {
      const halves = blocks.map((block) => [block]);
      for (let sweep = 0; sweep < options.sweeps; sweep++) {
        for (let at = 0; at < blocks.length && (await proceed()); at++) {
          if (blocks[at].cells.length > 1) halves[at] = bisections.cut(blocks[at], halves[at].at(1));
        }
      }
      blocks = halves.flat();
      levels++;
      emit(centres.progress(Math.log(blocks.length) / Math.log(whole.cells.length)));
    }
    for (const { cells, rect } of blocks) centres.settle(cells, rect);
    return { placement: centres.toPlacement(), metrics: { levels } };
  },
});
