import type { BinnedCells } from './binned-cells.js';
import { DOWN, LEFT, RIGHT, UP } from './grid.js';
import { planRipple } from './ripple-plan.js';

/** In a large bin, only so many of the cells of most gain are looked at for a better width. */
const MOST_ASKED = 8;

export interface RippleHooks {
  /** The wirelength that a step saves, for a caller who knows better than the middles of the bins. With it, cells are chosen together with the path. */
  readonly gainOf?: (cell: number, direction: number) => number;
  /** Whether the cell may take the step. If not, the one with the next best gain is asked. */
  readonly allows?: (cell: number, direction: number) => boolean;
  /** Called just before each step. */
  readonly onStep?: (cell: number, direction: number) => void;
}

/** Ripple moves: a cell leaves one bin and a cell reaches another, while each bin between hands on its best. */
export class Rippler {
  /** How many ripples have moved a cell. */
  ripples = 0;
  /** By bin: the most gain on the way from it to the target, and the first step of that way. */
  private readonly gainAhead: Float64Array;
  private readonly way: Uint8Array;
  /** Bins that may be out of bounds. */
  private readonly suspects: number[] = [];
  private nextRow = 0;

  constructor(
    private readonly cells: BinnedCells,
    private readonly hooks: RippleHooks = {},
  ) {
    this.gainAhead = new Float64Array(cells.grid.count);
    this.way = new Uint8Array(cells.grid.count);
  }

  /** Has `relieve` look at the bin. Bins that a ripple leaves out of bounds are noted without this. */
  suspect(bin: number): void {
    if (this.cells.bins.outside(bin) > 0) this.suspects.push(bin);
  }

  forgetSuspects(): void {
    this.suspects.length = 0;
  }

  /** One ripple for a suspect bin or, when none is left, for a row. Returns false if nothing needs or allows one. */
  relieve(): boolean {
    for (let bin; (bin = this.suspects.pop()) !== undefined;) if (this.relieveBin(bin)) return true;
    return this.relieveRow();
  }

  /** One ripple from a bin that is too full, or to one that is too empty. */
  relieveBin(bin: number): boolean {
    const { bins } = this.cells;
    if (bins.outside(bin) === 0) return false;
    const sign = bins.leeway(bin, 1) < 0 ? 1 : -1;
    const other = this.nearestWithLeeway(bin, sign);
    return other >= 0 && (sign > 0 ? this.ripple(bin, other) : this.ripple(other, bin));
  }

  /**
   * Ripples along the monotone path of most gain, and returns whether any cell moved. It ends early at a bin
   * for which `absorbs` holds once a cell has arrived.
   */
  ripple(source: number, target: number, absorbs?: (bin: number) => boolean): boolean {
    const { cells } = this;
    const { gainOf, allows } = this.hooks;
    const plan = gainOf && planRipple(cells, { gainOf, allows }, source, target);
    if (!plan) this.findPath(source, target);
    let bin = source;
    for (let step = 0; bin !== target && step < (plan?.length ?? Infinity); step++) {
      const direction = plan ? plan[step].direction : this.way[bin];
      // An earlier step may have used up a net's limit.
      const holds =
        plan && cells.bin[plan[step].cell] === bin && allows?.(plan[step].cell, direction) !== false;
      const cell = holds ? plan[step].cell : this.choose(bin, direction, source, target);
      if (cell < 0) break;
      this.hooks.onStep?.(cell, direction);
      cells.step(cell, direction);
      this.suspect(bin);
      bin = cells.bin[cell];
      if (absorbs?.(bin)) break;
    }
    if (bin === source) return false;
    this.suspect(bin);
    this.ripples++;
    return true;
  }

  /** The longest path in the gain graph, whose nodes are the bins in the box of the two. */
  private findPath(source: number, target: number): void {
    const { cells, gainAhead, way } = this;
    const { grid } = cells;
    const across = grid.columnOf(target) - grid.columnOf(source);
    const rise = grid.rowOf(target) - grid.rowOf(source);
    const sideways = across > 0 ? RIGHT : LEFT;
    const upright = rise > 0 ? UP : DOWN;
    const columnStep = Math.sign(across);
    const rowStep = Math.sign(rise) * grid.columns;
    for (let rows = 0; rows <= Math.abs(rise); rows++) {
      for (let columns = 0; columns <= Math.abs(across); columns++) {
        const bin = target - rows * rowStep - columns * columnStep;
        const byColumn = columns > 0 ? gainAhead[bin + columnStep] + this.arcGain(bin, sideways) : -Infinity;
        const byRow = rows > 0 ? gainAhead[bin + rowStep] + this.arcGain(bin, upright) : -Infinity;
        gainAhead[bin] = bin === target ? 0 : Math.max(byColumn, byRow);
        way[bin] = byColumn > byRow ? sideways : upright;
      }
    }
  }

  /** The most wirelength that one of the bin's cells saves by a step. */
  private arcGain(bin: number, direction: number): number {
    const { cells } = this;
    const { gainOf } = this.hooks;
    if (!gainOf || cells.first[bin] < 0)
      return cells.bestGain(bin, direction) * cells.grid.pitch(cells.grid.rowOf(bin), direction);
    let best = -Infinity;
    for (let cell = cells.first[bin]; cell >= 0; cell = cells.next[cell])
      best = Math.max(best, gainOf(cell, direction));
    return best;
  }

  /** Of the cells whose width least upsets the bins and rows that the ripple is done with, the one of most gain. */
  private choose(bin: number, direction: number, source: number, target: number): number {
    const { cells } = this;
    const { grid, bins, rows, gain } = cells;
    const row = grid.rowOf(bin);
    const onward = grid.neighbour(bin, direction);
    const endsRow = direction >= DOWN;
    const lastRow = endsRow && grid.rowOf(onward) === grid.rowOf(target) ? grid.rowOf(target) : -1;
    const firstRow = row === grid.rowOf(source);
    let best = -1;
    let leastHarm = Infinity;
    let mostGain = -Infinity;
    let cell = cells.firstCandidate(bin, direction);
    for (let asked = 0; cell >= 0; cell = cells.nextCandidate(cell, direction), asked++) {
      if (cells.ranked && best >= 0 && (leastHarm === 0 || asked >= MOST_ASKED)) break;
      const gained = gain[4 * cell + direction];
      if (leastHarm === 0 && gained < mostGain) continue;
      const width = grid.width[cell];
      let harm = bin === source ? bins.overshoot(bin, -width) : bins.outside(bin, -width);
      if (onward === target) harm += bins.overshoot(target, width);
      if (endsRow) harm += firstRow ? rows.overshoot(row, -width) : rows.outside(row, -width);
      if (lastRow >= 0) harm += rows.overshoot(lastRow, width);
      if (harm > leastHarm || (harm === leastHarm && gained < mostGain)) continue;
      if (this.hooks.allows?.(cell, direction) === false) continue;
      best = cell;
      leastHarm = harm;
      mostGain = gained;
    }
    return best;
  }

  /** The nearest other bin that can take (`sign` 1) or spare (`sign` -1) a cell; failing that, the best at it. */
  private nearestWithLeeway(from: number, sign: number): number {
    const { grid, bins } = this.cells;
    const y = grid.centres[1];
    const column = grid.columnOf(from);
    const home = grid.rowOf(from);
    const toShed = this.narrowestIn(from);
    let found = -1;
    let least = Infinity;
    let roomiest = -1;
    let most = 0;
    for (let below = home, above = home + 1; below >= 0 || above < grid.rows;) {
      const goUp = below < 0 || (above < grid.rows && y[above] - y[home] < y[home] - y[below]);
      const row = goUp ? above++ : below--;
      const rise = Math.abs(y[row] - y[home]);
      if (rise >= least) break;
      for (let reach = 0; reach < grid.columns && rise + reach * grid.binWidth < least; reach++) {
        for (let other = column - reach; other <= column + reach; other += 2 * reach || 1) {
          if (other < 0 || other >= grid.columns) continue;
          const bin = row * grid.columns + other;
          const leeway = bins.leeway(bin, sign);
          if (leeway > most) {
            most = leeway;
            roomiest = bin;
          }
          const distance = rise + reach * grid.binWidth;
          if (leeway <= 0 || leeway < (sign > 0 ? toShed : this.narrowestIn(bin))) continue;
          if (distance === least && leeway < bins.leeway(found, sign)) continue;
          least = distance;
          found = bin;
        }
      }
    }
    return found >= 0 ? found : roomiest;
  }

  private narrowestIn(bin: number): number {
    const { first, next, grid, ranked } = this.cells;
    if (ranked && first[bin] >= 0) return grid.meanWidth;
    let least = Infinity;
    for (let cell = first[bin]; cell >= 0; cell = next[cell]) least = Math.min(least, grid.width[cell]);
    return least;
  }

  /** Rows take turns, so that one which cannot be mended does not hold up the others. */
  relieveRow(): boolean {
    const { grid, rows } = this.cells;
    for (let turn = 0; turn < grid.rows; turn++) {
      const row = (this.nextRow + turn) % grid.rows;
      if (rows.outside(row) === 0) continue;
      const sign = rows.leeway(row, 1) < 0 ? 1 : -1;
      const other = this.nearestRowWithLeeway(row, sign);
      this.nextRow = row + 1;
      if (other >= 0 && (sign > 0 ? this.rippleRows(row, other) : this.rippleRows(other, row))) return true;
    }
    return false;
  }

  private nearestRowWithLeeway(from: number, sign: number): number {
    const { grid, rows } = this.cells;
    let roomiest = -1;
    let most = 0;
    for (let reach = 1; reach < grid.rows && most < grid.meanWidth; reach++) {
      for (let row = from - reach; row <= from + reach; row += 2 * reach) {
        if (row < 0 || row >= grid.rows || rows.leeway(row, sign) <= most) continue;
        most = rows.leeway(row, sign);
        roomiest = row;
      }
    }
    return roomiest;
  }

  /** Straight up or down, in the column of most gain among those whose ends can best spare and take a cell. */
  private rippleRows(from: number, to: number): boolean {
    const { cells } = this;
    const { grid, bins } = cells;
    const direction = to > from ? UP : DOWN;
    let best = -1;
    let mostLeeway = -Infinity;
    let mostGain = -Infinity;
    for (let column = 0; column < grid.columns; column++) {
      const source = from * grid.columns + column;
      const target = to * grid.columns + column;
      const leeway = Math.min(
        0,
        Math.min(bins.leeway(source, -1), bins.leeway(target, 1)) - this.narrowestIn(source),
      );
      if (cells.first[source] < 0 || leeway < mostLeeway) continue;
      let gain = 0;
      for (let bin = source; bin !== target; bin = grid.neighbour(bin, direction))
        gain += this.arcGain(bin, direction);
      if (leeway === mostLeeway && gain <= mostGain) continue;
      best = column;
      mostLeeway = leeway;
      mostGain = gain;
    }
    return best >= 0 && this.ripple(from * grid.columns + best, to * grid.columns + best);
  }
}
