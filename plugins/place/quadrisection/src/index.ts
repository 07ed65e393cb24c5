import { quadrisect, QUADRISECTION_OPTIONS } from '@cellwright/graph';
import { definePlugin } from '@cellwright/kernel';

// The method itself is in the graph package, so that placers which act between its levels can share it.
export default definePlugin({
  id: 'quadrisection',
  kind: 'global-placer',
  summary: 'Places cells by recursive four-way partition and region refinement.',
  reference: 'Kim and Shin, Hierarchical Placement with Routing Region Assignment, 1995.',
  services: ['partitioner'],
  unsupported: ['movable-macros', 'fences'],
  options: QUADRISECTION_OPTIONS,
  metrics: {
    levels: { unit: 'levels', better: 'neither', description: 'Times that the regions were divided.' },
  },
  async run(context) {
    const { placement, levels } = await quadrisect(context);
    return { placement, metrics: { levels } };
  },
});
