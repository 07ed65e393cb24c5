import { CutLines, Improvement } from '@cellwright/galet';
import { Bisections } from '@cellwright/graph';
import type { Block } from '@cellwright/graph';
import { definePlugin, inject, packingDensity, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { CellCentres, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { TimingEngine } from '@cellwright/model';
import { CutRegions } from './cut-regions.js';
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
  improveEvery: z.int().min(0).default(4).meta({
    description:
      'The two-dimensional improvement runs after every so many levels of cuts, and after the last. With 0, never.',
    unit: 'levels',
  }),
  flattening: z.number().min(0).max(4).default(1).meta({
    description: 'In that improvement, a cut line costs its number of cuts to this power.',
  }),
  density: packingDensity(0.9),
});

/** How far a side's share of the cell area may be from a half. */
const TOLERANCE = 0.05;
/** The second cut of a level's regions knows how their neighbours were cut. */
const SWEEPS = 2;

/** The two-dimensional improvement, but for what the options say. */
const IMPROVEMENT = { levels: 1, depth: 3, breadth: 4, sizeWeight: 2, leastGain: 0.3 };
type Options = z.output<typeof options>;

class GaletMinCut implements Stage<Options> {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, random, emit, proceed } = context;
    const centres = new CellCentres(design, state.placement);
    const timer = this.engine.open(design, state.artifacts);
    const slack = new SlackWeights(centres, timer, options.timingWeight, random.fork());
    const cutting = { tolerance: TOLERANCE, netWeights: slack.weights };
    const bisections = new Bisections(centres, { partition: cutByHierarchy }, cutting, random);
    const isLarge = ({ cells }: Block): boolean => cells.length > options.regionCells;

    let blocks: Block[] = [{ cells: centres.movable, rect: centres.areaFilledTo(options.density) }];
    centres.gather(centres.movable, blocks[0].rect);
    let levels = 0;
    let chains = 0;
    const improve = async (): Promise<void> => {
      const predicted = slack.predict(blocks);
      timer.update(predicted);
      const ground = new CutRegions(centres, blocks, predicted, timer);
      const settings = { ...IMPROVEMENT, ...options, groups: options.timingWeight > 0 };
      const improvement = new Improvement(design, ground, settings, { random, proceed });
      await improvement.pass();
      chains += improvement.counts.chains;
      blocks = ground.toBlocks();
    };

    for (let isLast = !blocks.some(isLarge); !isLast && (await proceed());) {
      slack.renew(blocks);
      const halves = blocks.map((block) => [block]);
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        for (let at = 0; at < blocks.length && (await proceed()); at++) {
          if (isLarge(blocks[at])) halves[at] = bisections.cut(blocks[at], halves[at].at(1));
        }
      }
      blocks = halves.flat();
      levels++;
      isLast = !blocks.some(isLarge);
      if (options.improveEvery > 0 && (isLast || levels % options.improveEvery === 0)) await improve();
      emit(
        centres.progress(Math.log(blocks.length) / Math.log(centres.movable.length / options.regionCells)),
      );
    }
    const { regions } = new CutRegions(centres, blocks, centres.toPlacement(), timer);
    const [vertical, horizontal] = [new CutLines(design, regions, 0), new CutLines(design, regions, 1)].map(
      (lines) => {
        lines.renew(0);
        return Math.max(...lines.cuts);
      },
    );
    mapToRegions(centres, blocks, slack.weights);
    const metrics = { levels, chains, 'maxCut.vertical': vertical, 'maxCut.horizontal': horizontal };
    return { placement: centres.toPlacement(), metrics };
  }
}

export default definePlugin({
  id: 'galet-min-cut',
  kind: 'global-placer',
  summary:
    'Min-cut placement by hierarchical clustering and pair exchange, which favour nets of negative slack.',
  reference:
    'Tawada and others, "Timing driven placement algorithm of the GA/CBIC layout system GALET using path grouping technique", section 3.2',
  options,
  requires: ['rows', TIMING_CONSTRAINTS],
  unsupported: ['movable-macros', 'fences'],
  metrics: {
    levels: { unit: 'levels', better: 'neither', description: 'The depth of the tree of cuts.' },
    chains: { unit: 'chains', better: 'neither', description: 'Chains of moves that the improvement kept.' },
    'maxCut.vertical': {
      unit: 'nets',
      better: 'lower',
      description: 'The most nets that cross a vertical line between regions.',
    },
    'maxCut.horizontal': { unit: 'nets', better: 'lower', description: 'The same for a horizontal line.' },
  },
  useClass: GaletMinCut,
});
