import { quadrisect, QUADRISECTION_OPTIONS } from '@cellwright/graph';
import type { QuadrisectionOptions } from '@cellwright/graph';
import { definePlugin, inject, token } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import type { Partitioner } from '@cellwright/model';

// The method itself is in the graph package, so that placers which act between its levels can share it.
class Quadrisection implements Stage<QuadrisectionOptions> {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  async run(context: StageContext<QuadrisectionOptions>): Promise<StageResult> {
    const { placement, levels } = await quadrisect(context, { partitioner: this.partitioner });
    return { placement, metrics: { levels } };
  }
}

export default definePlugin({
  id: 'quadrisection',
  kind: 'global-placer',
  summary: 'Places cells by recursive four-way partition and region refinement.',
  reference: 'Kim and Shin, Hierarchical Placement with Routing Region Assignment, 1995.',
  unsupported: ['movable-macros', 'fences'],
  options: QUADRISECTION_OPTIONS,
  metrics: {
    levels: { unit: 'levels', better: 'neither', description: 'Times that the regions were divided.' },
  },
  useClass: Quadrisection,
});
