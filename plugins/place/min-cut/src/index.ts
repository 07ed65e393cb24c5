import { Bisections } from '@cellwright/graph';
import type { Block } from '@cellwright/graph';
import { definePlugin, inject, packingDensity, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { CellCentres } from '@cellwright/model';
import type { Partitioner } from '@cellwright/model';
import { growClusters } from './grow.js';
import { padGroups } from './pad-groups.js';

const options = z.object({
  padGroups: z.boolean().default(false).meta({
    description: 'Begin with five groups: one grown from the pads of each side, and the rest in the middle.',
  }),
  seeded: z.boolean().default(false).meta({
    description: 'Also start each bisection from two clusters grown from the cells with nets to either side.',
  }),
  tolerance: z.number().min(0).max(0.4).default(0.1).meta({
    description: "How far a side's share of the cell area may be from a half. The cut line then follows it.",
    unit: 'fraction',
  }),
  sweeps: z.int().min(1).default(2).meta({
    description: 'How often the blocks of a level are cut, each time knowing how their neighbours were.',
    unit: 'sweeps',
  }),
  density: packingDensity(0.97),
});
type Options = z.output<typeof options>;

class MinCut implements Stage<Options> {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, random, emit, proceed } = context;
    const centres = new CellCentres(design, state.placement);
    const seed = options.seeded ? growClusters : undefined;
    const bisections = new Bisections(centres, this.partitioner, { ...options, seed }, random);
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
  }
}

export default definePlugin({
  id: 'min-cut',
  kind: 'global-placer',
  summary: 'Places cells by recursive bisection with terminal propagation.',
  reference: 'Kang and Chong, The Design of Gate Array Layout System: HAN-LACAD-G, 1990.',
  unsupported: ['movable-macros', 'fences'],
  options,
  metrics: { levels: { unit: 'levels', better: 'neither', description: 'The depth of the tree of cuts.' } },
  useClass: MinCut,
});
