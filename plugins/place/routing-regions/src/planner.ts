import { capacityOf, Grid, pinTiles, routeNets, stackOf, terminalsOf } from '@cellwright/gcells';
import type { Stack } from '@cellwright/gcells';
import type { QuadrisectionLevel } from '@cellwright/graph';
import type { StageContext } from '@cellwright/kernel';
import { CellCentres, rectArea, RowSupply } from '@cellwright/model';
import type { Placement, Rect } from '@cellwright/model';
import type { Options } from './options.js';
import { channelOverflows } from './overflow.js';
import { assignStrips, halosOf } from './strips.js';

/** The paper's MAX_ITER and MaxPenaltyFactor: wires hardly go round, so the densities show where they want to be. */
const ROUTING = { passes: 4, penalty: 0.2, history: 0 };
/** The cells fill no more than this of what halos and strips leave of the rows, so that they can be legalized. */
const FULLEST = 0.95;

/** Keeps the routing regions up to date as quadrisection goes down its levels. */
export class RegionPlanner {
  readonly halos: readonly Rect[];
  strips: readonly Rect[] = [];
  /** The most that the strips may take, as a share of the cells' area. */
  readonly limit: number;
  private readonly cellArea: number;
  private readonly cellCount: number;
  private readonly stack: Stack;
  private readonly supply: RowSupply;
  private grid: Grid | undefined;

  constructor(private readonly context: StageContext<Options>) {
    const { design, state, options, emit } = context;
    this.stack = stackOf(design, options);
    const halos = halosOf({ design, placement: state.placement }, options.halo);
    const centres = new CellCentres(design, state.placement, halos);
    [this.cellArea, this.cellCount] = [centres.areaOf(centres.movable), centres.movable.length];
    const spareIn = (supply: RowSupply): number => FULLEST * supply.area(supply.core) - this.cellArea;
    this.halos = spareIn(centres.supply) >= 0 ? halos : [];
    if (this.halos.length < halos.length)
      emit({ type: 'warning', message: 'The rows have no room for halos round the macros.' });
    this.supply = this.supplyLeft();
    this.limit = Math.max(0, Math.min(options.limit, spareIn(this.supply) / this.cellArea)) || 0;
  }

  /** What the strips take, as a share of the cells' area. */
  get reserved(): number {
    const { core } = this.supply;
    return (this.supply.area(core) - this.supplyLeft().area(core)) / this.cellArea || 0;
  }

  /** The paper's Algorithm 2. Returns the area to keep empty in each region, unless there is none and was none. */
  async assignRoutingArea({ regions, placement }: QuadrisectionLevel): Promise<Float64Array | undefined> {
    const { design, options, proceed } = this.context;
    const levelsLeft = Math.floor(Math.log2(this.cellCount / regions.cells.length / options.gridCells) / 2);
    const grid = (this.grid = this.grid && levelsLeft < 0 ? this.grid : new Grid(regions));

    const capacity = this.estimateCapacity(grid, placement);
    const terminals = terminalsOf(design, pinTiles(design, placement, grid));
    const { demand } = await routeNets(grid, capacity, terminals, ROUTING, { proceed });
    const trust = Math.max(0, 1 - Math.max(0, levelsLeft) * options.densityFactor);
    const density = Float64Array.from(demand, (wires) => trust * wires);
    const overflow = channelOverflows(grid, density, capacity);

    const hadStrips = this.strips.length > 0;
    const room = { pitch: this.pitches(), limit: this.limit * this.cellArea };
    this.strips = assignStrips({ design, supply: this.supply }, grid, overflow, room);
    if (!hadStrips && this.strips.length === 0) return undefined;
    const left = this.supplyLeft();
    return regions.capacity.map((area, region) => Math.max(0, area - left.area(regions.rect(region))));
  }

  /** As if the rows were full of cells: the capacity that there is without any strip. */
  private estimateCapacity(grid: Grid, placement: Placement): Int32Array {
    const { design, options } = this.context;
    const covered = new Float64Array(grid.tiles).map(
      (_, tile) => (options.density * this.supply.area(grid.rect(tile))) / rectArea(grid.rect(tile)) || 0,
    );
    const global = { ...options, capacity: options.capacity * (1 - options.local) };
    return capacityOf({ design, placement }, grid, this.stack, global, covered).total;
  }

  /** By axis: the breadth of a strip that has room for one wire. */
  private pitches(): number[] {
    const { capacity } = this.context.options;
    return [0, 1].map((axis) => {
      const layers = this.stack.layers.filter((layer) => layer.axis === axis);
      return 1 / layers.reduce((wires, { pitch }) => wires + capacity / pitch, 0);
    });
  }

  private supplyLeft(): RowSupply {
    const { design, state } = this.context;
    return new RowSupply(design, state.placement, [...this.halos, ...this.strips]);
  }
}
