import { PLANNED_SUPPLY, SUPPLY_OPTIONS } from '@cellwright/gcells';
import { quadrisect } from '@cellwright/graph';
import { defineArtifact, definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import type { Blockage, Overlay, Partitioner, Rect } from '@cellwright/model';
import { options } from './options.js';
import { RegionPlanner } from './planner.js';
import { onFreeRows } from './strips.js';

/** The name of the artifact that holds the design's blockages as they were before the regions joined them. */
const OWN_BLOCKAGES = defineArtifact<readonly Blockage[]>({ name: 'own-blockages' });
type Options = z.output<typeof options>;

class RoutingRegions implements Stage<Options> {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options } = context;
    const planner = new RegionPlanner(context);
    // The part of the core that is divided must hold the strips as well as the cells.
    const density = options.density / (1 + planner.limit);
    const { placement, levels } = await quadrisect(
      { ...context, options: { ...options, density } },
      {
        partitioner: this.partitioner,
        keepOut: planner.halos,
        afterLevel: (level) => planner.assignRoutingArea(level),
      },
    );

    // As hard blockages, the regions bind every legalizer and detailed placer.
    const { halos, strips, reserved } = planner;
    const regions = onFreeRows({ design, placement }, [...halos, ...strips]).map((rect): Blockage => ({
      ...rect,
      kind: 'hard',
    }));
    return {
      placement,
      design: { ...design, blockages: [...design.blockages, ...regions] },
      artifacts: {
        ...OWN_BLOCKAGES.holding(OWN_BLOCKAGES.of(state) ?? design.blockages),
        [PLANNED_SUPPLY]: SUPPLY_OPTIONS.parse(options),
      },
      metrics: { levels, reserved },
      figures: regions.length > 0 ? [outlines({ Strips: strips, Halos: halos })] : [],
    };
  }
}

const place = definePlugin({
  id: 'routing-regions',
  kind: 'global-placer',
  summary: 'Quadrisection that routes after each level, and keeps strips empty where the wires do not fit.',
  reference: 'Kim and Shin, Hierarchical Placement with Routing Region Assignment, 1995.',
  unsupported: ['movable-macros', 'fences'],
  provides: ['global-placement', OWN_BLOCKAGES],
  changes: ['design'],
  options,
  metrics: {
    levels: { unit: 'levels', better: 'neither', description: 'Times that the regions were divided.' },
    reserved: { unit: 'share of cell area', better: 'neither', description: 'Row area in routing regions.' },
  },
  useClass: RoutingRegions,
});

const release = definePlugin({
  id: 'routing-regions/release',
  kind: 'editor',
  summary: 'Takes the routing regions out of the blockages, once the cells have their last places.',
  requires: [OWN_BLOCKAGES],
  changes: ['design'],
  run: ({ design, state }) => ({
    design: { ...design, blockages: OWN_BLOCKAGES.of(state) ?? design.blockages },
  }),
});

function outlines(groups: Record<string, readonly Rect[]>): Overlay {
  const sides = ({ x0, y0, x1, y1 }: Rect): number[] => [
    x0,
    y0,
    x1,
    y0,
    x1,
    y0,
    x1,
    y1,
    x1,
    y1,
    x0,
    y1,
    x0,
    y1,
    x0,
    y0,
  ];
  const layers = Object.entries(groups).map(([label, rects]) => ({
    label,
    lines: Float64Array.from(rects.flatMap(sides)),
  }));
  return {
    kind: 'overlay',
    title: 'Routing regions',
    layers: layers.filter(({ lines }) => lines.length > 0),
  };
}

export default [place, release];
