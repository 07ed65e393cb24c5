import type { Random } from '@cellwright/kernel';
import { clamp, copyPlacement, isPlaced, placedHeight, placedWidth } from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';
import { DensityField, vectorLength } from '@cellwright/numeric';
import type { DensitySetup, Team } from '@cellwright/numeric';
import { gridFor, openShares } from './bins.js';
import type { DensityModel, Repulsion } from './descent/parts.js';
import { bandsFor } from './districts.js';
import type { District } from './districts.js';
import { Frame } from './frame.js';
import type { Nodes } from './netlist.js';

/** Cells start within this share of the district's size from its middle. */
const CLOUD = 0.01;

export interface Setup {
  readonly design: Design;
  readonly placement: Placement;
  readonly districts: readonly District[];
  readonly density: number;
  /** How far the field reaches beyond each district, as a share of its side. The space there has no charge. */
  readonly margin?: number;
  /** As the districts were grouped. */
  readonly leaders?: Int32Array;
  /** By default, the electrostatic one. */
  readonly model?: DensityModel;
}

/** Cells and fillers as nodes that their field pushes apart. Vectors hold (x, y) for each node, in `frame`. */
export class ChargedNodes {
  readonly frame: Frame;
  readonly nodes: Nodes;
  /** The field's force on each node, after `repel`. */
  readonly push: Float32Array;
  /** Each node's charge, twice. */
  readonly charge: Float32Array;
  /** The bounds that keep each node inside its district. */
  readonly low: Float32Array;
  readonly high: Float32Array;
  /** The side of a bin, in the placer's frame. */
  binSize = 1;
  /** District d has the nodes from `firstNode[d]`: its cells, then its fillers. */
  private readonly firstNode: number[] = [0];
  private fields: Repulsion[] = [];
  private readonly cellCharge: number;

  constructor(
    private readonly team: Team,
    private readonly setup: Setup,
  ) {
    const { design, districts } = setup;
    const ofCell = new Int32Array(design.cells.count).fill(-1);
    districts.forEach(({ cells, charge }, district) => {
      cells.forEach((cell, index) => (ofCell[cell] = this.firstNode[district] + index));
      this.firstNode.push(this.firstNode[district] + charge.length);
    });
    const clustered = new Uint8Array(this.firstNode[districts.length]);
    setup.leaders?.forEach((leader, cell) => {
      if (leader !== cell) clustered[(ofCell[cell] = ofCell[leader])] = 1;
    });
    this.nodes = { count: clustered.length, ofCell, clustered };
    this.frame = new Frame(design, Math.sqrt(districts[0].typicalArea));
    this.cellCharge = districts.reduce((sum, { cellCharge }) => sum + cellCharge, 0) / this.frame.unit ** 2;
    const length = vectorLength(this.nodes.count);
    this.push = team.floats(length);
    this.charge = team.floats(length);
    this.low = new Float32Array(length);
    this.high = new Float32Array(length);
    this.boundNodes();
  }

  /** Lays new bins over every district. */
  setResolution(binsPerCell: number): void {
    const { design, districts, density, margin = 0 } = this.setup;
    const { frame } = this;
    const { model } = this.setup;
    const setups = districts.map((district): DensitySetup => {
      const grid = gridFor({ ...district, box: widened(district.box, margin) }, binsPerCell);
      return {
        grid: {
          ...grid,
          x: frame.x(grid.x),
          y: frame.y(grid.y),
          binWidth: grid.binWidth / frame.unit,
          binHeight: grid.binHeight / frame.unit,
        },
        charges: {
          width: scaled(district.width, 1 / frame.unit),
          height: scaled(district.height, 1 / frame.unit),
          charge: scaled(district.charge, 1 / frame.unit ** 2),
          cells: district.cells.length,
        },
        background: scaled(openShares(design, district, grid), -density, density),
        target: density,
      };
    });
    this.fields = setups.map((setup) => model?.open(setup, this.team) ?? new DensityField(this.team, setup));
    const { binWidth, binHeight } = setups[0].grid;
    this.binSize = Math.sqrt(binWidth * binHeight);
  }

  /** Computes `push` at `position`, a team array. Returns the overflow, as a share of the cells' area. */
  repel(position: Float32Array): number {
    let excess = 0;
    this.fields.forEach((field, district) => {
      const from = 2 * this.firstNode[district];
      excess += field.evaluate(position.subarray(from), this.push.subarray(from));
    });
    return this.cellCharge > 0 ? excess / this.cellCharge : 0;
  }

  /** Fillers anywhere in their district; cells in a small cloud at its middle, or where they already are. */
  startingPoint(random: Random, keepCells: boolean): Float32Array {
    const { design, placement } = this.setup;
    const { low, high } = this;
    const position = new Float32Array(low.length);
    const put = (at: number, share: number): number =>
      (position[at] = low[at] + share * (high[at] - low[at]));
    this.forEachNode((node, { cells, charge }, index) => {
      if (index >= cells.length) {
        // Band by band, so that fillers which follow each other in memory share their bins.
        const fillers = charge.length - cells.length;
        const bands = bandsFor(fillers);
        const along = (bands * (index - cells.length + random.next())) / fillers;
        put(2 * node, along % 1);
        put(2 * node + 1, (Math.floor(along) + random.next()) / bands);
        return;
      }
      const cell = cells[index];
      if (!keepCells || !isPlaced(placement, cell)) {
        put(2 * node, 0.5 + random.between(-CLOUD, CLOUD));
        put(2 * node + 1, 0.5 + random.between(-CLOUD, CLOUD));
        return;
      }
      // Cells on one point would feel the same force for ever, so each is nudged.
      const x = this.frame.x(placement.x[cell] + placedWidth(design, placement, cell) / 2);
      const y = this.frame.y(placement.y[cell] + placedHeight(design, placement, cell) / 2);
      position[2 * node] = clamp(x + random.between(-0.05, 0.05), low[2 * node], high[2 * node]);
      position[2 * node + 1] = clamp(y + random.between(-0.05, 0.05), low[2 * node + 1], high[2 * node + 1]);
    });
    return position;
  }

  placementAt(position: Float32Array): Placement {
    const { design } = this.setup;
    const placement = copyPlacement(this.setup.placement);
    this.nodes.ofCell.forEach((node, cell) => {
      if (node < 0) return;
      placement.x[cell] = this.frame.designX(position[2 * node]) - placedWidth(design, placement, cell) / 2;
      placement.y[cell] =
        this.frame.designY(position[2 * node + 1]) - placedHeight(design, placement, cell) / 2;
    });
    return placement;
  }

  /** The sum of a force's magnitudes over the cells, without the fillers. */
  sizeOnCells(force: Float32Array): number {
    let total = 0;
    for (const node of this.nodes.ofCell) {
      if (node >= 0) total += Math.abs(force[2 * node]) + Math.abs(force[2 * node + 1]);
    }
    return total;
  }

  private boundNodes(): void {
    const { frame, low, high } = this;
    this.forEachNode((node, { box, width, height, charge }, index) => {
      const halfWidth = Math.min(width[index], box.x1 - box.x0) / 2;
      const halfHeight = Math.min(height[index], box.y1 - box.y0) / 2;
      low[2 * node] = frame.x(box.x0 + halfWidth);
      high[2 * node] = frame.x(box.x1 - halfWidth);
      low[2 * node + 1] = frame.y(box.y0 + halfHeight);
      high[2 * node + 1] = frame.y(box.y1 - halfHeight);
      this.charge[2 * node] = this.charge[2 * node + 1] = charge[index] / frame.unit ** 2;
    });
  }

  private forEachNode(visit: (node: number, district: District, index: number) => void): void {
    this.setup.districts.forEach((district, at) => {
      for (let index = 0; index < district.charge.length; index++)
        visit(this.firstNode[at] + index, district, index);
    });
  }
}

/** A loop, since `map` on a typed array boxes every number. */
function scaled(values: ArrayLike<number>, factor: number, offset = 0): Float32Array {
  const result = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) result[at] = factor * values[at] + offset;
  return result;
}

function widened({ x0, y0, x1, y1 }: Rect, share: number): Rect {
  const dx = share * (x1 - x0);
  const dy = share * (y1 - y0);
  return { x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy };
}
