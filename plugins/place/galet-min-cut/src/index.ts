import { Bisections } from '@cellwright/graph';
import type { Block } from '@cellwright/graph';
import { definePlugin, packingDensity, z } from '@cellwright/kernel';
import { CellCentres, TIMING_CONSTRAINTS } from '@cellwright/model';
import { cutByHierarchy } from './hierarchy.js';
import { mapToRegions } from './mapping.js';
import { SlackWeights } from './slack-weights.js';

const options = z.object({
  timingWeight: z.number().min(0).max(1000).default(12).meta({
    description: 'The additional weight that a net of the worst slack tends to. With 0, timing is ignored.',
    unit: 'net weights',
  }),
  regionCells: z
    .int()
    .min(1)
    .default(6)
    .meta({ description: 'A region with no more cells than this is mapped, not cut.', unit: 'cells' }),
  density: packingDensity(0.9),
});

/** How far a side's share of the cell area may be from a half. */
const TOLERANCE = 0.05;
/** The second cut of a level's regions knows how their neighbours were cut. */
const SWEEPS = 2;

export default definePlugin({
  id: 'galet-min-cut',
  kind: 'global-placer',
  summary:
    'Min-cut placement by hierarchical clustering and pair exchange, which favour nets of negative slack.',
  reference:
    'Tawada and others, "Timing driven placement algorithm of the GA/CBIC layout system GALET using path grouping technique", section 3.2',
  options,
  services: ['timing-engine'],
  requires: ['rows', TIMING_CONSTRAINTS],
  unsupported: ['movable-macros', 'fences'],
  metrics: { levels: { unit: 'levels', better: 'neither', description: 'The depth of the tree of cuts.' } },
  async run({ design, state, options, random, service, emit, proceed }) {
    const centres = new CellCentres(design, state.placement);
    const timer = service('timing-engine').open(design, state.artifacts);
    const slack = new SlackWeights(centres, timer, options.timingWeight, random.fork());
    const cutting = { tolerance: TOLERANCE, netWeights: slack.weights };
    const bisections = new Bisections(centres, { partition: cutByHierarchy }, cutting, random);
    const isLarge = ({ cells }: Block): boolean => cells.length > options.regionCells;

    let blocks: Block[] = [{ cells: centres.movable, rect: centres.areaFilledTo(options.density) }];
    centres.gather(centres.movable, blocks[0].rect);
    let levels = 0;
    while (blocks.some(isLarge) && (await proceed())) {
      slack.renew(blocks);
      const halves = blocks.map((block) => [block]);
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        for (let at = 0; at < blocks.length && (await proceed()); at++) {
          if (isLarge(blocks[at])) halves[at] = bisections.cut(blocks[at], halves[at].at(1));
        }
      }
      blocks = halves.flat();
      levels++;
      emit(
        centres.progress(Math.log(blocks.length) / Math.log(centres.movable.length / options.regionCells)),
      );
    }
    mapToRegions(centres, blocks, slack.weights);
    return { placement: centres.toPlacement(), metrics: { levels } };
  },
});
