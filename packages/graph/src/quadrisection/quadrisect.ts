import { packingDensity, z } from '@cellwright/kernel';
import type { StageContext } from '@cellwright/kernel';
import { CellCentres } from '@cellwright/model';
import type { Partitioner, Placement, Rect } from '@cellwright/model';
import { QuadPartitioner } from './quad-partitioner.js';
import { Regions } from './regions.js';
import type { RegionGrid } from './regions.js';

export const QUADRISECTION_OPTIONS = z.object({
  cost: z
    .enum(['wirelength', 'cut'])
    .default('wirelength')
    .meta({ description: 'What partition and region refinement minimise.' }),
  clusters: z
    .int()
    .min(4)
    .default(64)
    .meta({ description: 'A region with more cells is clustered down to this many.', unit: 'clusters' }),
  starts: z
    .int()
    .min(1)
    .default(16)
    .meta({ description: "Starts for the partition of a region's clusters.", unit: 'starts' }),
  refinements: z
    .int()
    .min(0)
    .default(4)
    .meta({ description: 'Sweeps of region refinement at each level.', unit: 'sweeps' }),
  leafCells: z
    .number()
    .min(1)
    .default(4)
    .meta({ description: 'Dividing stops when the mean region has no more.', unit: 'cells' }),
  density: packingDensity(0.97),
});
export type QuadrisectionOptions = z.output<typeof QUADRISECTION_OPTIONS>;

export interface QuadrisectionLevel {
  /** From 1, which has four regions. */
  readonly level: number;
  /** How many levels there will be. */
  readonly levels: number;
  readonly regions: RegionGrid;
  /** Each movable cell is on the middle of its region. */
  readonly placement: Placement;
}

/** For a placer that builds on quadrisection, such as one that leaves room for wires. */
export interface QuadrisectionHooks {
  /** By default the stage's `partitioner` service, which it must then declare. */
  readonly partitioner?: Partitioner;
  /** Boxes to leave empty throughout, such as halos. */
  readonly keepOut?: readonly Rect[];
  /**
   * Called when a level is placed and refined. It may return the area to reserve in each region. Refinement then
   * moves cells out of the way, and the regions' quarters inherit the reservation until the next call replaces it.
   */
  readonly afterLevel?: (
    level: QuadrisectionLevel,
  ) => Float64Array | undefined | Promise<Float64Array | undefined>;
}

/** Kim and Shin's hierarchical placement, up to the cell level. */
export async function quadrisect(
  { design, state, options, random, service, emit, proceed }: StageContext<QuadrisectionOptions>,
  { keepOut, afterLevel, partitioner: twoWay = service('partitioner') }: QuadrisectionHooks = {},
): Promise<{ placement: Placement; regions: RegionGrid; levels: number }> {
  const centres = new CellCentres(design, state.placement, keepOut);
  const partitioner = new QuadPartitioner(centres, twoWay, options, random);
  const { x0, y0, x1, y1 } = centres.areaFilledTo(options.density);
  let regions = new Regions(centres, [x0, x1], [y0, y1]);
  regions.cells[0] = centres.movable;
  const levels = levelsUntil(regions, centres.movable.length / options.leafCells);

  const refineRegions = async (sweeps: number): Promise<void> => {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      regions.pushBack();
      for (const quad of random.shuffle(regions.overlappingQuads())) {
        if (!(await proceed())) return;
        partitioner.refine(regions, quad);
      }
    }
  };

  let level = 0;
  while ((await proceed()) && level < levels) {
    level++;
    const { finer, quads } = regions.divide();
    for (const [region, quad] of quads.entries()) {
      // A level that has begun is finished even if time is up, so that every cell has a region.
      await proceed();
      partitioner.partition(finer, quad, regions.cells[region]);
    }
    regions = finer;
    if (quads.length > 1) await refineRegions(options.refinements);
    const reserved = await afterLevel?.({ level, levels, regions, placement: centres.toPlacement() });
    if (reserved) {
      regions.reserved.set(reserved);
      await refineRegions(Math.max(1, options.refinements));
    }
    emit(centres.progress(level / levels));
  }
  regions.cells.forEach((cells, region) => centres.settle(cells, regions.rect(region)));
  return { placement: centres.toPlacement(), regions, levels: level };
}

/** How many divisions make at least `wanted` regions. */
function levelsUntil(regions: Regions, wanted: number): number {
  return regions.cells.length >= wanted ? 0 : 1 + levelsUntil(regions.divide().finer, wanted);
}
