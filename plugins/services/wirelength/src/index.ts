import { definePlugin, z } from '@cellwright/kernel';
import type { MetricInfo } from '@cellwright/kernel';
import { NetPoints } from '@cellwright/model';
import { chain, extent, halfPerimeter, sourceToSink, spanningTree, steinerTree, trunk } from './models.js';

const reference =
  'Kozawa and others, VLSI 配置手法の評価 (An Evaluation of VLSI Placement Methods), figure 4.';

const MODELS = [
  { name: 'hpwl', length: halfPerimeter, summary: 'Half the perimeter of the box round the pins.' },
  { name: 'spanning-tree', length: spanningTree, summary: 'The rectilinear minimum spanning tree.' },
  { name: 'chain', length: chain, summary: 'One path from the driver through all sinks.' },
  {
    name: 'source-to-sink',
    length: sourceToSink,
    summary: 'A wire of its own from the driver to each sink.',
  },
  { name: 'steiner', length: steinerTree, summary: 'A rectilinear Steiner tree.' },
];
const TRUNK = {
  name: 'trunk',
  length: trunk,
  summary: 'One horizontal trunk from the first pin to the last.',
};
const ALL = [...MODELS, TRUNK];

const analyzer = definePlugin({
  id: 'wirelength',
  kind: 'analyzer',
  summary: 'Measures the wires by each of six models.',
  reference,
  requires: ['global-placement'],
  metrics: Object.fromEntries(
    ALL.map(({ name, summary }): [string, MetricInfo] => [
      name,
      { unit: 'length', better: 'lower', description: summary },
    ]),
  ),
  async run({ design, state, proceed }) {
    const points = new NetPoints(design);
    const metrics: Record<string, number> = {};
    for (const { name, length } of ALL) {
      let total = 0;
      for (let net = 0; net < design.nets.count; net++)
        total += length(points.x, points.y, points.gather(state.placement, net));
      metrics[name] = total / design.units.scale;
      await proceed();
    }
    return { metrics };
  },
});

const services = MODELS.map(({ name, length, summary }) =>
  definePlugin({
    id: `wirelength/${name}`,
    kind: 'wirelength-model',
    summary,
    reference,
    create: () => ({ length }),
  }),
);

const trunkService = definePlugin({
  id: 'wirelength/trunk',
  kind: 'wirelength-model',
  summary: TRUNK.summary,
  reference,
  options: z.object({
    branches: z.number().min(0).default(0).meta({
      description: 'What vertical wire costs. At 1 the model is the half perimeter.',
      unit: 'share of horizontal wire',
    }),
  }),
  create: ({ options }) => ({
    length: (x, y, count) => trunk(x, y, count) + options.branches * extent(y, count),
  }),
});

export default [analyzer, ...services, trunkService];
